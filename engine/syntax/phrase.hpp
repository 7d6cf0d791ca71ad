// An expression as it is written: each operator with its operands, before paths are laid out.
//
// The grammar gives phrases and the layout turns them into the syntax tree. They are two passes because the reference
// reports any error of grammar ahead of any error of layout, wherever each stands.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "engine/syntax/lexer.hpp"
#include "engine/syntax/tree.hpp"

namespace jsonata::engine::syntax {

enum class PhraseKind : std::uint8_t {
  Atom,       ///< The token alone: a literal, a name, `*`, `%`, a `?` argument, a template's text, or the end.
  Negation,   ///< `- operands[0]`
  Array,      ///< `[operands]`
  Object,     ///< `{operands}`, keys and values in turn.
  Block,      ///< `(operands)`
  Template,   ///< Its operands are atoms of text and holes.
  Hole,       ///< `{operands[0]}` in a template.
  Transform,  ///< `|operands|`
  Lambda,     ///< `function(operands) {body}`, where the body is the last operand.
  Call,       ///< `left(operands)`
  Bind,       ///< `left := operands[0]`
  Condition,  ///< `left ? operands[0] : otherwise`, `left ?: otherwise` or `left ?? otherwise`

  // The suffixes, of which any number may follow one another.
  Binary,    ///< `left op operands[0]`
  Step,      ///< `left . operands[0]`
  Filter,    ///< `left[operands[0]]`
  Group,     ///< `left{operands}`
  Sort,      ///< `left^(operands)`
  Focus,     ///< `left @ operands[0]`
  Position,  ///< `left # operands[0]`
};

struct Phrase {
  Token token;  ///< The operator, or the opening bracket.
  Place span;   ///< From its first token to its last, with `left` and any `[]` that follows.
  PhraseKind kind = PhraseKind::Atom;
  Operator op{};
  bool keep_array = false;  ///< `[]` follows.
  bool descending = false;  ///< A sort term after `>`.
  Phrase* left = nullptr;
  Phrase* otherwise = nullptr;
  Phrase* filtered = nullptr;  ///< Of a filter: what the first filter of its run applies to.
  std::vector<Phrase*> operands;
  std::shared_ptr<const Signature> signature;
};

/// Owns its phrases side by side, so that destroying it does not recurse.
struct Phrases {
  Pool<Phrase> all;
  Phrase* root = nullptr;
};

}  // namespace jsonata::engine::syntax
