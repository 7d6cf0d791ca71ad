#include "engine/json/layouts.hpp"

#include <algorithm>
#include <new>
#include <optional>

#include "engine/json/parser.hpp"
#include "engine/value/stack.hpp"
#include "engine/value/string.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

/// Some 1,500 gaps. Text that needs more is not made of records.
constexpr std::size_t most_bytes = threshold(std::size_t{240} << 10, std::size_t{16} << 10);
constexpr std::size_t longest_gap = 256;

struct GapParts {
  std::size_t size = 0;
  std::optional<std::string_view> key{};  ///< Valid until the next string is read. A gap with none closes its object.
};

/// Gives nothing if the text does not start with a gap in strict JSON.
std::optional<GapParts> parse_gap(TreeBuilder& builder, const JsonText& text, bool opens) try {
  ScalarTokens tokens(text, opens ? text.begin + 1 : text.begin);
  const char* token = tokens.next();
  if (*token == '}') return GapParts{static_cast<std::size_t>(token + 1 - text.begin)};
  if (!opens && *token != ',') tokens.fail(token, "`,` or `}`");
  if (!opens) token = tokens.next();
  JsonParser<ScalarTokens> parser(text, tokens, builder);
  const std::string_view key = parser.read_key_and_colon(token);
  const char* const end = std::find_if_not(parser.value_end(), text.end, is_json_space);
  return GapParts{static_cast<std::size_t>(end - text.begin), key};
} catch (const Error& error) {
  if (!error.input_offset) throw;
  return {};
}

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

Gap* Layouts::learn(TreeBuilder& builder, std::string_view text, bool may_go_on, const Gap* previous,
                    const Projection* projection, bool is_wanted) {
  if (arena_.footprint() > most_bytes) return nullptr;
  const JsonText start{text.data(), text.data() + std::min(text.size(), longest_gap),
                       may_go_on && text.size() <= longest_gap};
  const std::optional<GapParts> parts = parse_gap(builder, start, previous == nullptr);
  if (!parts) return nullptr;

  Gap& gap = *new (arena_.allocate(sizeof(Gap))) Gap{};
  gap.size = parts->size;
  gap.text = arena_.copy(text.substr(0, gap.size)).data();
  text.copy(gap.start.data(), std::min(gap.size, Gap::quick_size));
  gap.mask = (1U << std::min(gap.size, Gap::quick_size + 1)) - 1;
  gap.closes = !parts->key;
  gap.previous = previous;
  if (!parts->key || !is_wanted) return &gap;

  const std::string_view key = *parts->key;
  const Projection* field = projection != nullptr ? projection->find(key) : nullptr;
  gap.is_wanted = projection == nullptr || field != nullptr;
  if (!gap.is_wanted) return &gap;
  gap.projection = field != nullptr && !field->is_whole ? field : nullptr;
  gap.key = borrow_string(arena_.copy(key));
  if (is_plain(key)) gap.key.add_flags(Value::plain);
  return &gap;
}

}  // namespace jsonata::engine
