#include "engine/compile/imports.hpp"

#include "engine/syntax/grammar.hpp"
#include "engine/syntax/layout.hpp"
#include "engine/syntax/parser.hpp"
#include "engine/value/describe.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata::engine {
namespace {

void check_import_name(const std::string& name) {
  if (find_invalid_utf8(name) != std::string_view::npos) fail("X3002", "the name of an import is not UTF-8");
  const std::string variable = "$" + name;
  if (name.empty() || name[0] == '$' || syntax::Lexer(variable).next(syntax::Expect::Operand).text != name) {
    throw Error("X3002", "an import cannot be named " + quote_briefly(name))
        .with_hint("a variable's name has no space or punctuation, and is given without its `$`");
  }
}

syntax::Node& add_joining_node(syntax::Tree& tree, syntax::Kind kind, std::vector<syntax::Node*> children) {
  syntax::Node& node = tree.nodes.add();
  node.number_in_tree = tree.nodes.size() - 1;
  node.kind = kind;
  node.children = std::move(children);
  return node;
}

/// Adds a text to the tree, in a block so that what it binds is its own.
syntax::Node* add_text(syntax::Tree& tree, std::string_view source, std::uint32_t file) {
  const syntax::Phrases phrases = syntax::read_phrases(source, nullptr, file);
  tree = syntax::lay_out(*phrases.root, std::move(tree));
  const bool is_block = tree.root->kind == syntax::Kind::Block && is_bare(*tree.root);
  return is_block ? tree.root : &add_joining_node(tree, syntax::Kind::Block, {tree.root});
}

}  // namespace

syntax::Tree parse_with_imports(std::string_view source, std::span<const ImportedFile> imports) {
  if (imports.empty()) return syntax::parse(source);
  syntax::Tree tree;
  std::vector<syntax::Node*> statements;
  for (const ImportedFile& imported : imports) {
    check_import_name(imported.name);
    try {
      syntax::Node* value = add_text(tree, imported.source, static_cast<std::uint32_t>(statements.size() + 1));
      statements.push_back(&add_joining_node(tree, syntax::Kind::Bind, {value}));
      statements.back()->text = imported.name;
    } catch (Error& error) {
      error.file = imported.file;  // It may have no place.
      throw;
    }
  }
  statements.push_back(add_text(tree, source, 0));
  tree.root = &add_joining_node(tree, syntax::Kind::Block, std::move(statements));
  return tree;
}

void name_file(Error& error, std::span<const ImportedFile> imports) {
  if (imports.empty() || !error.origin) return;
  if (error.origin->file != 0) error.file = imports[error.origin->file - 1].file;
  if (error.position && error.origin->position != 0) error.position = error.origin->position;
}

}  // namespace jsonata::engine
