#include <algorithm>
#include <atomic>
#include <cstring>
#include <span>

#include "engine/json/scan.hpp"
#include "engine/json/tokens.hpp"
#include "engine/value/threshold.hpp"

#if JSONATA_SIMDJSON
#include "engine/json/simdjson_loader.hpp"
#endif

namespace jsonata::engine {
namespace {

constexpr std::size_t window_size = threshold(std::size_t{32} << 10, 64);
/// A window is longer than usual only by the token at its end. One that is longer than this is not worth its index.
constexpr std::size_t largest_window = std::size_t{8} << 20;

/// A place at or after `from` that is not within a number or a character, and probably not within a string.
const char* find_cut(const char* from, const char* end) {
  const auto left = static_cast<std::size_t>(end - from);
  if (const void* newline = std::memchr(from, '\n', std::min<std::size_t>(left, 4096))) {
    return static_cast<const char*>(newline) + 1;
  }
  const char* mark = std::find_if(from, end, spending([](char byte) { return ends_atom(byte) && byte != ' '; }));
  return mark == end ? end : mark + 1;
}

/// Just past the end of the string that `from` is within.
const char* find_string_end(const char* from, const char* end) {
  for (bool ascii = true; (from = find_quote_or_backslash(from, end, ascii)) != end; from += end - from > 1 ? 2 : 1) {
    if (*from == '"') return from + 1;
  }
  return end;
}

/// The quote that opens the string that `end` is within.
const char* find_string_start(const char* begin, const char* end) {
  for (std::string_view text(begin, end);;) {
    text = text.substr(0, text.rfind('"'));
    const std::size_t backslashes = text.size() - (text.find_last_not_of('\\') + 1);
    if (backslashes % 2 == 0) return begin + text.size();
  }
}

/// A backslash outside a string is no token, which the parser finds out.
bool has_valid_escapes(const char* next, const char* end) {
  while ((next = find_backslash(next, end)) != end) {
    const std::size_t size = size_of_escape({next, end});
    if (size == 0) return false;
    next += size;
  }
  return true;
}

constinit std::atomic<bool> has_started = false;

enum class Verdict { Indexed, EndsInString, Unusable };

}  // namespace

#if JSONATA_SIMDJSON

/// simdjson's first stage alone. It reads no byte past the text, so that needs no padding. Its second stage would
/// build a tree that we would only copy.
class VectorTokens::Indexer {
 public:
  static bool is_available() { return is_simdjson_usable(); }

  Verdict index(std::string_view text) {
    if (parser_ == nullptr || text.size() > parser_->capacity()) {
      parser_ = make_simdjson_parser(std::max(text.size(), 2 * window_size));
      if (parser_ == nullptr) return Verdict::Unusable;
    }
    switch (parser_->stage1(reinterpret_cast<const std::uint8_t*>(text.data()), text.size(),
                            simdjson::stage1_mode::regular)) {
      case simdjson::SUCCESS: return Verdict::Indexed;
      case simdjson::UNCLOSED_STRING: return Verdict::EndsInString;
      default: return Verdict::Unusable;
    }
  }

  std::span<const std::uint32_t> offsets() const {
    return {parser_->structural_indexes.get(), parser_->n_structural_indexes};
  }

 private:
  std::unique_ptr<SimdjsonParser> parser_;
};

#else

class VectorTokens::Indexer {
 public:
  static bool is_available() { return false; }
  static Verdict index(std::string_view /*text*/) { return Verdict::Unusable; }
  static std::span<const std::uint32_t> offsets() { return {}; }
};

#endif

VectorTokens::VectorTokens() = default;
VectorTokens::~VectorTokens() = default;

bool VectorTokens::is_available() { return Indexer::is_available(); }

bool VectorTokens::is_started() { return has_started.load(std::memory_order_relaxed); }

void VectorTokens::open(const JsonText& text, const char* from) {
  window_ = window_end_ = from;
  cursor_ = last_ = nullptr;
  end_before(text.end);
  may_go_on_ = text.may_go_on && end_ == text.end;
}

/// A number at the very end is left out, so that the parser can read those that remain without bounds checks.
void VectorTokens::end_before(const char* end) {
  for (end_ = end; end_ != window_ && !ends_atom(end_[-1]) && end_[-1] != '"'; --end_) spend();
}

const char* VectorTokens::next_window() {
  window_ = window_end_;
  if (std::all_of(window_, end_, spending([](char byte) { return byte == '\n' || byte == '\r'; }))) return &no_token;
  if (indexer_ == nullptr) indexer_ = std::make_unique<Indexer>();
  const auto index = [&] {
    const std::string_view window(window_, window_end_);
    return window.size() > largest_window ? Verdict::Unusable : indexer_->index(window);
  };
  window_end_ = static_cast<std::size_t>(end_ - window_) > window_size ? find_cut(window_ + window_size, end_) : end_;
  Verdict verdict = index();
  if (!is_started()) has_started.store(true, std::memory_order_relaxed);
  if (verdict == Verdict::EndsInString && window_end_ != end_) {
    window_end_ = find_string_end(window_end_,
                                  window_end_ + std::min(largest_window, static_cast<std::size_t>(end_ - window_end_)));
    verdict = index();
  }
  if (verdict == Verdict::EndsInString && window_end_ == end_) {
    // The text was cut within a string. That is left to the scalar tokens, but not all that comes before it.
    end_before(find_string_start(window_, end_));
    window_end_ = end_;
    may_go_on_ = false;
    verdict = index();
  }
  spend_bytes(static_cast<std::size_t>(window_end_ - window_));  // For `$parse`.
  if (verdict != Verdict::Indexed || !has_valid_escapes(window_, window_end_)) throw Declined{};
  const std::span<const std::uint32_t> offsets = indexer_->offsets();
  cursor_ = offsets.data() + 1;
  last_ = offsets.data() + offsets.size();
  return window_ + offsets[0];
}

void VectorTokens::fail(const char* place, const char* /*expected*/) const {
  if (place == &no_token && may_go_on_) throw TextEnded{};
  throw Declined{};
}

}  // namespace jsonata::engine
