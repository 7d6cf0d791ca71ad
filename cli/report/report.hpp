// What the command has to say about a failure, before it is put into words or into JSON.
//
// The text in a report is raw: it may hold any bytes from the user's data. `Reporter` makes it harmless.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <jsonata/error.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cli/report/position.hpp"

namespace jsonata::cli {

enum class ExitStatus {
  Success = 0,
  FalseOrNull = 1,
  Findings = 1,
  UsageOrIo = 2,
  BadExpression = 3,
  NoResult = 4,
  Failed = 5
};

/// How much text on either side of a fault is enough for an excerpt.
inline constexpr std::size_t excerpt_context = 96;

/// Part of one line, with a place to underline.
struct Excerpt {
  /// Underlines bytes `begin` to `end` of `text`, which stand at `at` in the file or argument called `where`.
  Excerpt(std::string where, Position at, std::string_view text, std::size_t begin, std::size_t end);

  std::string name;
  Position position;
  std::string before;
  std::string marked;
  std::string after;
};

struct Report {
  Report(std::string error_code, std::string text) : code(std::move(error_code)), message(std::move(text)) {}
  explicit Report(const Error& error);

  std::string code;
  std::string message;
  std::optional<std::size_t> position;
  std::optional<std::string> token;
  std::optional<std::string> file;
  std::optional<std::uint64_t> line;
  std::optional<std::uint64_t> column;
  std::optional<std::uint64_t> document_line;  ///< Differs from `line` when a fault lies further into a document.
  std::optional<std::uint64_t> item;           ///< From 1, with --items.
  std::optional<std::pair<Position, Position>> skipped;  ///< The first and the last character.
  std::optional<Excerpt> excerpt;
  bool is_in_import = false;       ///< The excerpt is from an imported file.
  std::vector<std::string> notes;  ///< `file` and the lines in words, where the excerpt does not show them.
  std::vector<std::string> hints;
};

/// A failure that ends the command, or with --keep-going the work on one file.
struct Fatal : std::exception {
  Fatal(ExitStatus exit_status, Report description) : status(exit_status), report(std::move(description)) {}
  const char* what() const noexcept override { return report.message.c_str(); }

  ExitStatus status;
  Report report;
  bool ends_the_command = false;  ///< Even with --keep-going.
};

/// X4001: the command line is wrong.
Fatal usage_error(std::string message, std::string hint = "jsonata-cpp --help lists the options");

/// X4002: "cannot `action` `file`: `reason`".
Fatal io_error(std::string_view action, const std::string& file, std::string_view reason);
/// As above, with the reason that `errno` gives.
Fatal io_error(std::string_view action, const std::string& file);

}  // namespace jsonata::cli
