// Each family of functions is one file, which gives its rows of the table.
#pragma once

#include <span>

#include "engine/eval/calls/function_table.hpp"

namespace jsonata::engine {

using Family = std::span<const Builtin>;

Family aggregate_functions();
Family array_functions();
Family byte_functions();
Family data_functions();
Family date_functions();
Family encoding_functions();
Family eval_functions();
Family format_functions();
Family higher_order_functions();
Family interpolation_functions();
Family literal_functions();
Family logic_functions();
Family number_functions();
Family object_functions();
Family pattern_functions();
Family regex_functions();
Family row_functions();
Family string_form_functions();
Family string_functions();
Family string_piece_functions();
Family string_position_functions();

}  // namespace jsonata::engine
