#include "functions/table.hpp"

#include "functions/families.hpp"

namespace jsonata::engine {

const FunctionTable& function_table() {
  static const auto* const table = new FunctionTable{
      aggregate_functions(),        //
      array_functions(),            //
      byte_functions(),             //
      data_functions(),             //
      date_functions(),             //
      encoding_functions(),         //
      eval_functions(),             //
      format_functions(),           //
      higher_order_functions(),     //
      interpolation_functions(),    //
      literal_functions(),          //
      logic_functions(),            //
      number_functions(),           //
      object_functions(),           //
      pattern_functions(),          //
      regex_functions(),            //
      row_functions(),              //
      string_form_functions(),      //
      string_functions(),           //
      string_piece_functions(),     //
      string_position_functions(),  //
  };
  return *table;
}

}  // namespace jsonata::engine
