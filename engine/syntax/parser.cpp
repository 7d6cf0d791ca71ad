#include "engine/syntax/parser.hpp"

#include "engine/syntax/grammar.hpp"
#include "engine/syntax/layout.hpp"

namespace jsonata::engine::syntax {

Tree parse(std::string_view source) {
  const Phrases phrases = read_phrases(source);
  return lay_out(*phrases.root);
}

}  // namespace jsonata::engine::syntax
