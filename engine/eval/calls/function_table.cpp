#include "engine/eval/calls/function_table.hpp"

#include <stdexcept>

#include "engine/value/bytes.hpp"

namespace jsonata::engine {

BuiltinFunction::BuiltinFunction(const Builtin& table_row, std::size_t position)
    : Function(FunctionKind::Builtin, table_row.arity),
      row(table_row),
      index(position),
      contract(parse_signature(row.signature), std::string("$").append(row.name), true) {}

FunctionTable::FunctionTable(std::initializer_list<std::span<const Builtin>> families) {
  for (const std::span<const Builtin> family : families) {
    for (const Builtin& row : family) functions_.emplace_back(row, functions_.size());
  }
  if (functions_.size() > max_size) throw std::logic_error("FunctionTable::max_size is too small");
}

const BuiltinFunction* FunctionTable::find(std::string_view name) const {
  for (const BuiltinFunction& function : functions_) {
    if (same_text(function.row.name, name)) return &function;
  }
  return nullptr;
}

}  // namespace jsonata::engine
