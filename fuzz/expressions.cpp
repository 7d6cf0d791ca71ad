// The parser and the compiler. Input: an expression.
#include "api/testing.hpp"
#include "fuzz/target.hpp"

void jsonata::fuzz::run(std::string_view input) {
  const std::string optimised = outcome([&] {
    try {
      compile(input).ast();
    } catch (const Error& error) {
      const Error::Span span = error.span().value_or(Error::Span{});
      require(span.begin <= span.end && span.end <= input.size(), "an error is placed outside the expression");
      throw;
    }
    return "compiled";
  });
  require_same(optimised, outcome([&] {
                 testing::compile(input, {}, testing::no_optimisations);
                 return "compiled";
               }));
}
