// Symbols that only programs compiled against an earlier release refer to.
#include <cstring>
#include <jsonata/expression.hpp>

namespace jsonata {

/// Up to 1.1, `CompileOptions` ended after `extensions`.
JSONATA_API Expression compile(std::string_view source, const CompileOptions& options) {
  bool extensions = true;
  std::memcpy(&extensions, static_cast<const void*>(&options), sizeof extensions);
  return v1_2::compile(source, {.extensions = extensions});
}

}  // namespace jsonata
