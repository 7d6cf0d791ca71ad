#include "engine/regex/re2_engine.hpp"

#include <re2/re2.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "engine/regex/re2_syntax.hpp"
#include "engine/value/budget.hpp"
#include "engine/value/error.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata::engine::regex {
namespace {

/// For the program and its lazily built automata together.
constexpr std::int64_t max_memory = std::int64_t{2} << 20;

/// In the units of `spend`.
constexpr std::size_t max_uninterrupted_work = 6'000'000;

RE2::Options options(bool capturing) {
  RE2::Options chosen;
  chosen.set_log_errors(false);
  chosen.set_max_mem(max_memory);
  chosen.set_never_capture(!capturing);
  return chosen;
}

}  // namespace

Re2Engine::Re2Engine(std::string_view source, GroupMap groups)
    : program_(std::make_unique<RE2>(re2::StringPiece(source.data(), source.size()), options(groups.size() > 1))),
      groups_(std::move(groups)) {
  check_deadline();
}

Re2Engine::~Re2Engine() = default;

std::unique_ptr<Re2Engine> Re2Engine::compile(const Pattern& pattern) {
  std::optional<Translation> translation = translate_for_re2(pattern);
  if (!translation) return nullptr;
  auto engine = std::make_unique<Re2Engine>(translation->text, std::move(translation->groups));
  // RE2 refuses counts that multiply to more than 1,000, and programs past its memory.
  if (!engine->program_->ok()) return nullptr;
  return engine;
}

std::unique_ptr<Re2Engine> Re2Engine::compile_native(std::string_view source) {
  if (!is_small_re2_pattern(source)) fail_too_big();
  auto engine = std::make_unique<Re2Engine>(source, GroupMap());
  const RE2& program = *engine->program_;
  if (program.error_code() == RE2::ErrorPatternTooLarge) fail_too_big();
  if (!program.ok()) {
    // The rest of RE2's message quotes the pattern, and may cut a character in two.
    fail("X1004", "the RE2 pattern is malformed: " + program.error().substr(0, program.error().find(':')));
  }
  return engine;
}

/// At worst RE2 visits each instruction at each byte, and copies the captures as it goes.
std::size_t Re2Engine::worst_case_work(std::size_t bytes, std::size_t capture_count) const {
  const std::size_t copying = capture_count > 1 ? groups_.size() / 16 : 0;
  return bytes * static_cast<std::size_t>(program_->ProgramSize()) * (1 + copying);
}

bool Re2Engine::may_overrun_deadline(std::size_t bytes, std::size_t capture_count) const {
  return worst_case_work(bytes, capture_count) > max_uninterrupted_work && is_deadline_in_force();
}

bool Re2Engine::search(std::string_view subject, std::size_t from, std::span<Capture> captures) const {
  spend(worst_case_work(subject.size() - from, captures.size()));
  // RE2 reports a group that did not match by a null address, which an empty subject must therefore not have.
  const re2::StringPiece text(subject.empty() ? "" : subject.data(), subject.size());
  // Even a plain test needs the match's place: RE2 tries every byte, so `\B` can match inside a character.
  std::vector<re2::StringPiece> found(captures.size() > 1 ? groups_.size() : 1);
  const auto begin_of = [&](re2::StringPiece piece) { return static_cast<std::size_t>(piece.data() - text.data()); };
  while (true) {
    if (!program_->Match(text, from, text.size(), RE2::UNANCHORED, found.data(), static_cast<int>(found.size()))) {
      return false;
    }
    from = begin_of(found.front());
    if (from == subject.size() || !is_continuation(subject[from])) break;
    ++from;
    spend(worst_case_work(subject.size() - from, captures.size()));
  }
  if (captures.empty()) return true;
  std::fill(captures.begin(), captures.end(), Capture{});
  for (std::size_t index = 0; index < found.size(); ++index) {
    if (found[index].data() == nullptr) continue;
    const std::size_t begin = begin_of(found[index]);
    groups_.record(index, {begin, begin + found[index].size()}, captures);
  }
  return true;
}

}  // namespace jsonata::engine::regex
