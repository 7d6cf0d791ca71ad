// What an expression is compiled for.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "engine/eval/calls/function_table.hpp"
#include "engine/value/optimisation.hpp"

namespace jsonata::engine {

/// What the compiler may assume of the host's bindings.
enum class Host {
  Data,       ///< None is a function, and none has the name of a built-in.
  Functions,  ///< None has the name of a built-in.
  Anything,
};

/// See `imports.hpp`.
struct ImportedFile {
  std::string name;
  std::string source;
  std::string file;
};

class Probes;

struct Settings {
  const FunctionTable& (*functions)() = nullptr;
  bool extensions = true;
  Optimisations optimisations{~0U};
  Host host = Host::Data;
  /// For `$eval`: the program runs in its caller's scope, and its constants are counted values of that evaluation.
  bool is_nested = false;
  std::uint64_t first_site = 0;  ///< The first number that it may give to a `Site`.
  std::vector<ImportedFile> imports{};
  std::shared_ptr<Probes> probes{};

  bool has(Optimisation optimisation) const { return optimisations.has(optimisation); }
};

}  // namespace jsonata::engine
