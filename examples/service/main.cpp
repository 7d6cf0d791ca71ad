// A mapping service: `POST /NAME` runs FOLDER/NAME.jsonata on the JSON body.
//
// Each mapping is compiled once and shared by all threads. Each request has its own limits, so a runaway mapping
// costs one thread one second and harms no other request.
#include <httplib.h>

#include <charconv>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <jsonata/jsonata.hpp>

namespace {

using jsonata::Value;
using Mappings = std::map<std::string, jsonata::Expression>;

constexpr std::size_t max_body = 1 << 20;
constexpr jsonata::Limits limits{.timeout = std::chrono::seconds(1), .max_memory = 64 << 20};

Mappings load(const std::filesystem::path& folder) {
  Mappings mappings;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::filesystem::path& path = entry.path();
    if (path.extension() != ".jsonata") continue;
    try {
      std::ifstream file(path);
      if (!file) throw std::runtime_error("cannot be read");
      const std::string source(std::istreambuf_iterator<char>(file), {});
      mappings.emplace(("/" / path.stem()).string(), jsonata::compile(source));
    } catch (const std::exception& error) {
      throw std::runtime_error(path.string() + ": " + error.what());
    }
  }
  return mappings;
}

void refuse(httplib::Response& response, int status, const std::string& code, const std::string& message,
            std::optional<std::size_t> position = {}) {
  const Value error =
      Value::object({{"code", code}, {"message", message}, {"position", position ? *position : Value()}});
  response.status = status;
  response.set_content(Value::object({{"error", error}}).to_json(), "application/json");
}

void answer(const Mappings& mappings, const httplib::Request& request, httplib::Response& response,
            const httplib::ContentReader& read) {
  if (request.is_multipart_form_data()) return refuse(response, 415, "not_json", "send the JSON as the whole body");

  // The server's own limit sees only Content-Length, and so misses chunked and compressed bodies.
  std::string body;
  const bool complete =
      read([&](const char* data, std::size_t size) { return body.append(data, size).size() <= max_body; });
  if (body.size() > max_body || response.status == 413)
    return refuse(response, 413, "too_large", "the body is too large");
  if (response.status == 415) return refuse(response, 415, "not_json", "this server cannot unpack the body");
  if (!complete) return refuse(response, 400, "incomplete", "the body could not be read");

  const auto mapping = mappings.find(request.path);
  if (mapping == mappings.end()) return refuse(response, 404, "not_found", "there is no mapping of that name");
  try {
    const std::optional<std::string> result = mapping->second.transform(body, {.limits = limits});
    response.status = result ? 200 : 204;
    if (result) response.set_content(*result, "application/json");
  } catch (const jsonata::Error& error) {
    refuse(response, error.input_offset() ? 400 : 422, error.code(), error.message(), error.position());
  }
}

// HTTP has ranges only for GET, but the server would cut any answer to them. Its request is not really constant.
void ignore_ranges(const httplib::Request& request) { const_cast<httplib::Request&>(request).ranges.clear(); }

// The server refuses some requests itself, and gives those answers no body.
void explain_refusal(const httplib::Request& request, httplib::Response& response) {
  if (!response.body.empty()) return;
  ignore_ranges(request);
  if (response.status == 413) return refuse(response, 413, "too_large", "the body is too large");
  refuse(response, response.status, "refused", "the server could not process the request");
}

void serve(const Mappings& mappings, const std::string& host, int port) {
  using Routing = httplib::Server::HandlerResponse;
  httplib::Server server;
  server.set_payload_max_length(max_body);
  // An idle connection would hold a thread, and the rest of a refused body would be read as a request.
  server.set_keep_alive_max_count(1);
  // By default a second server could share the port, and take half of the requests.
  server.set_socket_options([](int socket) {
    const int yes = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  });
  server.set_error_handler(httplib::Server::Handler(explain_refusal));
  server.set_pre_routing_handler([](const httplib::Request& request, httplib::Response& response) {
    ignore_ranges(request);
    if (request.method == "POST") return Routing::Unhandled;
    response.set_header("Allow", "POST");
    refuse(response, 405, "not_post", "use POST");
    return Routing::Handled;
  });
  server.Post(R"([\s\S]*)", [&](const httplib::Request& request, httplib::Response& response,
                                const httplib::ContentReader& read) { answer(mappings, request, response, read); });

  const int bound = port == 0 ? server.bind_to_any_port(host) : server.bind_to_port(host, port) ? port : -1;
  if (bound < 0) throw std::runtime_error("cannot listen on " + host + ":" + std::to_string(port));
  std::cout << "listening on http://" << host << ':' << bound << '\n' << std::flush;
  server.listen_after_bind();
}

int port_number(std::string_view text) {
  std::uint16_t port = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), port);
  if (failure != std::errc() || end != text.data() + text.size())
    throw std::runtime_error("the port must be 0 to 65535");
  return port;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 2 || argc > 4) throw std::runtime_error("usage: mapping-service FOLDER [PORT [HOST]]");
  serve(load(argv[1]), argc > 3 ? argv[3] : "127.0.0.1", argc > 2 ? port_number(argv[2]) : 8080);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
