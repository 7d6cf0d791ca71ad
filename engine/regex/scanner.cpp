#include "engine/regex/scanner.hpp"

#include <algorithm>

#include "engine/value/budget.hpp"
#include "engine/value/bytes.hpp"
#include "engine/value/threshold.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata::engine::regex {
namespace {

// A search may do the fixed amount of work, and more for each byte that it has reached. A unit is a step or a byte.
constexpr std::size_t fixed_work = threshold(1024, 8);
constexpr std::size_t work_per_byte = threshold(16, 2);

/// Long passes are cut into slices, between which the deadline is checked.
constexpr std::size_t slice_bytes = std::size_t{1} << 16;

}  // namespace

// The arrays of a search are written before they are read; clearing them would cost more than a short search.
class Scanner::Search {
 public:
  Search(const Scanner& scanner, std::string_view subject, std::size_t from, std::size_t capture_count)
      : scanner_(scanner), subject_(subject), from_(from), reached_(from), mark_count_(2 * capture_count) {
    std::fill_n(marks_.begin(), mark_count_, Capture::none);
  }

  Outcome run(std::size_t& start) {
    if (scanner_.anchored_ && (start > 0 || (!subject_.empty() && !scanner_.match_starts_[byte_at(0)]))) {
      return Outcome::NoMatch;
    }
    while (true) {
      start = skip_to_candidate(start);
      const Outcome outcome = attempt(start);
      if (outcome != Outcome::NoMatch || scanner_.anchored_ || start == subject_.size()) {
        spend(work_ / 4);
        return outcome;
      }
      const Class* opening = scanner_.opening_run_;
      start = std::max(start + 1, opening != nullptr ? end_of_run(*opening, unbounded, start) : 0);
    }
  }

  Capture capture(std::size_t group) const { return {marks_[2 * group], marks_[2 * group + 1]}; }

 private:
  /// What to do on failure: resume at `step` from each place between `place` and `floor`, or, with no step, put
  /// `place` back in the mark `floor`. With `look_floor`, `step` is a `Look` whose body has failed.
  struct Fallback {
    const Step* step;
    std::size_t place;
    std::size_t floor;
  };
  static constexpr std::size_t look_floor = SIZE_MAX;
  static constexpr std::size_t max_fallbacks = 256;

  unsigned char byte_at(std::size_t place) const { return static_cast<unsigned char>(subject_[place]); }

  std::size_t previous(std::size_t place) const {
    do --place;
    while (is_continuation(subject_[place]));
    return place;
  }

  /// Where `byte` is next, or `limit`.
  std::size_t find_byte(char byte, std::size_t place, std::size_t limit) const {
    return std::min(subject_.substr(0, limit).find(byte, place), limit);
  }

  std::size_t find_prefix(std::size_t place, std::size_t limit) const {
    const std::string& prefix = scanner_.prefix_;
    for (; place < limit; ++place) {
      if (subject_[place] != prefix[0]) place = find_byte(prefix[0], place, limit);
      if (place == limit || same_text(subject_.substr(place, prefix.size()), prefix)) break;
    }
    return place;
  }

  std::size_t skip_to_candidate(std::size_t place) const {
    while (true) {
      const std::size_t limit = std::min(subject_.size(), place + slice_bytes);
      const std::size_t first = place;
      if (scanner_.prefix_.empty()) {
        while (place < limit && !scanner_.match_starts_[byte_at(place)]) ++place;
      } else {
        place = find_prefix(place, limit);
      }
      spend_bytes(place - first);
      if (place < limit || place == subject_.size()) return place;
    }
  }

  /// Moves past the character at `place`, short of the subject's end, if it is a member.
  bool take(const Class& wanted, std::size_t& place) const {
    const unsigned char byte = byte_at(place);
    if (!wanted.starts[byte]) return false;
    if (byte <= ascii_range.last) [[likely]] {
      ++place;
      return true;
    }
    std::size_t after = place;
    if (!wanted.members->contains(next_code_point(subject_, after))) return false;
    place = after;
    return true;
  }

  bool take_exactly(const Class& wanted, std::uint32_t count, std::size_t& place) {
    for (; count > 0; --count, ++work_) {
      if (place == subject_.size() || !take(wanted, place)) return false;
    }
    return true;
  }

  std::size_t end_of_run(const Class& wanted, std::uint32_t most, std::size_t place) {
    const std::size_t first = place;
    while (true) {
      const std::size_t limit = std::min(subject_.size(), place + slice_bytes);
      if (most > INT32_MAX && wanted.only_other >= 0) {
        place = find_byte(static_cast<char>(wanted.only_other), place, limit);
      } else if (most > INT32_MAX) {  // No string is as long.
        do {
          while (place < limit && byte_at(place) <= ascii_range.last && wanted.starts[byte_at(place)]) ++place;
        } while (place < limit && take(wanted, place));
      } else {
        while (place < limit && most > 0 && take(wanted, place)) --most;
      }
      if (place < limit || place == subject_.size()) break;
      spend_bytes(slice_bytes);
    }
    work_ += place - first;
    return place;
  }

  bool is_before(const Class& wanted, std::size_t place) const {
    return place < subject_.size() && take(wanted, place);
  }
  bool is_after(const Class& wanted, std::size_t place) const {
    return place > 0 && is_before(wanted, previous(place));
  }

  bool step_back(std::uint32_t count, std::size_t& place) {
    for (; count > 0 && place > 0; --count, ++work_) place = previous(place);
    return count == 0;
  }

  /// Leaves a look-around whose body has matched, and gives the place where it began. The body's other ways are
  /// dropped; its marks stay, and can still be put back.
  std::size_t close_look(const Step* look, Fallback*& top) {
    Fallback* opening = top - 1;
    while (opening->step != look || opening->floor != look_floor) --opening;
    const std::size_t place = opening->place;
    top = std::remove_if(opening, top, [](const Fallback& fallback) { return fallback.step != nullptr; });
    return place;
  }

  bool is_worth_continuing(std::size_t place) {
    reached_ = std::max(reached_, place);
    if (work_ <= next_review_) [[likely]]
      return true;
    spend(work_ - next_review_ + fixed_work);
    next_review_ = work_ + fixed_work;
    return work_ < fixed_work + work_per_byte * (reached_ - from_);
  }

  /// Tries to match at `start`. A failed attempt leaves the marks as it found them.
  Outcome attempt(std::size_t start) {
    const Step* const steps = scanner_.steps_.data();
    const Class* const classes = scanner_.classes_.data();
    Fallback* top = fallbacks_.data();
    const Step* next = steps;
    std::size_t place = start;
    while (true) {
      if (top == fallbacks_.data() + max_fallbacks) return Outcome::Declined;
      const Step& step = *next++;
      ++work_;
      // A step that succeeds continues the loop; one that fails leaves the switch.
      switch (step.operation) {
        case Operation::Byte:
          if (place == subject_.size() || byte_at(place) != step.operand) break;
          for (++place;
               next->operation == Operation::Byte && place < subject_.size() && byte_at(place) == next->operand;
               ++next) {
            ++place;
            ++work_;
          }
          continue;
        case Operation::Characters:
          if (take_exactly(classes[step.operand], step.count, place)) continue;
          break;
        case Operation::Run: {
          const std::size_t floor = place;
          place = end_of_run(classes[step.operand], step.count, place);
          if (place > floor) *top++ = {next, previous(place), floor};
          continue;
        }
        case Operation::Skip:
        case Operation::FinalRun: place = end_of_run(classes[step.operand], step.count, place); continue;
        case Operation::TryNext: *top++ = {steps + step.operand, place, place}; continue;
        case Operation::TryOther:
          *top++ = {next, place, place};
          next = steps + step.operand;
          continue;
        case Operation::Jump: next = steps + step.operand; continue;
        case Operation::Mark:
          if (step.operand >= mark_count_) continue;
          *top++ = {nullptr, marks_[step.operand], step.operand};
          marks_[step.operand] = place;
          continue;
        case Operation::Look: *top++ = {&step, place, look_floor}; continue;
        case Operation::Back:
          if (step_back(step.count, place)) continue;
          break;
        case Operation::Seen:
          if (!is_worth_continuing(place)) return Outcome::Declined;
          place = close_look(steps + step.operand, top);
          if (!step.negated) continue;
          break;
        case Operation::WordBoundary:
          if ((is_before(classes[step.operand], place) != is_after(classes[step.operand], place)) != step.negated)
            continue;
          break;
        case Operation::Start:
          if (place == 0) continue;
          break;
        case Operation::End:
          if (place == subject_.size()) continue;
          break;
        case Operation::Accept:
          marks_[0] = start;
          marks_[1] = place;
          return Outcome::Match;
      }

      if (!is_worth_continuing(place)) return Outcome::Declined;
      next = fall_back(top, place);
      if (next == nullptr) return Outcome::NoMatch;
    }
  }

  /// Of the places that a fallback has left, the last at which its step finds its byte; or else the first of them.
  std::size_t last_place_of(const Fallback& fallback) {
    std::size_t place = fallback.place;
    const std::size_t limit = std::max(fallback.floor, place - std::min(place, slice_bytes));
    while (place > limit && byte_at(place) != fallback.step->operand) --place;
    while (place > fallback.floor && is_continuation(subject_[place])) --place;
    work_ += (fallback.place - place) / 4;
    return place;
  }

  /// The step at which to go on after a failure, or null if every way has been tried.
  const Step* fall_back(Fallback*& top, std::size_t& place) {
    while (top != fallbacks_.data()) {
      Fallback& fallback = *--top;
      place = fallback.place;
      if (fallback.step == nullptr) {
        marks_[fallback.floor] = place;
      } else if (fallback.floor != look_floor) {
        if (fallback.step->operation == Operation::Byte) place = last_place_of(fallback);
        if (place > fallback.floor) top++->place = previous(place);
        return fallback.step;
      } else if (fallback.step->negated) {
        return scanner_.steps_.data() + fallback.step->operand;
      }
    }
    return nullptr;
  }

  const Scanner& scanner_;
  std::string_view subject_;
  std::size_t from_;
  std::size_t reached_;
  std::size_t mark_count_;
  std::size_t work_ = 0;
  std::size_t next_review_ = fixed_work;
  std::array<std::size_t, 2 * (max_groups + 1)> marks_;
  std::array<Fallback, max_fallbacks> fallbacks_;
};

Scanner::Outcome Scanner::search(std::string_view subject, std::size_t& from, std::span<Capture> captures) const {
  Search search(*this, subject, from, captures.size());
  const Outcome outcome = search.run(from);
  if (outcome == Outcome::Match) {
    for (std::size_t group = 0; group < captures.size(); ++group) captures[group] = search.capture(group);
  }
  return outcome;
}

}  // namespace jsonata::engine::regex
