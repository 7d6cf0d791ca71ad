// Keys that are written twice, or without the back-quotes that they need.
#include <algorithm>

#include "engine/value/describe.hpp"
#include "tools/lint/checks.hpp"
#include "tools/lint/hyphenated_keys.hpp"

namespace jsonata::tools {
namespace {

void check_repeated_keys(Lint& lint, const Syntax& object) {
  std::set<std::string_view> seen;
  for (std::size_t index = 0; index < object.children.size(); index += 2) {
    const Syntax& key = *object.children[index];
    if (key.kind != SyntaxKind::String || !is_bare(key) || seen.insert(key.text).second) continue;
    lint.report("X5005", key.span, "the object already has the key " + engine::quote_briefly(key.text),
                "remove or rename one of them; evaluating this object fails with D1009");
  }
}

void check_hyphens(Lint& lint) {
  const std::vector<HyphenatedKey> keys = find_hyphenated_keys(lint.subject.tree());
  std::set<const Syntax*> words;
  for (const HyphenatedKey& key : keys) words.insert(key.words.begin(), key.words.end());
  std::set<std::string_view> fields;
  for (const Syntax* node : lint.subject.nodes()) {
    if (node->kind == SyntaxKind::Name && !words.contains(node)) fields.insert(node->text);
  }
  for (const HyphenatedKey& key : keys) {
    // Where the expression reads all of them as fields elsewhere, it means to subtract them.
    const auto is_field = [&](const Syntax* word) { return fields.contains(word->text); };
    if (std::all_of(key.words.begin(), key.words.end(), is_field)) continue;
    lint.report(
        "X5006", key.span, cut_short(key.text, 60) + " is a subtraction, not one key",
        "if it is a key, put it in back-quotes: `" + cut_short(key.text, 60) + "`; if not, put spaces around the `-`");
  }
}

}  // namespace

void check_keys(Lint& lint) {
  const engine::syntax::Tree& tree = lint.subject.tree();
  for (std::size_t number = 0; number < tree.nodes.size(); ++number) {
    if (tree.nodes[number].kind == SyntaxKind::Object) check_repeated_keys(lint, tree.nodes[number]);
  }
  check_hyphens(lint);
}

}  // namespace jsonata::tools
