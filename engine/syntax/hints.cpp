#include "engine/syntax/hints.hpp"

#include "engine/value/unicode.hpp"

namespace jsonata::engine::syntax {

std::string name_token(std::string_view source, const Token& token) {
  if (token.symbol == Symbol::End) return "the end of the expression";
  constexpr std::size_t longest = 40;
  const std::string_view written = source.substr(token.place.begin, token.place.end - token.place.begin);
  const std::string_view shown = written.substr(0, code_point_offset(written.substr(0, written.find('\n')), longest));
  const std::string text = std::string(shown) + (shown.size() < written.size() ? "..." : "");
  if (token.symbol == Symbol::String) return "the string " + text;
  return text.starts_with('`') ? "the name " + text : "`" + text + "`";
}

std::string hint_for(std::string_view source, const Token& found, Passed before, bool wants_value) {
  using enum Symbol;
  const auto touches = [&](Symbol symbol) { return before.symbol == symbol && before.place.end == found.place.begin; };
  switch (found.symbol) {
    case Equal:
      if (touches(Equal)) return "equality is written `=`, not `==`";
      if (touches(NotEqual)) return "inequality is written `!=`, not `!==`";
      break;
    case Greater:
      if (touches(Less)) return "inequality is written `!=`, not `<>`";
      if (touches(Equal)) return "a function is written function($x) { ... }, and \"at least\" is `>=`";
      break;
    case Ampersand:
      if (touches(Ampersand)) return "write `and` for `&&`; a single `&` joins strings";
      break;
    case Pipe:
      if (touches(Pipe) || source.substr(found.place.end).starts_with('|')) {
        return "write `or` for `||`, or `?:` to give a default";
      }
      return "there is no pipe: `.` maps over a sequence, and `~>` passes a value to a function";
    case Dot:
      if (before.symbol == Question) return "`.` is enough: a path through a missing field gives no result";
      return "a path starts with its first name, as in `order.id`; the context itself is `$`";
    case Name:
      if (touches(Regex)) return "a regex takes only the flags `i` and `m`; it needs no `g` to find every match";
      if (before.symbol == Name) return "a field name with a space in it goes between backticks";
      break;
    case CloseParen:
    case CloseBracket:
    case CloseBrace:
      if (before.symbol == Comma) return "remove the comma after the last item";
      break;
    case Semicolon:
      if (wants_value) {
        if (before.symbol == End || before.symbol == Semicolon || before.symbol == OpenParen) return "remove this `;`";
        return "a value is missing between " + name_token(source, {before.symbol, before.place, {}, {}}) + " and `;`";
      }
      return "`;` separates expressions only inside parentheses: ($x := 1; $x + 1)";
    case DotDot: return "a range stands inside an array, as in [1..5]; `**` searches all descendants";
    default: break;
  }
  return {};
}

}  // namespace jsonata::engine::syntax
