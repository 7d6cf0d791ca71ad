// A part that depends only on one of the host's bindings is kept with that binding, for later evaluations to use.
// `compile/find_lasting_parts.hpp` has the precondition, and `lasting_work.hpp` says how it is kept.
//
//   Speeds up:  $lookup($rates{id: rate}, currency), for each record of a stream
//   Declines:   $lookup($rates[day = $$.day]{id: rate}, currency)
#pragma once

#include "engine/eval/shortcuts/lasting_work.hpp"
#include "engine/eval/shortcuts/moving.hpp"

namespace jsonata::engine {

const Node* make_lasting_part(NodeStore& store, Recipe recipe, const Node* binding, Movable part);

}  // namespace jsonata::engine
