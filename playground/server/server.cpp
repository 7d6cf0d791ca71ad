#include "server/server.hpp"

#include <httplib.h>

#include <optional>
#include <string_view>

#include "server/access.hpp"
#include "server/deep_stack.hpp"
#include "server/page.hpp"

namespace jsonata::playground {
namespace {

constexpr std::size_t largest_request = std::size_t{256} << 20;

/// The browser may load only our own files, and send nothing anywhere else. CodeMirror writes `<style>` elements.
constexpr const char* content_policy =
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; connect-src 'self'; img-src data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

void send(httplib::Response& response, int status, std::string_view body, const char* type) {
  response.status = status;
  response.set_content(body.data(), body.size(), type);
}

void refuse(httplib::Response& response, int status, const std::string& reason) {
  send(response, status, reason + "\n", "text/plain; charset=utf-8");
}

std::optional<std::string_view> route_of(const Access& access, const httplib::Request& request) {
  const auto origin = request.has_header("Origin") ? std::optional(request.get_header_value("Origin")) : std::nullopt;
  return access.admit(request.path, request.get_header_value("Host"), origin);
}

void answer_get(const Session& session, const Access& access, std::string_view route, httplib::Response& response) {
  if (route.empty()) return response.set_redirect(access.address());
  if (route == "/") return send(response, 200, page_html, "text/html; charset=utf-8");
  if (route == "/page.js") return send(response, 200, page_script, "text/javascript; charset=utf-8");
  if (route == "/page.css") return send(response, 200, page_style, "text/css; charset=utf-8");
  if (route == "/opening") return send(response, 200, session.opening().to_json(), "application/json");
  refuse(response, 404, "The playground has no such page.");
}

void answer_post(Session& session, std::string_view route, const std::string& body, httplib::Response& response) try {
  const std::string reply = on_deep_stack([&] {
    if (route == "/evaluate") return session.evaluate(Value::parse(body)).to_json();
    if (route == "/explain") return session.explain(Value::parse(body)).to_json();
    if (route == "/format") return Session::format(Value::parse(body)).to_json();
    return std::string();
  });
  if (reply.empty()) return refuse(response, 404, "The playground has no such page.");
  send(response, 200, reply, "application/json");
} catch (const Error& error) {
  refuse(response, 400, error.what());
} catch (const std::exception& error) {
  refuse(response, 500, error.what());
}

/// Compressing a reply takes far longer than sending it within one machine, and no reply is worth cutting into ranges.
/// The server has no setting for either, but its request is not really constant.
void ask_for_plain_reply(const httplib::Request& request) {
  auto& changed = const_cast<httplib::Request&>(request);
  changed.headers.erase("Accept-Encoding");
  changed.ranges.clear();
}

void configure(httplib::Server& server) {
  server.set_payload_max_length(largest_request);
  server.set_tcp_nodelay(true);
  // Otherwise the unread body of a refused request would be taken for the next request.
  server.set_keep_alive_max_count(1);
  // The default, SO_REUSEPORT, would let another process listen on the same port and be sent the token.
  server.set_socket_options([](int socket) {
    const int reuse = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &reuse, sizeof reuse);
  });
  server.set_default_headers({{"Content-Security-Policy", content_policy},
                              {"Cache-Control", "no-store"},
                              {"Cross-Origin-Resource-Policy", "same-origin"},
                              {"Referrer-Policy", "same-origin"},
                              {"X-Content-Type-Options", "nosniff"}});
}

}  // namespace

void serve(Session& session, std::uint16_t port, const std::function<void(const std::string&)>& announce) {
  using Routing = httplib::Server::HandlerResponse;
  constexpr const char* host = "127.0.0.1";
  httplib::Server server;
  configure(server);
  const int bound = port == 0 ? server.bind_to_any_port(host) : server.bind_to_port(host, port) ? port : -1;
  if (bound < 0) throw Error("X4002", "cannot listen on port " + std::to_string(port) + ": it is in use, or reserved");
  const Access access(bound);

  // This comes before a request's body is read.
  server.set_pre_routing_handler([&](const httplib::Request& request, httplib::Response& response) {
    ask_for_plain_reply(request);
    const std::optional<std::string_view> route = route_of(access, request);
    if (!route) {
      refuse(response, 403, "Open the whole address that jsonata-playground printed. It is new at each start.");
    } else if (request.method == "GET" || request.method == "HEAD") {
      answer_get(session, access, *route, response);
    } else if (request.method != "POST") {
      response.set_header("Allow", "GET, HEAD, POST");
      refuse(response, 405, "The playground takes only GET, HEAD and POST.");
    } else {
      return Routing::Unhandled;
    }
    return Routing::Handled;
  });
  server.Post(".*", [&](const httplib::Request& request, httplib::Response& response) {
    answer_post(session, route_of(access, request).value(), request.body, response);
  });

  announce(access.address());
  if (!server.listen_after_bind()) throw Error("X4002", "cannot accept connections any longer");
}

}  // namespace jsonata::playground
