#include "engine/syntax/hyphens.hpp"

#include <cstdint>

#include "engine/value/number.hpp"

namespace jsonata::engine::syntax {

const Node* word_at_edge(const Node& operand, bool is_last) {
  const Node* node = &operand;
  while (node->kind == Kind::Path || node->kind == Kind::Operators) {
    node = is_last ? node->children.back() : node->children.front();
  }
  return node->kind == Kind::Name || node->kind == Kind::Number ? node : nullptr;
}

const Node* word_after_hyphen(const Node& chain, std::size_t index) {
  if (index >= chain.links.size() || chain.links[index].op != Operator::Subtract) return nullptr;
  const Node* left = word_at_edge(*chain.children[index], true);
  const Node* right = word_at_edge(*chain.children[index + 1], false);
  const Place& hyphen = chain.links[index].place;
  const bool touches =
      left != nullptr && right != nullptr && left->place.end == hyphen.begin && hyphen.end == right->place.begin;
  return touches ? right : nullptr;
}

namespace {

/// The run of words and hyphens that starts with a name left of the operator at `index`, or nothing.
std::string hyphenated_key(const Node& chain, std::size_t index) {
  constexpr std::size_t longest = 200;
  const Node* word = word_after_hyphen(chain, index);
  const Node* first = word != nullptr ? word_at_edge(*chain.children[index], true) : nullptr;
  if (first == nullptr || first->kind != Kind::Name) return "";
  std::string key = first->text;
  while (word != nullptr && key.size() < longest) {
    key.append("-").append(word->kind == Kind::Name ? word->text : number_to_text(word->number));
    word = word == word_at_edge(*chain.children[++index], true) ? word_after_hyphen(chain, index) : nullptr;
  }
  return key;
}

}  // namespace

std::string hint_for_hyphen(const Node& chain, std::size_t index) {
  // `price-1` that fails is more likely arithmetic on text.
  const Node* word = word_after_hyphen(chain, index);
  const std::string key = word != nullptr && word->kind == Kind::Name ? hyphenated_key(chain, index) : "";
  return key.empty() ? "" : "if that is one key, put it in back-quotes: `" + key + "`";
}

std::string hint_for_hyphens(const Tree& tree) {
  std::string first;
  std::uint32_t first_place = UINT32_MAX;
  for (std::size_t number = 0; number < tree.nodes.size(); ++number) {
    const Node& node = tree.nodes[number];
    for (std::size_t index = 0; index < node.links.size() && node.links[index].place.begin < first_place; ++index) {
      if (std::string key = hyphenated_key(node, index); !key.empty()) {
        first = std::move(key);
        first_place = node.links[index].place.begin;
      }
    }
  }
  return first.empty() ? "" : "if " + first + " is one key, put it in back-quotes: `" + first + "`";
}

}  // namespace jsonata::engine::syntax
