// A walk that keeps its latest source and result. See `compile/remember_walks.hpp`.
#pragma once

#include "engine/eval/scope.hpp"

namespace jsonata::engine {

struct Memory {
  const Node* source = nullptr;  ///< Gives the one value that the walk depends on.
  Slot latest_source;
  Slot latest_result;
  bool repeats_for_array = false;  ///< If the context is an array, the walk is made for each item of it.
};

const Node* make_remembered(NodeStore& store, Memory memory, const Node* walk);

}  // namespace jsonata::engine
