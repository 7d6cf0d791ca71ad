#include "engine/syntax/grammar.hpp"

#include <iterator>
#include <string>
#include <utility>

#include "engine/syntax/hints.hpp"
#include "engine/value/stack.hpp"

namespace jsonata::engine::syntax {
namespace {

class Grammar {
 public:
  Grammar(std::string_view source, Transcript* transcript, std::uint32_t file)
      : source_(source), lexer_(source, transcript, file) {}

  Phrases read() && {
    advance(Expect::Operand);
    phrases_.root = expression(0);
    if (!at(Symbol::End)) refuse_next("S0201", "an operator or the end of the expression");
    return std::move(phrases_);
  }

  static int power_of(Symbol symbol) { return rule(symbol).power; }

 private:
  /// Completes the phrase of a token that has just been taken, reading whatever else belongs to it.
  using Action = void (Grammar::*)(Phrase&);

  struct Rule {
    Symbol symbol;
    int power = 0;            ///< How tightly it binds to the operand on its left.
    Action prefix = nullptr;  ///< At the start of an operand.
    Action infix = nullptr;   ///< After an operand.
    Operator op{};
  };

  static constexpr int negation_power = 70;

  static const Rule& rule(Symbol symbol) {
    using enum Symbol;
    using G = Grammar;
    // clang-format off
    static constexpr Rule rules[] = {
        {End,               0, &G::atom},
        {Name,              0, &G::atom},
        {Variable,          0, &G::atom},
        {String,            0, &G::atom},
        {Number,            0, &G::atom},
        {True,              0, &G::atom},
        {False,             0, &G::atom},
        {Null,              0, &G::atom},
        {Regex,             0, &G::atom},
        {TemplateOpen,      0, &G::template_string},
        {TemplateText},
        {TemplateClose},
        {OpenParen,        80, &G::block,     &G::call},
        {CloseParen},
        {OpenBracket,      80, &G::array,     &G::filter},
        {CloseBracket},
        {OpenBrace,        70, &G::object,    &G::object},
        {CloseBrace},
        {Comma},
        {Colon},
        {Semicolon},
        {Pipe,              0, &G::transform},
        {DotDot},
        {Dot,              75, nullptr,       &G::step},
        {At,               80, nullptr,       &G::step_binding},
        {Hash,             80, nullptr,       &G::step_binding},
        {Caret,            40, nullptr,       &G::sort},
        {StarStar,          0, &G::atom},
        {Star,             60, &G::atom,      &G::binary, Operator::Multiply},
        {Slash,            60, nullptr,       &G::binary, Operator::Divide},
        {Percent,          60, &G::atom,      &G::binary, Operator::Remainder},
        {Plus,             50, nullptr,       &G::binary, Operator::Add},
        {Minus,            50, &G::negation,  &G::binary, Operator::Subtract},
        {Ampersand,        50, nullptr,       &G::binary, Operator::Concatenate},
        {Equal,            40, nullptr,       &G::binary, Operator::Equal},
        {NotEqual,         40, nullptr,       &G::binary, Operator::NotEqual},
        {Less,             40, nullptr,       &G::binary, Operator::Less},
        {LessOrEqual,      40, nullptr,       &G::binary, Operator::LessOrEqual},
        {Greater,          40, nullptr,       &G::binary, Operator::Greater},
        {GreaterOrEqual,   40, nullptr,       &G::binary, Operator::GreaterOrEqual},
        {In,               40, &G::atom,      &G::binary, Operator::In},
        {Chain,            40, nullptr,       &G::binary, Operator::Apply},
        {And,              30, &G::atom,      &G::binary, Operator::And},
        {Or,               25, &G::atom,      &G::binary, Operator::Or},
        {Question,         20, nullptr,       &G::condition},
        {QuestionColon,    40, nullptr,       &G::fallback},
        {QuestionQuestion, 40, nullptr,       &G::fallback},
        {Assign,           10, nullptr,       &G::bind},
    };
    // clang-format on
    static_assert(
        [] {
          for (std::size_t index = 0; index < std::size(rules); ++index) {
            if (static_cast<std::size_t>(rules[index].symbol) != index) return false;
          }
          return rules[std::size(rules) - 1].symbol == Assign;
        }(),
        "one row for each symbol, in order");
    return rules[static_cast<std::size_t>(symbol)];
  }

  // Tokens

  bool at(Symbol symbol) const { return next_.symbol == symbol; }

  [[gnu::noinline]] void advance(Expect expect) {
    passed_ = {next_.symbol, next_.place};
    next_ = lexer_.next(expect);
  }

  bool skip(Symbol symbol, Expect expect = Expect::Operand) {
    if (!at(symbol)) return false;
    advance(expect);
    return true;
  }

  void require(Symbol symbol, const char* wanted, Expect expect = Expect::Operand) {
    if (!skip(symbol, expect)) refuse_next(at(Symbol::End) ? "S0203" : "S0202", wanted);
  }

  /// Makes the next token a phrase.
  [[gnu::noinline]] Phrase& take(Expect expect) {
    Phrase& phrase = phrases_.all.add();
    phrase.token = std::move(next_);  // `advance` needs only its symbol and place.
    phrase.span = phrase.token.place;
    advance(expect);
    return phrase;
  }

  /// Makes a phrase reach to the latest token.
  void extend(Phrase& phrase) const { phrase.span.end = passed_.place.end; }

  /// Makes the next token the operator of a phrase that starts with `left`.
  Phrase& take_after(Phrase* left) {
    Phrase& phrase = take(Expect::Operand);
    phrase.left = left;
    phrase.span.begin = left->span.begin;
    return phrase;
  }

  // Errors

  [[noreturn, gnu::cold]] void refuse(const char* code, const char* wanted, const Token& found, Passed before) const {
    throw Error(code, std::string("expected ") + wanted + ", but found " + name_token(source_, found))
        .at(found.place, reported_text(found))
        .with_hint(hint_for(source_, found, before, std::string_view(code) == "S0211"));
  }

  [[noreturn, gnu::cold]] void refuse_next(const char* code, const char* wanted) const {
    refuse(code, wanted, next_, passed_);
  }

  [[noreturn, gnu::cold]] static void blame(const char* code, const char* message, const Token& token) {
    throw Error(code, message).at(token.place, reported_text(token));
  }

  // Expressions

  static bool is_variable(const Phrase& phrase) { return phrase.token.symbol == Symbol::Variable; }

  static Expect after_prefix(Symbol symbol) {
    using enum Symbol;
    const bool opens = symbol == Minus || symbol == OpenParen || symbol == OpenBracket || symbol == OpenBrace;
    return opens || symbol == Pipe ? Expect::Operand : Expect::Operator;
  }

  Phrase* operand() {
    const Passed before = passed_;
    Phrase& phrase = take(after_prefix(next_.symbol));
    const Action prefix = rule(phrase.token.symbol).prefix;
    if (prefix == nullptr) refuse("S0211", "a value", phrase.token, before);
    (this->*prefix)(phrase);
    extend(phrase);
    return &phrase;
  }

  /// Reads operators for as long as they bind tighter than `power`.
  Phrase* expression(int power) {
    check_nesting(depth_, "the expression");
    const unsigned outer_depth = depth_;
    Phrase* whole = nullptr;
    Phrase** slot = &whole;
    *slot = operand();
    while (power < rule(next_.symbol).power) {
      const Action infix = rule(next_.symbol).infix;
      Phrase& phrase = take_after(*slot);
      if (phrase.token.symbol == Symbol::OpenBracket && skip(Symbol::CloseBracket)) {
        unfiltered(*slot)->keep_array = true;
        extend(**slot);
        continue;
      }
      (this->*infix)(phrase);
      extend(phrase);
      *slot = &phrase;
      if (phrase.kind == PhraseKind::Condition && (phrase.operands.empty() || skip(Symbol::Colon))) {
        // The last branch takes all that follows, so it is read in this loop and a chain of them does not recurse.
        if (power != 0) ++depth_;
        power = 0;
        slot = &phrase.otherwise;
        *slot = operand();
      }
    }
    for (Phrase* branching = whole; branching != *slot; branching = branching->otherwise) extend(*branching);
    depth_ = outer_depth;
    return whole;
  }

  /// An expression that is one level deeper than the present one. An operator's right operand is not: precedence
  /// bounds how far those nest.
  Phrase* nested(int power = 0) {
    ++depth_;
    Phrase* phrase = expression(power);
    --depth_;
    return phrase;
  }

  static Phrase* unfiltered(Phrase* phrase) { return phrase->kind == PhraseKind::Filter ? phrase->filtered : phrase; }

  // At the start of an operand

  void atom(Phrase& /*phrase*/) {}

  void negation(Phrase& phrase) {
    phrase.kind = PhraseKind::Negation;
    phrase.operands.push_back(nested(negation_power));
  }

  void block(Phrase& phrase) {
    phrase.kind = PhraseKind::Block;
    while (!at(Symbol::CloseParen)) {
      phrase.operands.push_back(nested());
      if (!skip(Symbol::Semicolon)) break;
    }
    require(Symbol::CloseParen, "`;` or `)`", Expect::Operator);
  }

  void array(Phrase& phrase) {
    phrase.kind = PhraseKind::Array;
    if (!at(Symbol::CloseBracket)) {
      do {
        Phrase* item = nested();
        phrase.operands.push_back(at(Symbol::DotDot) ? range(item) : item);
      } while (skip(Symbol::Comma));
    }
    require(Symbol::CloseBracket, "`,` or `]`", Expect::Operator);
  }

  Phrase* range(Phrase* from) {
    Phrase& phrase = take_after(from);
    phrase.kind = PhraseKind::Binary;
    phrase.op = Operator::Range;
    phrase.operands.push_back(nested());
    extend(phrase);
    return &phrase;
  }

  void object(Phrase& phrase) {
    phrase.kind = phrase.left == nullptr ? PhraseKind::Object : PhraseKind::Group;
    if (!at(Symbol::CloseBrace)) {
      do {
        phrase.operands.push_back(nested());
        require(Symbol::Colon, "`:` after the key");
        phrase.operands.push_back(nested());
      } while (skip(Symbol::Comma));
    }
    require(Symbol::CloseBrace, "`,` or `}`", Expect::Operator);
  }

  void transform(Phrase& phrase) {
    phrase.kind = PhraseKind::Transform;
    phrase.operands.push_back(nested());
    require(Symbol::Pipe, "`|` after the transform's location");
    phrase.operands.push_back(nested());
    if (skip(Symbol::Comma)) phrase.operands.push_back(nested());
    require(Symbol::Pipe, "`|` to close the transform");
  }

  void template_string(Phrase& phrase) {
    phrase.kind = PhraseKind::Template;
    while (at(Symbol::TemplateText) || at(Symbol::OpenBrace)) {
      Phrase& part = take(Expect::Operand);
      if (part.token.symbol == Symbol::OpenBrace) {
        if (skip(Symbol::CloseBrace)) continue;
        part.kind = PhraseKind::Hole;
        part.operands.push_back(nested());
        require(Symbol::CloseBrace, "`}`");
        extend(part);
      }
      phrase.operands.push_back(&part);
    }
    if (at(Symbol::End)) refuse_open_template(phrase.token);
    skip(Symbol::TemplateClose, Expect::Operator);
  }

  [[noreturn, gnu::cold]] void refuse_open_template(const Token& opener) const {
    throw Error("S0107", std::string("this template string has no closing ") + (opener.text == "<<" ? "`>>`" : "`»`"))
        .at(opener.place)
        .at(next_.place);
  }

  // After an operand

  void right_operand(Phrase& phrase, PhraseKind kind) {
    phrase.kind = kind;
    phrase.operands.push_back(expression(rule(phrase.token.symbol).power));
  }

  void binary(Phrase& phrase) {
    phrase.op = rule(phrase.token.symbol).op;
    right_operand(phrase, PhraseKind::Binary);
  }

  void step(Phrase& phrase) { right_operand(phrase, PhraseKind::Step); }

  void step_binding(Phrase& phrase) {
    right_operand(phrase, phrase.token.symbol == Symbol::At ? PhraseKind::Focus : PhraseKind::Position);
    if (!is_variable(*phrase.operands[0])) refuse_step_binding(phrase);
  }

  [[noreturn, gnu::cold]] void refuse_step_binding(const Phrase& phrase) const {
    const Token& found = phrase.operands[0]->token;
    throw Error("S0214", "expected a variable such as $x after `" + phrase.token.text + "`, but found " +
                             name_token(source_, found))
        .at(found.place, phrase.token.text)
        .with_hint("a field name with this character in it goes between backticks");
  }

  void filter(Phrase& phrase) {
    phrase.kind = PhraseKind::Filter;
    phrase.filtered = unfiltered(phrase.left);
    phrase.operands.push_back(nested());
    require(Symbol::CloseBracket, "`]`", Expect::Operator);
  }

  void sort(Phrase& phrase) {
    phrase.kind = PhraseKind::Sort;
    require(Symbol::OpenParen, "`(` and sort terms after `^`");
    do {
      const bool descending = !skip(Symbol::Less) && skip(Symbol::Greater);
      phrase.operands.push_back(nested());
      phrase.operands.back()->descending = descending;
    } while (skip(Symbol::Comma));
    require(Symbol::CloseParen, "`,` or `)`");
  }

  void bind(Phrase& phrase) {
    if (!is_variable(*phrase.left)) {
      blame("S0212", "the left side of `:=` must be a variable, such as $x", phrase.left->token);
    }
    phrase.kind = PhraseKind::Bind;
    phrase.operands.push_back(nested(rule(Symbol::Assign).power - 1));
  }

  void condition(Phrase& phrase) {
    phrase.kind = PhraseKind::Condition;
    phrase.operands.push_back(nested());
  }

  void fallback(Phrase& phrase) { phrase.kind = PhraseKind::Condition; }

  void call(Phrase& phrase) {
    phrase.kind = PhraseKind::Call;
    if (!at(Symbol::CloseParen)) {
      do {
        phrase.operands.push_back(at(Symbol::Question) ? &take(Expect::Operand) : nested());
      } while (skip(Symbol::Comma));
    }
    require(Symbol::CloseParen, "`,` or `)`", Expect::Operator);
    const Token& callee = phrase.left->token;
    if (callee.symbol == Symbol::Name && (callee.text == "function" || callee.text == "λ")) lambda(phrase);
  }

  void lambda(Phrase& phrase) {
    phrase.kind = PhraseKind::Lambda;
    for (const Phrase* parameter : phrase.operands) {
      if (!is_variable(*parameter)) blame("S0208", "a parameter must be a variable, such as $x", parameter->token);
    }
    if (at(Symbol::Less)) signature(phrase);
    require(Symbol::OpenBrace, "`{` and the function's body");
    phrase.operands.push_back(nested());
    require(Symbol::CloseBrace, "`}` after the function's body");
  }

  /// A signature is the text of whatever tokens stand between its angle brackets.
  [[gnu::noinline]] void signature(Phrase& phrase) {
    Place place = next_.place;
    std::string definition = "<";
    for (std::size_t open = 1; open > 0 && !at(Symbol::OpenBrace) && !at(Symbol::End);) {
      advance(Expect::Operand);
      if (at(Symbol::Less)) ++open;
      if (at(Symbol::Greater)) --open;
      definition += reported_text(next_);
    }
    place.end = next_.place.end;
    require(Symbol::Greater, "`>` to close the signature");
    try {
      phrase.signature = std::make_shared<const Signature>(parse_signature(definition));
    } catch (Error& error) {
      place.position += error.position.value_or(0);
      error.at(place);
      throw;
    }
  }

  std::string_view source_;
  Lexer lexer_;
  Token next_;
  Passed passed_;
  unsigned depth_ = 0;
  Phrases phrases_;
};

}  // namespace

Phrases read_phrases(std::string_view source, Transcript* transcript, std::uint32_t file) {
  return Grammar(source, transcript, file).read();
}

int binding_power(Symbol symbol) { return Grammar::power_of(symbol); }

}  // namespace jsonata::engine::syntax
