// The one exception type of the library.
#pragma once

#include <jsonata/export.h>

#include <cstddef>
#include <exception>
#include <memory>
#include <optional>
#include <string>

namespace jsonata {

/// A failure to compile, to read JSON or to evaluate. Immutable, so any thread may read it. The references that it
/// gives live as long as it does.
class JSONATA_API Error : public std::exception {
 public:
  /// A run of bytes in the expression.
  struct Span {
    std::size_t begin = 0;
    std::size_t end = 0;
  };

  /// An error with a code of your own, for a host function to throw.
  Error(std::string code, std::string message);

  /// Such as "T2001". Codes that start with X are this library's; the others are the reference's.
  const std::string& code() const noexcept;
  /// What was expected and what was found. It may quote data; its wording may change between releases.
  const std::string& message() const noexcept;
  /// How to put it right, or empty.
  const std::string& hint() const noexcept;
  /// The token that the reference blames, if it blames one.
  const std::optional<std::string>& token() const noexcept;
  /// The position that the reference reports, if it reports one: UTF-16 units up to the end of a token. For a
  /// failure inside a function, that is the call.
  std::optional<std::size_t> position() const noexcept;
  /// The token of the expression at which the failure arose: the one to underline.
  std::optional<Span> span() const noexcept;
  /// The `Import::file` in which the failure arose, and which `span` and `position` are then in. Empty for the main
  /// expression.
  const std::string& file() const noexcept;
  /// For input that cannot be read: the offset of the byte at fault in the text that was given.
  std::optional<std::size_t> input_offset() const noexcept;
  /// For an argument that does not fit a signature, or a negative limit: which one, counting from 1.
  std::optional<std::size_t> argument() const noexcept;
  /// That argument as JSON text, if it is a short string, a number, a boolean or null. Otherwise empty.
  const std::string& argument_json() const noexcept;
  /// The code and the message.
  const char* what() const noexcept override;

 private:
  friend struct Bridge;
  struct Details;
  explicit Error(std::shared_ptr<const Details> details) noexcept;

  std::shared_ptr<const Details> details_;
};

}  // namespace jsonata
