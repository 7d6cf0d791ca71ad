// From a command's bytes to the library's values.
#pragma once

#include <jsonata/jsonata.hpp>
#include <memory>
#include <span>
#include <vector>

#include "bindings/node/native/protocol.hpp"

namespace jsonata::node {

/// What the numbers in a command refer to.
struct Referents {
  std::shared_ptr<const Host> host;
  std::span<const Value> documents;
  std::span<const Value> lambdas{};
};

Value read_value(CommandReader& reader, const Referents& referents);

/// The members of an object. Missing ones are kept, and a document stays itself, with the indexes that it has gained.
Bindings read_members(CommandReader& reader, const Referents& referents);

/// The limits and the bindings. Takes the input, `$`, out of the bindings.
Options read_options(CommandReader& reader, const Referents& referents, Value& input);

}  // namespace jsonata::node
