#include "engine/eval/calls/function_table.hpp"

#include <stdexcept>

#include "engine/value/field_name.hpp"

namespace jsonata::engine {
namespace {

static_assert(2 * FunctionTable::max_size == 256, "a slot is a byte, which wraps around");
std::uint8_t first_slot_for(std::string_view name) { return static_cast<std::uint8_t>(KeyEnds(name).quick_hash()); }

}  // namespace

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
  for (const BuiltinFunction& function : functions_) {
    std::uint8_t slot = first_slot_for(function.row.name);
    while (by_name_[slot] != nullptr) ++slot;
    by_name_[slot] = &function;
  }
}

const BuiltinFunction* FunctionTable::find(std::string_view name) const {
  for (std::uint8_t slot = first_slot_for(name); by_name_[slot] != nullptr; ++slot) {
    if (same_text(by_name_[slot]->row.name, name)) return by_name_[slot];
  }
  return nullptr;
}

}  // namespace jsonata::engine
