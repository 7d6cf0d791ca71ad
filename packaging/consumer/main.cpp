// A program of someone else's: it runs a mapping, and catches an error from the library.
#include <iostream>
#include <jsonata/jsonata.hpp>

int main() try {
  const jsonata::Options options{.bindings = {{"twice", jsonata::function([](double number) { return 2 * number; })}}};
  const auto mapping = jsonata::compile(R"($uppercase($replace(name, /\s+/, "-")) & " " & $twice($sum(prices)))");
  std::cout << mapping.transform(R"({"name": "café  noir", "prices": [2, 3]})", options).value_or("missing") << '\n';
  jsonata::compile("1 +");
} catch (const jsonata::Error& error) {
  std::cout << error.code() << '\n';
}
