// Lets `./dev bench checks` build an engine that enforces no limit, to measure what the limits cost. Such an engine
// can be crashed or hung by any expression, and has no other use.
#pragma once

namespace jsonata::engine {

#ifdef JSONATA_UNCHECKED
inline constexpr bool checks_limits = false;
#else
inline constexpr bool checks_limits = true;
#endif

}  // namespace jsonata::engine
