// `format_expression`: walks the phrases of an expression, and says what may stand between their tokens.
#include <algorithm>
#include <jsonata/tools.hpp>
#include <set>
#include <span>

#include "api/bridge.hpp"
#include "engine/syntax/grammar.hpp"
#include "engine/syntax/layout.hpp"
#include "engine/value/stack.hpp"
#include "tools/format/copyist.hpp"
#include "tools/lint/hyphenated_keys.hpp"

namespace jsonata::tools {
namespace {

using engine::syntax::Operator;
using engine::syntax::Phrase;
using engine::syntax::PhraseKind;
using Breaks = Gap::Breaks;
using Phrases = std::span<Phrase* const>;

constexpr Gap one_space{.has_space = true};

bool has_brackets(const Phrase& phrase) {
  return (phrase.kind == PhraseKind::Object || phrase.kind == PhraseKind::Array || phrase.kind == PhraseKind::Block) &&
         !phrase.operands.empty();
}

/// A token, a negative number or an empty pair of brackets.
bool is_simple(const Phrase& phrase) {
  if (phrase.kind == PhraseKind::Negation) return phrase.operands[0]->kind == PhraseKind::Atom;
  return phrase.left == nullptr && phrase.operands.empty();
}

/// So short that it is not worth a line of its own, as in `[0]` or `($x)`.
bool is_tiny_item(const Phrase& phrase) {
  const Phrase& word = phrase.kind == PhraseKind::Negation ? *phrase.operands[0] : phrase;
  return word.kind == PhraseKind::Atom && word.token.place.end - word.token.place.begin <= 4;
}

/// The item that may start on the line of the opening bracket though it takes several, or null. Only simple ones may
/// follow it, as the last argument of `$reduce` does.
const Phrase* item_to_hug(const Phrase& list, unsigned depth = 0) {
  const bool is_call = list.kind == PhraseKind::Call;
  if (depth > 3 || (!is_call && (!has_brackets(list) || list.operands.size() != 1))) return nullptr;
  const auto last = std::find_if(list.operands.rbegin(), list.operands.rend(),
                                 [](const Phrase* operand) { return !is_simple(*operand); });
  if (last == list.operands.rend()) return nullptr;
  const Phrase& item = **last;
  if (item.kind == PhraseKind::Lambda) return &item;
  const bool may_hug = has_brackets(item) || (item.kind == PhraseKind::Call && item_to_hug(item, depth + 1) != nullptr);
  return may_hug && last == list.operands.rbegin() ? &item : nullptr;
}

/// Suffixes of one rank share a group: operators that bind alike, or the steps, predicates and calls of a path.
int rank_of(const Phrase& suffix) {
  return suffix.kind == PhraseKind::Binary ? binding_power(suffix.token.symbol) : -1;
}

class Formatter {
 public:
  Formatter(Copyist& copyist, std::set<std::size_t> hyphens) : out_(copyist), hyphens_(std::move(hyphens)) {}

  /// `huggers` are the groups that hug the phrase.
  void write(const Phrase& whole, const std::vector<Page::Group>& huggers = {}) {
    engine::check_nesting(0, "the expression");
    // A run of suffixes may be of any length, so it is not written by recursion.
    std::vector<const Phrase*> suffixes;
    const Phrase* first = &whole;
    for (; first->kind >= PhraseKind::Binary || first->kind == PhraseKind::Call; first = first->left) {
      if (suffixes.empty() || rank_of(*suffixes.back()) != rank_of(*first)) out_.open();
      suffixes.push_back(first);
    }
    std::reverse(suffixes.begin(), suffixes.end());
    write_operand(*first, suffixes.empty() ? huggers : std::vector<Page::Group>());
    out_.tokens_before(first->span.end);
    for (std::size_t index = 0; index < suffixes.size(); ++index) {
      const Phrase& suffix = *suffixes[index];
      const bool starts_run = index == 0 || rank_of(*suffixes[index - 1]) != rank_of(suffix);
      const bool ends_run = &suffix == &whole || rank_of(*suffixes[index + 1]) != rank_of(suffix);
      if (suffix.kind == PhraseKind::Binary) {
        write_binary(suffix, starts_run && ends_run);
      } else {
        write_suffix(suffix, &suffix == &whole ? huggers : std::vector<Page::Group>());
      }
      out_.tokens_before(suffix.span.end);
      if (ends_run) out_.close();
    }
  }

 private:
  /// Leaves out any `[]` that follows.
  void write_operand(const Phrase& phrase, const std::vector<Page::Group>& huggers) {
    switch (phrase.kind) {
      case PhraseKind::Negation: out_.token(); return write(*phrase.operands[0]);
      case PhraseKind::Array:
      case PhraseKind::Object:
      case PhraseKind::Block: return write_list(phrase, phrase.operands, huggers);
      // A template is a literal: it is copied as it stands, with the expressions in it.
      case PhraseKind::Template: return out_.tokens_as_one(phrase.span.end);
      case PhraseKind::Transform: return write_transform(phrase);
      case PhraseKind::Lambda: return write_lambda(phrase, huggers);
      case PhraseKind::Bind: return write_pair(*phrase.left, one_space, *phrase.operands[0]);
      case PhraseKind::Condition: return write_condition(phrase);
      default: return out_.token();
    }
  }

  void write_suffix(const Phrase& suffix, const std::vector<Page::Group>& huggers) {
    switch (suffix.kind) {
      case PhraseKind::Step:
        out_.gap({has_brackets(*suffix.operands[0]) ? Breaks::AsLastResort : Breaks::ToFill});
        break;
      case PhraseKind::Focus:
      case PhraseKind::Position: break;
      case PhraseKind::Sort: out_.token(); [[fallthrough]];
      default: return write_list(suffix, suffix.operands, huggers);
    }
    out_.token();
    write(*suffix.operands[0]);
  }

  void write_binary(const Phrase& binary, bool is_alone) {
    const Phrase& right = *binary.operands[0];
    // Spaces would hide from the reader, and from the lint, what is probably a key without its back-quotes.
    const bool is_tight = binary.op == Operator::Range || hyphens_.contains(binary.token.place.begin);
    const bool can_spread = has_brackets(right) || item_to_hug(right) != nullptr || right.kind == PhraseKind::Transform;
    const Breaks breaks = is_logic(binary.op) || (binary.op == Operator::Apply && !is_alone) ? Breaks::Together
                          : can_spread && is_alone                                           ? Breaks::AsLastResort
                                                                                             : Breaks::ToFill;
    if (!is_tight) out_.gap({breaks, true});
    if (binary.op == Operator::Range) out_.gap({Breaks::AsLastResort});
    out_.token();
    if (!is_tight) out_.gap(one_space);
    write(right);
  }

  /// `key: value` or `$name := value`.
  void write_pair(const Phrase& left, Gap before_sign, const Phrase& right) {
    write(left);
    out_.gap(before_sign);
    out_.open();
    out_.token();
    out_.gap({Breaks::AsLastResort, true});
    write(right);
    out_.close();
  }

  /// The brackets that come next, and the items between them.
  void write_list(const Phrase& list, Phrases items, std::vector<Page::Group> huggers) {
    out_.open();
    out_.token();
    const Phrase* hugged = item_to_hug(list);
    if (hugged == nullptr) hug(huggers);
    huggers.push_back(out_.page().innermost());

    const bool has_pairs = list.kind == PhraseKind::Object || list.kind == PhraseKind::Group;
    const bool is_tiny = items.empty() || (items.size() == 1 && is_tiny_item(*items[0]));
    const bool fills = list.kind == PhraseKind::Array &&
                       std::all_of(items.begin(), items.end(), [](const Phrase* item) { return is_simple(*item); });
    const Breaks at_brackets = is_tiny ? Breaks::Never : Breaks::Together;
    for (std::size_t index = 0; index < items.size(); index += has_pairs ? 2 : 1) {
      if (index > 0) out_.token();
      out_.gap(index == 0 ? Gap{at_brackets} : Gap{fills ? Breaks::ToFill : Breaks::Together, true, true, true});
      if (has_pairs) {
        write_pair(*items[index], {}, *items[index + 1]);
      } else {
        if (out_.next().begin < items[index]->span.begin) write_direction();
        write(*items[index], items[index] == hugged ? huggers : std::vector<Page::Group>());
      }
    }
    if (out_.next_character() == ';') out_.token();
    out_.gap({at_brackets, false, false});
    out_.token();
    out_.close();
  }

  /// The `<` or `>` before a sort term.
  void write_direction() {
    out_.token();
    // `<` and the `<<` of a template would be read the other way round.
    if (out_.next_character() == '<') out_.gap(one_space);
  }

  void hug(const std::vector<Page::Group>& huggers) {
    for (const Page::Group group : huggers) out_.page().hug_up_to_here(group);
  }

  void write_lambda(const Phrase& lambda, const std::vector<Page::Group>& huggers) {
    write(*lambda.left);
    write_list(lambda, Phrases(lambda.operands).first(lambda.operands.size() - 1), {});
    if (out_.next_character() == '<') out_.tokens_as_one(out_.end_of_tokens_before('{'));
    const Phrase& body = *lambda.operands.back();
    const bool is_block = body.kind == PhraseKind::Block && body.operands.size() > 1;
    out_.gap(one_space);
    out_.open();
    out_.token();
    if (!is_block) {
      hug(huggers);
      out_.gap({Breaks::Together, true});
    }
    write(body, is_block ? huggers : std::vector<Page::Group>());
    out_.gap({is_block ? Breaks::Never : Breaks::Together, !is_block, false});
    out_.token();
    out_.close();
  }

  /// A chain of conditions has a line for each, and a single one has a line for each branch.
  void write_condition(const Phrase& first) {
    const bool is_single = first.otherwise != nullptr && first.otherwise->kind != PhraseKind::Condition;
    out_.open();
    const Phrase* phrase = &first;
    for (; phrase != nullptr && phrase->kind == PhraseKind::Condition; phrase = phrase->otherwise) {
      if (!is_single) out_.open();
      write(*phrase->left);
      if (!phrase->operands.empty()) {
        const Phrase& result = *phrase->operands[0];
        write_sign(is_single ? Breaks::Together : has_brackets(result) ? Breaks::AsLastResort : Breaks::ToFill);
        write(result);
      }
      if (!is_single) out_.close();
      if (phrase->otherwise == nullptr) continue;
      const bool is_default = is_single && phrase->operands.empty() && has_brackets(*phrase->otherwise);
      write_sign(is_default ? Breaks::AsLastResort : Breaks::Together);
    }
    if (phrase != nullptr) write(*phrase);
    out_.close();
  }

  /// The next token, with a space on each side.
  void write_sign(Breaks before) {
    out_.gap({before, true});
    out_.token();
    out_.gap(one_space);
  }

  void write_transform(const Phrase& transform) {
    out_.open();
    out_.token();
    out_.gap(one_space);
    write(*transform.operands[0]);
    write_sign(has_brackets(*transform.operands[1]) ? Breaks::AsLastResort : Breaks::ToFill);
    write(*transform.operands[1]);
    if (transform.operands.size() > 2) {
      out_.token();
      out_.gap({Breaks::ToFill, true});
      write(*transform.operands[2]);
    }
    out_.gap(one_space);
    out_.token();
    out_.close();
  }

  Copyist& out_;
  const std::set<std::size_t> hyphens_;
};

std::string format_once(std::string_view source, bool& has_comments) {
  engine::syntax::Transcript transcript;
  const engine::syntax::Phrases phrases = read_phrases(source, &transcript);
  std::set<std::size_t> hyphens;
  for (const HyphenatedKey& key : find_hyphenated_keys(lay_out(*phrases.root))) {
    hyphens.insert(key.hyphens.begin(), key.hyphens.end());
  }
  Copyist copyist(source, transcript);
  Formatter(copyist, std::move(hyphens)).write(*phrases.root);
  has_comments = !transcript.comments.empty();
  return std::move(copyist).finish();
}

}  // namespace
}  // namespace jsonata::tools

std::string jsonata::format_expression(std::string_view source) {
  return publishing_errors([&] {
    bool has_comments = false;
    std::string text = tools::format_once(source, has_comments);
    // A comment that has come to start or end a line now holds that break, which may change the rest. No comment loses
    // such a break again, so the text soon settles.
    constexpr int most_passes = 32;
    for (int pass = 1; has_comments && pass < most_passes; ++pass) {
      std::string again = tools::format_once(text, has_comments);
      if (again == text) break;
      text = std::move(again);
    }
    return text;
  });
}
