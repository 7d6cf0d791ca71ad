// With glibc, `pthread_exit` and `pthread_cancel` unwind the stack as an exception does, and a handler that swallows
// that exception ends the process. So `catch (...)` around the host's code must first let a `ThreadExit` pass.
#pragma once

#include <cxxabi.h>

#include <version>

namespace jsonata {

#ifdef __GLIBCXX__
using ThreadExit = abi::__forced_unwind;
#else
/// Never thrown: other C++ libraries have no name for that exception.
struct ThreadExit {};
#endif

}  // namespace jsonata
