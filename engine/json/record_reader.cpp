#include "engine/json/record_reader.hpp"

#include <algorithm>

#include "engine/json/parser.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

/// It gives up once its debt is more than this and the bytes that it has read.
constexpr std::size_t credit = threshold(std::size_t{16} << 10, 512);
constexpr std::size_t shortest_rest = threshold(std::size_t{64} << 10, 64);
constexpr std::size_t longest_rest = threshold(std::size_t{64} << 20, 1024);

// What the slow ways add to the debt.
constexpr std::size_t cost_of_other_gap = 8;
constexpr std::size_t cost_of_parser = 32;
constexpr std::size_t cost_of_new_shape = 64;
constexpr std::size_t cost_of_escape = 4;
/// For two bytes of a string, from its first character beyond ASCII on.
constexpr std::size_t cost_of_two_slow_bytes = 3;

}  // namespace

/// One call of `read`. Each member takes the first byte of something, and gives the byte after it.
class RecordReader::Pass {
 public:
  Pass(RecordReader& reader, const JsonText& text, const char* start)
      : reader_(reader), builder_(reader.builder_), text_(text), start_(start), end_(text.end) {}

  template <bool is_wanted>
  [[gnu::always_inline]] const char* value(const char* next, const Projection* projection, Gap*& first,
                                           unsigned depth) {
    if (end_ - next <= scan_size) [[unlikely]] {
      return unusual_value<is_wanted>(next, projection, first, depth);
    }
    return value_far_from_end<is_wanted>(next, projection, first, depth);
  }

  /// More than `scan_size` bytes are left.
  template <bool is_wanted>
  [[gnu::always_inline]] const char* value_far_from_end(const char* next, const Projection* projection, Gap*& first,
                                                        unsigned depth) {
    if (*next == '"') return string<is_wanted>(next);
    if (*next >= '-' && *next <= '9') return number<is_wanted>(next);
    if (*next == '{') return object<is_wanted>(next, projection, first, depth + 1);
    if (*next == '[') return array<is_wanted>(next, projection, first, depth + 1);
    // What follows a word is checked as the next gap, or by the array.
    if (same_bytes(next, "null", 4)) return keep<is_wanted>(Value::null(), next + 4);
    if (same_bytes(next, "true", 4)) return keep<is_wanted>(Value::boolean(true), next + 4);
    if (same_bytes(next, "false", 5)) return keep<is_wanted>(Value::boolean(false), next + 5);
    return unusual_value<is_wanted>(next, projection, first, depth);
  }

  /// After an item of an array: the next, if it is an object or an array too; otherwise null.
  template <bool is_wanted>
  const char* following(const char* next, const Projection* projection, Gap*& first, unsigned depth) {
    next = pass_spaces(next);
    if (*next != ',') return nullptr;
    next = pass_spaces(next + 1);
    if (*next == '{') return object<is_wanted>(next, projection, first, depth + 1);
    return *next == '[' ? array<is_wanted>(next, projection, first, depth + 1) : nullptr;
  }

 private:
  template <bool is_wanted>
  [[gnu::always_inline]] const char* keep(Value value, const char* end) {
    if (is_wanted) builder_.values.push(std::move(value));
    return end;
  }

  /// After spaces, or near the end of the text, or not a value at all.
  template <bool is_wanted>
  [[gnu::noinline]] const char* unusual_value(const char* next, const Projection* projection, Gap*& first,
                                              unsigned depth) {
    next = pass_spaces(next);
    if (*next == '{') return object<is_wanted>(next, projection, first, depth + 1);
    if (*next == '[') return array<is_wanted>(next, projection, first, depth + 1);
    return by_the_parser(next, is_wanted);
  }

  template <bool is_wanted>
  [[gnu::noinline]] const char* object(const char* next, const Projection* projection, Gap*& first, unsigned depth) {
    enter(next, depth);
    const std::size_t first_value = builder_.values.size();
    const char* const end = end_;
    Gap* previous = nullptr;
    for (Gap* gap = first;; previous = std::exchange(gap, gap->next)) {
      constexpr auto quick_room = static_cast<std::ptrdiff_t>(Gap::quick_size) + scan_size;
      if (end - next > quick_room && gap != nullptr && gap->is_short_and_at(next)) [[likely]] {
        next += gap->size;
        if (gap->closes) return close<is_wanted>(*gap, first_value, next);
        if (!is_wanted || !gap->is_wanted) {
          next = value_far_from_end<false>(next, nullptr, gap->inner, depth);
          continue;
        }
      } else {
        if (gap == nullptr || !gap->is_at(next, end)) [[unlikely]] {
          gap = other_gap(next, previous != nullptr ? previous->next : first, previous, projection, is_wanted);
        }
        next += gap->size;
        if (gap->closes) return close<is_wanted>(*gap, first_value, next);
      }
      next = is_wanted && gap->is_wanted ? value<true>(next, gap->projection, gap->inner, depth)
                                         : value<false>(next, nullptr, gap->inner, depth);
    }
  }

  template <bool is_wanted>
  [[gnu::always_inline]] const char* close(Gap& last, std::size_t first_value, const char* next) {
    if (!is_wanted) return next;
    return keep<true>(
        last.shape != nullptr ? builder_.finish_object(*last.shape, first_value) : finish_new(last, first_value, next),
        next);
  }

  /// Finds the gap at `next` among those that have stood there, or learns it.
  [[gnu::noinline]] Gap* other_gap(const char* next, Gap*& first, const Gap* previous, const Projection* projection,
                                   bool is_wanted) {
    Gap** link = &first;
    std::size_t tried = 0;
    for (; *link != nullptr && !(*link)->is_at(next, end_); link = &(*link)->other) ++tried;
    charge(tried * cost_of_other_gap, next);
    if (*link == nullptr)
      *link = reader_.layouts_.learn(builder_, {next, end_}, text_.may_go_on, previous, projection, is_wanted);
    if (*link == nullptr) decline(next);
    return *link;
  }

  /// For an object whose shape is not known yet, or which has repeated or unordered keys and so never gets one here.
  [[gnu::noinline]] Value finish_new(Gap& last, std::size_t first_value, const char* next) {
    const std::size_t count = builder_.values.size() - first_value;
    const std::size_t first_key = builder_.keys.size();
    for (std::size_t index = 0; index < count; ++index) builder_.keys.push({});
    Value* key = builder_.keys.end();
    for (const Gap* gap = last.previous; gap != nullptr; gap = gap->previous) {
      if (gap->is_wanted) *--key = gap->key;
    }
    Value object = builder_.finish_object(first_key, first_value, last.shape);
    if (last.shape == nullptr) charge(cost_of_new_shape, next);
    return object;
  }

  template <bool is_wanted>
  [[gnu::noinline]] const char* array(const char* next, const Projection* projection, Gap*& first, unsigned depth) {
    enter(next, depth);
    const std::size_t first_value = builder_.values.size();
    next = pass_spaces(next + 1);
    while (*next != ']') {
      next = pass_spaces(value<is_wanted>(next, projection, first, depth));
      if (*next != ',') break;
      next = pass_spaces(next + 1);
      if (*next == ']') decline(next);
    }
    if (*next != ']') decline(next);
    if (is_wanted) builder_.values.push(builder_.finish_array(first_value));
    return next + 1;
  }

  template <bool is_wanted>
  [[gnu::always_inline]] const char* string(const char* token) {
    const char* stop = token + 1;
    if (const std::uint32_t found = not_plain_ascii(stop); found != 0) {
      stop += static_cast<unsigned>(std::countr_zero(found));
    } else if (stop = find_not_plain_ascii(stop + scan_size, end_); stop == end_) {
      return by_the_parser(token, is_wanted);
    }
    if (*stop != '"') [[unlikely]] {
      return unusual_string(token, stop, is_wanted);
    }
    return is_wanted ? keep_string(token, stop, Value::plain | Value::ascii) : stop + 1;
  }

  [[gnu::always_inline]] const char* keep_string(const char* token, const char* quote, Value::Flags flags) {
    const std::string_view text(token + 1, quote);
    if (text.size() > max_string_size) decline(token);
    return keep<true>(Value::pointing_to(Kind::String, builder_.lasting(text), text.size(), flags), quote + 1);
  }

  /// For one that has an escape, or is not ASCII, at `stop`.
  [[gnu::noinline]] const char* unusual_string(const char* token, const char* stop, bool is_wanted) {
    std::size_t cost = 0;
    while (stop != end_ && *stop != '"') {
      const char* const from = stop;
      if (*from == '\\') {
        const std::size_t size = is_wanted ? 0 : size_of_escape({from, end_});
        if (size == 0) break;
        stop += size;
        if (stop != end_ && *stop != '\\') stop = find_not_plain_ascii(stop, end_);
        cost += cost_of_escape;
      } else {
        stop = pass_utf8(from, end_);
        if (stop == nullptr || stop == from) return by_the_parser(token, is_wanted);
        cost += static_cast<std::size_t>(stop - from) / 2 * cost_of_two_slow_bytes;
      }
    }
    if (stop == end_ || *stop != '"') return by_the_parser(token, is_wanted);
    charge(cost, token);
    return is_wanted ? keep_string(token, stop, Value::plain) : stop + 1;
  }

  /// Takes digits with at most a sign and a point, and leaves the rest to the parser.
  template <bool is_wanted>
  [[gnu::always_inline]] const char* number(const char* token) {
    // Whether there is a point differs from one record to the next, so no branch depends on it.
    const bool negative = *token == '-';
    const char* const first_digit = token + (negative ? 1 : 0);
    NumberMarks marks = marks_in_number(token);  // From here, so that the look need not wait for the sign.
    marks.digits >>= first_digit - token;
    marks.points >>= first_digit - token;
    const std::uint32_t after_whole = marks.digits + 1;  // Its lowest bit is that of the byte after them.
    const std::uint32_t point_bit = after_whole & marks.points;
    const auto size = static_cast<unsigned>(std::countr_zero(~(marks.digits | point_bit) | 1U << (scan_size - 1)));
    const char* const end = first_digit + size;
    const std::uint32_t needed_digits = 2 * point_bit + 1;
    const std::uint32_t ruled_digits = needed_digits | (*first_digit == '0' ? 2U : 0U);
    if ((marks.digits & ruled_digits) != needed_digits || size == scan_size - 1 || (*end | 0x20) == 'e') [[unlikely]] {
      return by_the_parser(token, is_wanted);
    }
    if (!is_wanted) return end;
    if (size > longest_short_number) return keep<true>(long_number({token, end}, builder_), end);
    const auto whole = static_cast<unsigned>(std::countr_zero(after_whole));
    const unsigned places = size - std::min(size, whole + 1);
    return keep<true>(short_number(value_of_digits(first_digit, whole, places), places, negative), end);
  }

  /// For a scalar.
  [[gnu::noinline]] const char* by_the_parser(const char* token, bool is_wanted) {
    if (*token == '/') decline(token);  // It may be a comment.
    ScalarTokens tokens(text_, token + 1);
    JsonParser<ScalarTokens> parser(text_, tokens, builder_);
    if (is_wanted) {
      builder_.values.push(parser.read_whole(token, nullptr));
    } else {
      parser.pass_whole(token, 0);
    }
    // The last few values of every text come here, and are not held against it.
    if (end_ - token > scan_size) charge(cost_of_parser + static_cast<std::size_t>(parser.value_end() - token), token);
    return parser.value_end();
  }

  /// Never gives the end of the text.
  [[gnu::always_inline]] const char* pass_spaces(const char* next) {
    while (next != end_ && is_json_space(*next)) ++next;
    if (next != end_) [[likely]] {
      return next;
    }
    if (text_.may_go_on) throw TextEnded{};
    decline(next);
  }

  [[gnu::always_inline]] void enter(const char* open, unsigned depth) {
    if (depth > max_nesting || is_too_deep(depth)) decline(open);
    builder_.opened[depth] = open;
  }

  std::size_t read_before(const char* next) const {
    return reader_.bytes_read_ + static_cast<std::size_t>(next - start_);
  }

  void charge(std::size_t cost, const char* next) {
    reader_.debt_ += cost;
    if (reader_.debt_ > credit + read_before(next)) decline(next);
  }

  /// The rest doubles while the work between rests is short, and is long enough to make up for the work that is lost.
  [[noreturn, gnu::cold]] void decline(const char* next) {
    const std::size_t again =
        read_before(next) < reader_.last_rest_ ? std::min(2 * reader_.last_rest_, longest_rest) : 0;
    reader_.rest_ = reader_.last_rest_ = std::max({shortest_rest, again, 8 * static_cast<std::size_t>(next - start_)});
    reader_.bytes_read_ = reader_.debt_ = 0;
    throw Declined{};
  }

  RecordReader& reader_;
  TreeBuilder& builder_;
  const JsonText& text_;
  const char* const start_;
  const char* const end_;
};

const char* RecordReader::read(const JsonText& text, const char* token, const Projection* projection, bool is_wanted,
                               unsigned depth) {
  Gap*& first = layouts_.root_for(projection, is_wanted, depth, builder_.times_shapes_forgotten());
  Pass pass(*this, text, token);
  const char* const end =
      is_wanted ? pass.value<true>(token, projection, first, depth) : pass.value<false>(token, nullptr, first, depth);
  note_read({token, end});
  return end;
}

const char* RecordReader::read_following(const JsonText& text, std::string_view item, const Projection* projection,
                                         bool is_wanted, unsigned depth) {
  Gap*& first = layouts_.root_for(projection, is_wanted, depth, builder_.times_shapes_forgotten());
  const char* const start = item.data() + item.size();
  Pass pass(*this, text, start);
  const char* next = start;
  std::size_t count = builder_.values.size();
  try {
    // An item that the text ends within would be read for nothing, so it stops well before that is likely.
    for (std::size_t size = item.size(); static_cast<std::size_t>(text.end - next) > 4 * size;) {
      const char* const end = is_wanted ? pass.following<true>(next, projection, first, depth)
                                        : pass.following<false>(next, nullptr, first, depth);
      if (end == nullptr) break;
      size = static_cast<std::size_t>(end - std::exchange(next, end));
      count = builder_.values.size();
    }
  } catch (const Declined&) {
    builder_.values.pop_to(count);
    return next;
  } catch (const TextEnded&) {
    builder_.values.pop_to(count);
  } catch (const Error& error) {
    if (!error.input_offset) throw;
    builder_.values.pop_to(count);
  }
  note_read({start, next});
  return next;
}

void RecordReader::note_read(std::string_view text) {
  bytes_read_ += text.size();
  // A long good stretch must not pay for a long bad one.
  if (bytes_read_ > longest_rest) bytes_read_ = debt_ = last_rest_ = 0;
}

}  // namespace jsonata::engine
