// The C++ interface of jsonata-cpp.
//
//   const auto total = jsonata::compile("$sum(lines.(price * quantity))");
//   const std::optional<std::string> json = total.transform(R"({"lines": [{"price": 2, "quantity": 3}]})");
#pragma once

#include <jsonata/error.hpp>
#include <jsonata/expression.hpp>
#include <jsonata/stream.hpp>
#include <jsonata/value.hpp>
