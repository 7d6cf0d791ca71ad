// The C++ interface of jsonata-cpp.
//
//   const auto total = jsonata::compile("$sum(lines.(price * quantity))");
//   const std::optional<std::string> json = total.transform(R"({"lines": [{"price": 2, "quantity": 3}]})");
#pragma once

#if __cplusplus < 202002L
#error "jsonata-cpp needs C++20 (-std=c++20); its C interface, <jsonata/jsonata.h>, does not"
#endif

#include <jsonata/builder.hpp>
#include <jsonata/error.hpp>
#include <jsonata/expression.hpp>
#include <jsonata/feed.hpp>
#include <jsonata/function.hpp>
#include <jsonata/heartbeat.hpp>
#include <jsonata/host.hpp>
#include <jsonata/reach.hpp>
#include <jsonata/stack_budget.hpp>
#include <jsonata/stream.hpp>
#include <jsonata/value.hpp>
#include <jsonata/view.hpp>
