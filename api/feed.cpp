#include <jsonata/feed.hpp>
#include <optional>
#include <string>
#include <utility>

#include "api/bridge.hpp"
#include "engine/value/describe.hpp"

namespace jsonata {

class Feed::State {
 public:
  explicit State(Stream stream) : stream_(std::move(stream)) {}

  const Stream& stream() const { return stream_; }
  void select_items(std::string_view path);
  void map_whole(std::string_view input);
  void map_block(std::string_view block, bool is_last);
  std::size_t document_offset() const { return document_offset_; }

 private:
  void map_text(std::string_view text, bool is_last);
  void check_items_found() const;

  Stream stream_;
  std::optional<std::string> path_;
  bool is_under_way_ = false;
  std::string unread_;
  std::size_t tried_size_ = 0;  ///< Of `unread_`, when the stream last left it.
  std::size_t done_ = 0;        ///< How much of the input comes before `unread_`.
  std::size_t document_offset_ = 0;
};

void Feed::State::select_items(std::string_view path) {
  stream_.select_items(path);
  path_ = path;
  is_under_way_ = false;
}

void Feed::State::map_whole(std::string_view input) {
  is_under_way_ = false;
  map_block(input, true);
}

void Feed::State::map_block(std::string_view block, bool is_last) {
  stream_.clear_output();
  if (!std::exchange(is_under_way_, false)) {
    stream_.resume({});
    unread_.clear();
    tried_size_ = done_ = 0;
  }
  const bool is_joined = !unread_.empty();
  if (is_joined) unread_ += block;
  // A long item is tried again only when its text has doubled, which keeps the work linear.
  constexpr std::size_t long_item = std::size_t{64} << 10;
  if (is_last || tried_size_ < long_item || unread_.size() >= 2 * tried_size_) {
    map_text(is_joined ? unread_ : block, is_last);
    if (is_joined) {
      unread_.erase(0, stream_.offset());
    } else {
      unread_ = block.substr(stream_.offset());
    }
    tried_size_ = unread_.size();
    done_ += stream_.offset();
  }
  if (is_last) check_items_found();
  is_under_way_ = !is_last;
}

void Feed::State::map_text(std::string_view text, bool is_last) {
  stream_.open(text, is_last ? Stream::Text::Whole : Stream::Text::Piece);
  for (auto outcome = Stream::Outcome::Missing;
       outcome != Stream::Outcome::End && outcome != Stream::Outcome::Incomplete;) {
    const bool is_new = !stream_.is_within_document();
    try {
      outcome = stream_.next();
      if (is_new) document_offset_ = done_ + stream_.document_offset();
    } catch (const Error& error) {
      if (is_new) document_offset_ = done_ + stream_.document_offset();
      if (done_ == 0 || !error.input_offset()) throw;
      engine::Error moved = Bridge::unpublish(error);
      moved.input_offset = done_ + *error.input_offset();
      throw Bridge::publish(moved);
    }
  }
}

void Feed::State::check_items_found() const {
  if (!path_) return;
  const Stream::ItemSearch search = stream_.item_search();
  if (search.found) return;
  std::string message = "the input has nothing at " + engine::quote_briefly(*path_);
  for (const std::string& key : search.keys) {
    message +=
        &key != search.keys.data() ? ", " : "; in place of " + engine::quote_briefly(search.missing_name) + " it has ";
    message += engine::quote_briefly(key);
  }
  throw Error("X2006", message);
}

Feed::Feed(Stream stream) : state_(publishing_errors([&] { return std::make_unique<State>(std::move(stream)); })) {}
Feed::Feed(Feed&&) noexcept = default;
Feed& Feed::operator=(Feed&&) noexcept = default;
Feed::~Feed() = default;

void Feed::select_items(std::string_view path) {
  publishing_errors([&] { state_->select_items(path); });
}
void Feed::map_block(std::string_view block, bool is_last) {
  publishing_errors([&] { state_->map_block(block, is_last); });
}
void Feed::map_whole(std::string_view input) {
  publishing_errors([&] { state_->map_whole(input); });
}
const Stream& Feed::stream() const noexcept { return state_->stream(); }
std::size_t Feed::document_offset() const noexcept { return state_->document_offset(); }

}  // namespace jsonata
