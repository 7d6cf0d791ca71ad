#include "server/access.hpp"

#include <sys/random.h>

#include <array>
#include <jsonata/error.hpp>

namespace jsonata::playground {
namespace {

std::string random_token() {
  std::array<unsigned char, 16> bytes{};
  if (getentropy(bytes.data(), bytes.size()) != 0) throw Error("X4002", "cannot get random bytes for the token");
  constexpr std::string_view digits = "0123456789abcdef";
  std::string token;
  for (const unsigned byte : bytes) token += {digits[byte / 16], digits[byte % 16]};
  return token;
}

/// Its time does not tell how much of the secret was right.
bool starts_with_secret(std::string_view text, std::string_view secret) {
  if (text.size() < secret.size()) return false;
  int difference = 0;
  for (std::size_t index = 0; index < secret.size(); ++index) difference |= text[index] ^ secret[index];
  return difference == 0;
}

}  // namespace

Access::Access(int port) : port_(port == 80 ? "" : ":" + std::to_string(port)), prefix_("/" + random_token()) {}

std::string Access::address() const { return "http://127.0.0.1" + port_ + prefix_ + "/"; }

std::optional<std::string_view> Access::admit(std::string_view path, std::string_view host,
                                              const std::optional<std::string>& origin) const {
  if (host != "127.0.0.1" + port_ && host != "localhost" + port_) return std::nullopt;
  if (origin && *origin != "http://" + std::string(host)) return std::nullopt;
  if (!starts_with_secret(path, prefix_)) return std::nullopt;
  const std::string_view rest = path.substr(prefix_.size());
  return rest.empty() || rest.front() == '/' ? std::optional(rest) : std::nullopt;
}

}  // namespace jsonata::playground
