// Signatures, parsed and then applied to arguments. Input: a signature, a JSON array of arguments.
#include <vector>

#include "fuzz/target.hpp"

void jsonata::fuzz::run(std::string_view input) {
  static const std::array calls{
      compile("$f()"),
      compile("$f($[0])"),
      compile("'context'.$f($$[0], $$[1])"),
      compile("$f($[0], $[1], $[2], $[3])"),
      compile("$f($string, $[0])"),
      compile("$map($, $f)"),
      compile("$f(?, $[1])($[0])"),
  };
  const auto parts = fields<2>(input);
  outcome([&] {
    const auto count = [](std::span<const Value> arguments) { return Value(arguments.size()); };
    Options options = confined();
    options.bindings["f"] = Value::function(count, parts[0]);
    const Value arguments = Value::parse(parts[1]);
    for (const Expression& call : calls) outcome([&] { return call.evaluate(arguments, options).to_json(); });
    const Expression lambda = compile("function($a, $b, $c)" + std::string(parts[0]) + "{[$a, $b, $c]}($[0], $[1])");
    return lambda.evaluate(arguments, options).to_json();
  });
}
