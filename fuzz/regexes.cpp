// Regex translation, and the agreement of the engines behind it. Input: a pattern, flags, a subject.
#include <vector>

#include "engine/regex/regex.hpp"
#include "engine/value/budget.hpp"
#include "engine/value/error.hpp"
#include "engine/value/unicode.hpp"
#include "fuzz/target.hpp"

namespace jsonata::fuzz {
namespace {

bool is_text(std::string_view bytes) {
  return find_invalid_utf8(bytes, engine::Surrogates::AllowLone) == std::string_view::npos;
}

std::string first_match(const engine::Regex& regex, std::string_view subject) {
  std::vector<engine::Capture> captures(regex.group_count() + 1);
  const bool is_found = regex.search(subject, 0, captures);
  require(is_found == regex.search(subject, 0, {}), "asking for captures changes whether there is a match");
  if (!is_found) return "no match";
  for (const engine::Capture& capture : captures) {
    if (!capture.matched()) continue;
    require(capture.begin <= capture.end && capture.end <= subject.size() &&
                is_text(subject.substr(capture.begin, capture.end - capture.begin)),
            "a capture is not a run of the subject's characters");
  }
  return "a match from " + std::to_string(captures[0].begin) + " to " + std::to_string(captures[0].end);
}

template <typename Action>
void ignoring_refusals(Action action) {
  const engine::Deadline deadline{confined().limits.timeout,
                                  std::chrono::steady_clock::now() + confined().limits.timeout};
  const engine::DeadlineScope scope(&deadline);
  try {
    action();
  } catch (const engine::Error& error) {
    require(error.code == "X1004" || error.code == "X2005" || engine::is_limit(error), "refused with " + error.code);
  }
}

}  // namespace

void run(std::string_view input) {
  const auto parts = fields<3>(input);
  const std::string pattern(parts[0]);
  const std::string_view flags = parts[1];
  const std::string_view subject = parts[2];
  if (!is_text(input)) return;
  ignoring_refusals([&] { engine::Regex(pattern, engine::Regex::Re2Syntax{}).search(subject, 0, {}); });
  ignoring_refusals([&] {
    const std::string usual = first_match(engine::Regex(pattern, flags), subject);
    // How the Kelvin sign and the long s fold is unspecified.
    if (input.find("\u212A") != std::string_view::npos || input.find("\u017F") != std::string_view::npos) return;
    // An empty look-ahead changes nothing, but only the backtracking engine takes it.
    require_same(usual, first_match(engine::Regex("(?=)(?:" + pattern + ")", flags), subject));
  });
}

}  // namespace jsonata::fuzz
