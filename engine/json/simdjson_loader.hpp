// Gets hold of simdjson, which may be absent, may be in the process in another version, and may be gone again.
//
// Distributions ship it only as a shared library. That is opened at first use, not linked, for three reasons:
//
// - Loading it, with the shared C++ runtime that it needs, would be a third of the command's start-up.
// - Without it the engine still works, with its scalar reader.
// - Its symbols have no version. A linked call would reach the copy of whichever version the host exports, as Node.js
//   does, whose classes have another layout.
//
// So the engine calls nothing of simdjson by name, only virtual functions of the parser that it gets here.
#pragma once

#include <simdjson.h>

#include <cstddef>
#include <memory>

#ifdef SIMDJSON_SONAME
// In some versions, and without optimisation, the header alone emits functions that refer to these. We call none of
// them. The build still offers the library to the linker, which takes it only if there is some other such reference.
asm(".weak _ZN8simdjson8internal10from_charsEPKc\n"
    ".weak _ZN8simdjson8internal10from_charsEPKcS2_\n"
    ".weak _ZN8simdjson8internal8to_charsEPcPKcd\n"
    ".weak _ZN8simdjson8internal11error_codesE");
#endif

namespace jsonata::engine {

using SimdjsonParser = simdjson::internal::dom_parser_implementation;

/// Loads it, if this is the first call.
bool is_simdjson_usable();

/// A parser for up to `capacity` bytes, or null if simdjson is not usable or there is no memory.
std::unique_ptr<SimdjsonParser> make_simdjson_parser(std::size_t capacity);

}  // namespace jsonata::engine
