#include <jsonata/error.hpp>

#include "api/bridge.hpp"

namespace jsonata {

struct Error::Details {
  explicit Details(engine::Error cause) : error(std::move(cause)), summary(error.code + ": " + error.message) {}

  engine::Error error;
  std::string summary;
};

Error::Error(std::string code, std::string message)
    : details_(std::make_shared<const Details>(engine::Error(std::move(code), std::move(message)))) {}
Error::Error(std::shared_ptr<const Details> details) noexcept : details_(std::move(details)) {}

const std::string& Error::code() const noexcept { return details_->error.code; }
const std::string& Error::message() const noexcept { return details_->error.message; }
const std::string& Error::hint() const noexcept { return details_->error.hint; }
const std::optional<std::string>& Error::token() const noexcept { return details_->error.token; }
std::optional<std::size_t> Error::position() const noexcept { return details_->error.position; }
const std::string& Error::file() const noexcept { return details_->error.file; }
std::optional<std::size_t> Error::input_offset() const noexcept { return details_->error.input_offset; }
std::optional<std::size_t> Error::argument() const noexcept { return details_->error.argument; }
const std::string& Error::argument_json() const noexcept { return details_->error.argument_json; }
const char* Error::what() const noexcept { return details_->summary.c_str(); }

std::optional<Error::Span> Error::span() const noexcept {
  const std::optional<engine::Place>& origin = details_->error.origin;
  if (!origin) return {};
  return Span{origin->begin, origin->end};
}

Error Bridge::publish(const engine::Error& error) { return Error(std::make_shared<const Error::Details>(error)); }

Error Bridge::out_of_memory() { return {"X2003", "out of memory"}; }

engine::Error Bridge::unpublish(const Error& error) { return error.details_->error; }

}  // namespace jsonata
