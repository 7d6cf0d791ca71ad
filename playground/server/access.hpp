// Who may use the playground.
//
// Any user of this machine can connect to the port, and so can any site that is open in its browser. Only whoever saw
// the address knows the token. The checks of `Host` and `Origin` stop another site even if it learns the token, or
// makes its own name stand for 127.0.0.1.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace jsonata::playground {

class Access {
 public:
  /// Makes a new token. Throws X4002 if the system has no random bytes.
  explicit Access(int port);

  /// Such as "http://127.0.0.1:40123/TOKEN/".
  std::string address() const;
  /// What follows the token in the path of a request, such as "/page.js"; nothing if it is not allowed.
  std::optional<std::string_view> admit(std::string_view path, std::string_view host,
                                        const std::optional<std::string>& origin) const;

 private:
  std::string port_;    ///< As a browser writes it after a host's name.
  std::string prefix_;  ///< A slash and the token.
};

}  // namespace jsonata::playground
