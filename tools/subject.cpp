#include "tools/subject.hpp"

#include <algorithm>
#include <utility>

#include "api/run.hpp"
#include "engine/compile/imports.hpp"
#include "engine/compile/infer_facts.hpp"
#include "engine/compile/resolve_variables.hpp"
#include "engine/value/characters.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata::tools {
namespace {

/// So that a variable which is bound to another, and so on, costs little each time that it is followed.
constexpr unsigned most_steps_to_source = 32;

}  // namespace

Subject::Subject(Expression expression)
    : expression_(std::move(expression)),
      settings_(Bridge::compiled(expression_)->settings),
      tree_(parse_with_imports(expression_.source(), settings_.imports)),
      analysis_(tree_, settings_) {
  settings_.optimisations = {~0U};
  resolve_variables(*tree_.root, analysis_);
  infer_facts(*tree_.root, analysis_);
  survey(*tree_.root);
}

void Subject::survey(const Syntax& node) {
  nodes_.push_back(&node);
  if (const engine::Variable* variable = of(node).bound) bindings_[variable].push_back(&node);
  for (std::size_t index = 0; index < node.links.size(); ++index) {
    if (of(*node.children[index + 1]).is_applied)
      left_of_[node.children[index + 1]] = index == 0 ? node.children[0] : nullptr;
  }
  if (node.kind == SyntaxKind::Path && node.children.size() > 1 && engine::is_bare_step(*node.children[0])) {
    left_of_[node.children[1]] = node.children[0];
  }
  for (const engine::Part& part : analysis_.parts_of(node)) survey(*part.node);
}

std::span<const Syntax* const> Subject::bindings_of(const engine::Variable& variable) const {
  const auto found = bindings_.find(&variable);
  return found != bindings_.end() ? found->second : std::span<const Syntax* const>();
}

const Syntax* Subject::step_towards_source(const Syntax& node, unsigned& steps_left) const {
  if (!is_bare(node)) return nullptr;
  if (node.kind == SyntaxKind::Block || node.kind == SyntaxKind::Bind) {
    return node.children.empty() ? nullptr : node.children.back();
  }
  if (node.kind == SyntaxKind::Path) {
    if (!is_member_path(node)) return nullptr;
    const Syntax& object = source_of(*node.children[0], steps_left);
    return is_literal_object(object) ? member_of(object, node.children[1]->text) : nullptr;
  }
  const engine::Reference* reference = node.kind == SyntaxKind::Variable ? of(node).reference : nullptr;
  if (reference == nullptr || analysis_.by_name || !reference->is_certain || reference->candidates.size() != 1) {
    return nullptr;
  }
  const engine::Variable& variable = *reference->candidates[0];
  return variable.bindings == 1 && !variable.argument ? bindings_of(variable)[0]->children[0] : nullptr;
}

const Syntax& Subject::source_of(const Syntax& node, unsigned& steps_left) const {
  if (steps_left == 0) return node;
  const Syntax* nearer = step_towards_source(node, --steps_left);
  return nearer != nullptr ? source_of(*nearer, steps_left) : node;
}

const Syntax& Subject::source_of(const Syntax& node) const {
  unsigned steps_left = most_steps_to_source;
  return source_of(node, steps_left);
}

const Syntax* Subject::object_called_on(const Syntax& call) const {
  const auto left = left_of_.find(&call);
  if (left == left_of_.end() || of(call).is_applied || lone_name(*call.children[0]) == nullptr) return nullptr;
  const Syntax& object = source_of(*left->second);
  return is_literal_object(object) ? &object : nullptr;
}

const Syntax& Subject::callee_of(const Syntax& call) const {
  const Syntax* object = object_called_on(call);
  const Syntax* member = object != nullptr ? member_of(*object, lone_name(*call.children[0])->text) : nullptr;
  return source_of(member != nullptr ? *member : *call.children[0]);
}

const engine::BuiltinFunction* Subject::builtin_called_by(const Syntax& call) const {
  if (call.kind != SyntaxKind::Call) return nullptr;
  const Syntax& callee = *call.children[0];
  const engine::Reference* name =
      callee.kind == SyntaxKind::Variable && is_bare(callee) ? of(callee).reference : nullptr;
  return name != nullptr && name->candidates.empty() ? name->builtin : nullptr;
}

bool Subject::calls(const Syntax& node, std::string_view builtin) const {
  const engine::BuiltinFunction* called = builtin_called_by(node);
  return called != nullptr && called->row.name == builtin;
}

std::vector<const Syntax*> Subject::arguments_of(const Syntax& call) const {
  std::vector<const Syntax*> arguments;
  if (of(call).is_applied) arguments.push_back(left_of_.at(&call));
  arguments.insert(arguments.end(), call.children.begin() + 1, call.children.end());
  return arguments;
}

std::string_view Subject::text(const Place& span) const {
  const std::string_view source = span.file == 0 ? expression_.source() : settings_.imports[span.file - 1].source;
  return source.substr(span.begin, span.end - span.begin);
}

std::string Subject::quoted(const Place& span) const {
  constexpr std::size_t longest = 60;
  std::string line;
  for (const char byte : text(span)) {
    const bool is_blank = engine::is_one_of(byte, " \t\r\n");
    if (!is_blank || !line.ends_with(' ')) line += is_blank ? ' ' : byte;
    if (line.size() > longest) break;
  }
  return line.starts_with('`') && line.ends_with('`') ? line : "`" + cut_short(line, longest) + "`";
}

std::string Subject::file_of(const Place& span) const {
  return span.file == 0 ? "" : settings_.imports[span.file - 1].file;
}

Finding Subject::finding(const char* code, const Place& span, std::string message, std::string hint) const {
  return {code, std::move(message), std::move(hint), file_of(span), {span.begin, span.end}};
}

void sort_findings(std::vector<Finding>& findings) {
  const auto key = [](const Finding& finding) { return std::tie(finding.file, finding.span.begin); };
  std::stable_sort(findings.begin(), findings.end(),
                   [&](const Finding& left, const Finding& right) { return key(left) < key(right); });
}

const Syntax* lone_name(const Syntax& node) {
  const bool is_lone = node.kind == SyntaxKind::Path && is_bare(node) && node.children.size() == 1 &&
                       node.children[0]->kind == SyntaxKind::Name && engine::is_bare_step(*node.children[0]);
  return is_lone ? node.children[0] : nullptr;
}

bool is_member_path(const Syntax& node) {
  return node.kind == SyntaxKind::Path && is_bare(node) && node.children.size() == 2 &&
         node.children[1]->kind == SyntaxKind::Name && engine::is_bare_step(*node.children[0]) &&
         engine::is_bare_step(*node.children[1]);
}

bool is_literal_object(const Syntax& node) {
  return node.kind == SyntaxKind::Object && is_bare(node) && engine::has_literal_keys(node);
}

const Syntax* member_of(const Syntax& object, std::string_view key) {
  for (std::size_t index = 0; index < object.children.size(); index += 2) {
    if (object.children[index]->text == key) return object.children[index + 1];
  }
  return nullptr;
}

std::string cut_short(std::string_view text, std::size_t size) {
  if (text.size() <= size) return std::string(text);
  while (size > 0 && engine::is_continuation(text[size])) --size;
  return std::string(text.substr(0, size)) + "…";
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

std::string listed(const std::vector<std::string>& words, std::string_view conjunction) {
  std::string text;
  for (std::size_t index = 0; index < words.size(); ++index) {
    if (index > 0) text += index + 1 < words.size() ? ", " : " " + std::string(conjunction) + " ";
    text += words[index];
  }
  return text;
}

}  // namespace jsonata::tools
