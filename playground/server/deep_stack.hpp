// A stack on which a recursive expression gets as far as it does in the command.
#pragma once

#include <functional>
#include <string>

namespace jsonata::playground {

/// Runs `task` on a new thread and waits for it. Gives what it gives, and throws what it throws.
std::string on_deep_stack(const std::function<std::string()>& task);

}  // namespace jsonata::playground
