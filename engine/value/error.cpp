#include "engine/value/error.hpp"

namespace jsonata::engine {

void fail(const char* code, std::string message) { throw Error(code, std::move(message)); }

}  // namespace jsonata::engine
