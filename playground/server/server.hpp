// The HTTP server, on the loopback interface only.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "server/session.hpp"

namespace jsonata::playground {

/// Gives the page's address to `announce` once it can be opened, and serves until the process ends. A `port` of zero
/// is any that is free. Throws X4002.
void serve(Session& session, std::uint16_t port, const std::function<void(const std::string&)>& announce);

}  // namespace jsonata::playground
