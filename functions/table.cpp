#include "functions/table.hpp"

#include "functions/families.hpp"

namespace jsonata::engine {

const FunctionTable& function_table() {
  static const auto* const table = new FunctionTable{
      aggregate_functions(),     //
      array_functions(),         //
      higher_order_functions(),  //
      logic_functions(),         //
      object_functions(),        //
  };
  return *table;
}

}  // namespace jsonata::engine
