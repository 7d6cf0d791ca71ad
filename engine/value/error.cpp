#include "engine/value/error.hpp"

namespace jsonata::engine {

bool is_limit(const Error& error) {
  const std::string& code = error.code;
  return code == "D1011" || code == "D1012" || code == "D2015" || code == "X2002" || code == "X2003" || code == "X2004";
}

void fail(const char* code, std::string message) { throw Error(code, std::move(message)); }

}  // namespace jsonata::engine
