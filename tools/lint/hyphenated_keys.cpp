#include "tools/lint/hyphenated_keys.hpp"

#include <algorithm>
#include <set>

#include "engine/compile/parts.hpp"
#include "engine/syntax/hyphens.hpp"
#include "engine/value/characters.hpp"
#include "engine/value/number.hpp"

namespace jsonata::tools {
namespace {

using engine::Syntax;
using engine::SyntaxKind;
using engine::syntax::Operator;

/// Whether the operator at `index` is arithmetic with no space beside it. One past either end is none.
bool is_tight_arithmetic(const Syntax& chain, std::size_t index) {
  if (index >= chain.links.size() || !is_arithmetic(chain.links[index].op)) return false;
  const engine::Place& sign = chain.links[index].place;
  return chain.children[index]->span.end == sign.begin && sign.end == chain.children[index + 1]->span.begin;
}

bool is_tight_product(const Syntax& operand) {
  return operand.kind == SyntaxKind::Operators && is_tight_arithmetic(operand, 0);
}

/// Whether two paths start or end alike, and so are probably two values of one kind.
bool are_alike(const Syntax& left, const Syntax& right) {
  if (left.kind != SyntaxKind::Path || right.kind != SyntaxKind::Path) return false;
  if (left.children.size() < 2 || right.children.size() < 2) return false;
  return left.children.front()->text == right.children.front()->text ||
         left.children.back()->text == right.children.back()->text;
}

bool is_quoted(const Syntax* word) {
  return word->kind == SyntaxKind::Name && word->place.end - word->place.begin != word->text.size();
}

/// The run of words and hyphens that starts at the operator at `index`. Moves `index` past it.
HyphenatedKey read_key(const Syntax& chain, std::size_t& index) {
  HyphenatedKey key;
  key.words.push_back(word_at_edge(*chain.children[index], true));
  while (const Syntax* word = word_after_hyphen(chain, index)) {
    key.words.push_back(word);
    key.hyphens.push_back(chain.links[index].place.begin);
    if (word != word_at_edge(*chain.children[++index], true)) break;
  }
  for (const Syntax* word : key.words) {
    if (word != key.words[0]) key.text += '-';
    key.text += word->kind == SyntaxKind::Name ? word->text : engine::number_to_text(word->number);
  }
  key.span = key.words[0]->place;
  key.span.end = key.words.back()->place.end;
  return key;
}

/// Words that are seldom a number by themselves.
constexpr std::string_view naming_words =
    " accept address agent api at by city code content country customer e email encoding first full has id is item key"
    " label language last line list mode name order phone postal product request state status street tag text title"
    " token type unit url user version x zip ";
/// Words that often are.
constexpr std::string_view measuring_words =
    " actual after amount available balance base before begin bottom budget capacity cost count credit current debit"
    " deposit discount end expected expense fee finish free gross height high income left length limit loss low margin"
    " max mean min net new now offset old padding paid payment previous price profit qty quantity rebate refund "
    "reserved"
    " revenue right sale score shipping size sold spent start stock subtotal sum tare target tax temperature top total"
    " used value vat weight width withdrawal ";

bool has_word_of(const std::vector<const Syntax*>& words, std::string_view list) {
  return std::any_of(words.begin(), words.end(), [&](const Syntax* word) {
    std::string sought = " ";
    for (const char byte : word->text) sought += engine::ascii_lower(byte);
    const std::string singular = sought.substr(0, sought.size() - (sought.ends_with('s') ? 1 : 0));
    return list.find(sought + " ") != std::string_view::npos || list.find(singular + " ") != std::string_view::npos;
  });
}

/// Whether it is written like `end_time` or `endTime`. Who names keys so does not join words with hyphens.
bool is_compound(const Syntax* word) {
  const auto starts_word = [](char before, char byte) {
    return byte == '_' || (engine::ascii_upper(before) != before && engine::ascii_lower(byte) != byte);
  };
  return std::adjacent_find(word->text.begin(), word->text.end(), starts_word) != word->text.end();
}

bool reads_as_key(const std::vector<const Syntax*>& words, bool is_used_as_number) {
  const auto is_name = [](const Syntax* word) { return word->kind == SyntaxKind::Name; };
  const auto is_long = [&](const Syntax* word) { return is_name(word) && word->text.size() > 1; };
  if (!is_name(words[0]) || std::count_if(words.begin(), words.end(), is_name) < 2 ||
      std::none_of(words.begin(), words.end(), is_long) || std::any_of(words.begin(), words.end(), is_quoted) ||
      std::any_of(words.begin(), words.end(), is_compound)) {
    return false;
  }
  // In `order.total-order.tax`, the word `order` is no number, but nor is it what is subtracted.
  if (has_word_of(words, measuring_words)) return has_word_of({words[0]}, naming_words);
  return !is_used_as_number || has_word_of(words, naming_words);
}

bool takes_numbers(Operator op) { return is_arithmetic(op) || is_ordering(op); }

/// The operands of arithmetic and of `<` and the like, and the arguments of the functions of numbers.
std::set<const Syntax*> find_numeric_operands(const engine::syntax::Tree& tree) {
  std::set<const Syntax*> found;
  const auto add = [&](const Syntax* node) {
    while ((node->kind == SyntaxKind::Block || node->kind == SyntaxKind::Path) && !node->children.empty()) {
      node = node->children.back();
    }
    found.insert(node);
  };
  for (std::size_t number = 0; number < tree.nodes.size(); ++number) {
    const Syntax& node = tree.nodes[number];
    for (std::size_t index = 0; index < node.links.size(); ++index) {
      if (!takes_numbers(node.links[index].op)) continue;
      if (index == 0) add(node.children[0]);
      add(node.children[index + 1]);
    }
    const bool calls = node.kind == SyntaxKind::Call && node.children.size() > 1;
    if (calls &&
        has_word_of({node.children[0]}, " abs average ceil floor formatnumber max min power round sqrt sum ")) {
      add(node.children[1]);
    }
  }
  return found;
}

/// The expressions that are in parentheses as operands of arithmetic. A key would need none.
std::set<const Syntax*> find_bracketed_operands(const engine::syntax::Tree& tree) {
  std::set<const Syntax*> found;
  for (std::size_t number = 0; number < tree.nodes.size(); ++number) {
    const Syntax& chain = tree.nodes[number];
    for (std::size_t index = 0; index < chain.links.size(); ++index) {
      if (!is_arithmetic(chain.links[index].op)) continue;
      for (const Syntax* operand : {chain.children[index], chain.children[index + 1]}) {
        if (operand->kind == SyntaxKind::Block && operand->children.size() == 1) found.insert(operand->children[0]);
      }
    }
  }
  return found;
}

}  // namespace

std::vector<HyphenatedKey> find_hyphenated_keys(const engine::syntax::Tree& tree) {
  const std::set<const Syntax*> bracketed = find_bracketed_operands(tree);
  const std::set<const Syntax*> numeric = find_numeric_operands(tree);
  std::vector<HyphenatedKey> keys;
  for (std::size_t number = 0; number < tree.nodes.size(); ++number) {
    const Syntax& chain = tree.nodes[number];
    for (std::size_t index = 0; index < chain.links.size() && !bracketed.contains(&chain);) {
      if (word_after_hyphen(chain, index) == nullptr) {
        ++index;
        continue;
      }
      const std::size_t first = index;
      HyphenatedKey key = read_key(chain, index);
      const auto is_other_sign = [&](std::size_t link) {
        return is_tight_arithmetic(chain, link) && word_after_hyphen(chain, link) == nullptr;
      };
      const bool is_sum = is_other_sign(first - 1) || is_other_sign(index) ||
                          is_tight_product(*chain.children[first]) || is_tight_product(*chain.children[index]) ||
                          are_alike(*chain.children[first], *chain.children[index]);
      const bool is_used_as_number = numeric.contains(&chain) ||
                                     (first > 0 && takes_numbers(chain.links[first - 1].op)) ||
                                     (index < chain.links.size() && takes_numbers(chain.links[index].op)) ||
                                     chain.children[first]->kind == SyntaxKind::Operators;
      if (!is_sum && reads_as_key(key.words, is_used_as_number)) keys.push_back(std::move(key));
    }
  }
  return keys;
}

}  // namespace jsonata::tools
