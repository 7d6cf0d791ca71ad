#include "engine/json/layouts.hpp"

#include <algorithm>
#include <cstring>
#include <new>

#include "engine/json/scan.hpp"
#include "engine/json/tokens.hpp"
#include "engine/value/stack.hpp"
#include "engine/value/string.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

/// Some 1,500 gaps. Text that needs more is not made of records.
constexpr std::size_t most_bytes = threshold(std::size_t{240} << 10, std::size_t{16} << 10);
constexpr std::size_t longest_gap = 256;

/// Reads the parts of a gap in turn.
class GapText {
 public:
  explicit GapText(std::string_view text) : text_(text) {}

  bool take(char byte) {
    pass_spaces();
    if (size_ == text_.size() || text_[size_] != byte) return false;
    ++size_;
    return true;
  }
  void pass_spaces() {
    while (size_ < text_.size() && is_json_space(text_[size_])) ++size_;
  }
  /// Up to a quote, or to whatever would make a key differ from its text.
  std::string_view take_plain_text() {
    const std::size_t begin = size_;
    size_ += find_escapable(text_.substr(size_));
    // That stops at any character that starts with this byte. `find_invalid_utf8` refuses the surrogates among them.
    while (size_ < text_.size() && text_[size_] == '\xED') size_ += 1 + find_escapable(text_.substr(size_ + 1));
    return text_.substr(begin, size_ - begin);
  }
  bool take_quote() { return size_ < text_.size() && text_[size_] == '"' && take('"'); }

  std::size_t size() const { return size_; }

 private:
  std::string_view text_;
  std::size_t size_ = 0;
};

}  // namespace

Gap*& Layouts::root_for(const Projection* projection, bool is_wanted, unsigned depth, std::uint64_t shapes) {
  if (shapes != shapes_ || arena_.footprint() > most_bytes) [[unlikely]] {
    shapes_ = shapes;
    roots_.fill({});
    arena_.reset();
  }
  const std::uint64_t way = !is_wanted ? 1 : projection == nullptr ? 2 : 2 + projection->serial;
  const std::uint64_t tag = way * (max_nesting + 1) + std::min(depth, max_nesting);
  Root& root = roots_[tag * 0x9E3779B97F4A7C15 >> 58];
  if (root.tag != tag) root = {tag, nullptr};
  return root.gap;
}

Gap* Layouts::learn(std::string_view text, bool may_go_on, const Gap* previous, const Projection* projection,
                    bool is_wanted) {
  GapText reader(text.substr(0, longest_gap));
  if (previous == nullptr) reader.take('{');
  const bool closes = reader.take('}');
  std::string_view key;
  bool is_plain = closes;
  if (!closes && (previous == nullptr || reader.take(',')) && reader.take('"')) {
    key = reader.take_plain_text();
    if (find_invalid_utf8(key) != std::string_view::npos) return nullptr;
    is_plain = reader.take_quote() && reader.take(':');
    if (is_plain) reader.pass_spaces();
  }
  if (!closes && reader.size() == text.size() && may_go_on) throw TextEnded{};
  if (!is_plain || arena_.footprint() > most_bytes) return nullptr;

  Gap& gap = *new (arena_.allocate(sizeof(Gap))) Gap{};
  gap.size = reader.size();
  gap.text = arena_.copy(text.substr(0, gap.size)).data();
  std::memcpy(gap.words.data(), gap.text, std::min(gap.size, Gap::quick_size));
  std::memset(gap.masks.data(), 0xFF, std::min(gap.size, Gap::quick_size));
  gap.closes = closes;
  gap.previous = previous;
  if (closes || !is_wanted) return &gap;

  const Projection* field = projection != nullptr ? projection->find(key) : nullptr;
  gap.is_wanted = projection == nullptr || field != nullptr;
  gap.projection = field != nullptr && !field->is_whole ? field : nullptr;
  gap.key = borrow_string({gap.text + (key.data() - text.data()), key.size()});
  gap.key.add_flags(Value::plain);
  return &gap;
}

}  // namespace jsonata::engine
