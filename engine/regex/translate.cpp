#include "engine/regex/translate.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "engine/regex/re2_syntax.hpp"
#include "engine/value/budget.hpp"
#include "engine/value/stack.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata::engine::regex {
namespace {

using Kind = Term::Kind;

// ICU's compiler cannot be interrupted. These bounds keep it to some tens of milliseconds.
constexpr std::size_t max_icu_size = 20'000;
constexpr std::size_t max_icu_branches = 2'000;

/// ICU needs a bound on the length of a look-behind. One that no match in the subject can reach changes nothing.
constexpr std::uint32_t look_behind_reach = 2'000;

enum class Library : bool { Re2, Icu };

class Writer {
 public:
  Writer(const Pattern& pattern, Library library)
      : pattern_(pattern), library_(library), referenced_(pattern.group_count + 1), copies_(pattern.group_count + 1) {
    survey(*pattern.root, 1);
  }

  bool needs_backtracking() const { return needs_backtracking_; }
  /// Alternatives and optional rounds: the libraries' compilers are quadratic in these.
  std::size_t branches() const { return branches_; }

  Translation finish() && {
    write(*pattern_.root);
    return std::move(out_);
  }

 private:
  /// The library's group for one copy of a group, and an empty one after it that tells whether that copy matched.
  struct Copy {
    std::size_t group;
    std::size_t witness;
  };

  /// RE2 writes counts out, so that it holds a term `times` times.
  void survey(const Term& term, std::size_t times) {
    check_nesting(1, "the regex");
    if (term.kind == Kind::BackReference) referenced_[term.group] = true;
    needs_backtracking_ |=
        term.kind == Kind::BackReference || term.kind == Kind::LookAhead || term.kind == Kind::LookBehind;
    if (term.kind == Kind::Choice) branches_ += times * term.parts.size();
    if (term.kind == Kind::WordBoundary && library_ == Library::Icu) branches_ += 4;
    if (term.kind == Kind::Repeat) {
      const bool endless = term.count.max == unbounded;
      if (library_ == Library::Re2 && !endless) {
        branches_ += times * (term.count.max - term.count.min);
        times *= term.count.max;
      } else {
        branches_ += times;
        if (library_ == Library::Re2) times *= std::max(term.count.min, 1U);
      }
    }
    for (const Term* part : term.parts) survey(*part, times);
  }

  void write(const Term& term) {
    check_nesting(1, "the regex");
    spend(4);
    switch (term.kind) {
      case Kind::Character: return write_set(term.set);
      case Kind::Sequence:
        for (const Term* part : term.parts) write(*part);
        return;
      case Kind::Choice:
        for (std::size_t index = 0; index < term.parts.size(); ++index) {
          out_.text += index == 0 ? "(?:" : "|";
          write(*term.parts[index]);
        }
        out_.text += ')';
        return;
      case Kind::Repeat: return write_repeat(term);
      case Kind::Group: return write_group(term);
      case Kind::BackReference: return write_back_reference(term.group);
      case Kind::LookAhead: return write_look(term, term.negated ? "(?!" : "(?=");
      case Kind::LookBehind: return write_look(term, term.negated ? "(?<!" : "(?<=");
      case Kind::WordBoundary: return write_word_boundary(term.negated);
      case Kind::Start: out_.text += "\\A"; return;
      case Kind::End: out_.text += "\\z"; return;
    }
  }

  void write_enclosed(const char* opening, const Term& term) {
    out_.text += opening;
    write(term);
    out_.text += ')';
  }

  void write_code(char32_t code) {
    if ((code | 0x20) >= 'a' && (code | 0x20) <= 'z') {
      out_.text += static_cast<char>(code);
      return;
    }
    std::array<char, 8> digits{};
    char* end = std::to_chars(digits.data(), digits.data() + digits.size(), static_cast<std::uint32_t>(code), 16).ptr;
    out_.text.append("\\x{").append(digits.data(), end).append("}");
  }

  void write_set(const CharacterSet& set) {
    if (set.is_single() && !is_surrogate(set.ranges().front().first)) return write_code(set.ranges().front().first);
    if (set.ranges().empty()) {
      out_.text += R"([^\x{0}-\x{10ffff}])";
      return;
    }
    // In descending order, or ICU would read a high surrogate and the low one after it as a pair.
    out_.text += '[';
    for (auto range = set.ranges().rbegin(); range != set.ranges().rend(); ++range) {
      write_code(range->first);
      if (range->last == range->first) continue;
      out_.text += '-';
      write_code(range->last);
    }
    out_.text += ']';
  }

  void write_repeat(const Term& term) {
    const Kind kind = term.body().kind;
    if (kind == Kind::Character || kind == Kind::Choice) {
      write(term.body());
    } else {
      write_enclosed("(?:", term.body());
    }
    write_count(term.count);
  }

  [[gnu::noinline]] void write_count(Count count) {
    if (count.max == unbounded && looking_behind_) {
      count.max = std::max(count.min, look_behind_reach);
      out_.longest_subject = look_behind_reach;
    }
    if (count.max == unbounded && count.min <= 1) {
      out_.text += count.min == 0 ? '*' : '+';
    } else if (count.min == 0 && count.max == 1 && !count.lazy) {  // ICU takes `??` in a look-behind for a loop.
      out_.text += '?';
    } else {
      out_.text.append("{").append(std::to_string(count.min)).append(",");
      out_.text.append(count.max == unbounded ? "" : std::to_string(count.max)).append("}");
    }
    if (count.lazy) out_.text += '?';
  }

  void write_group(const Term& term) {
    const std::size_t index = out_.groups.add(term.group);
    write_enclosed("(", term.body());
    if (!referenced_[term.group]) return;
    out_.text += "()";
    copies_[term.group].push_back({index, out_.groups.add(std::nullopt)});
  }

  /// In JavaScript a reference to a group that has not matched is empty; in ICU it fails.
  [[gnu::noinline]] void write_back_reference(std::uint32_t group) {
    std::string unmatched;
    out_.text += pattern_.ignores_case ? "(?i:" : "(?:";
    for (const Copy copy : copies_[group]) {
      out_.text.append("\\").append(std::to_string(copy.group)).append("|");
      unmatched.append("(?!\\").append(std::to_string(copy.witness)).append(")");
      if (++branches_ > max_icu_branches) fail_too_big();
    }
    out_.text.append(unmatched).append(")");
  }

  void write_look(const Term& term, const char* opening) {
    const bool outer = std::exchange(looking_behind_, looking_behind_ || term.kind == Kind::LookBehind);
    write_enclosed(opening, term.body());
    looking_behind_ = outer;
  }

  /// RE2's words are JavaScript's; ICU's are Unicode's.
  void write_word_boundary(bool negated) {
    if (library_ == Library::Re2) {
      out_.text += negated ? "\\B" : "\\b";
    } else if (negated) {
      out_.text += "(?:(?<=[0-9A-Z_a-z])(?=[0-9A-Z_a-z])|(?<![0-9A-Z_a-z])(?![0-9A-Z_a-z]))";
    } else {
      out_.text += "(?:(?<=[0-9A-Z_a-z])(?![0-9A-Z_a-z])|(?<![0-9A-Z_a-z])(?=[0-9A-Z_a-z]))";
    }
  }

  const Pattern& pattern_;
  Library library_;
  std::vector<bool> referenced_;
  std::vector<std::vector<Copy>> copies_;
  bool needs_backtracking_ = false;
  std::size_t branches_ = 0;
  bool looking_behind_ = false;
  Translation out_;
};

}  // namespace

std::size_t GroupMap::add(std::optional<std::uint32_t> group) {
  groups_.push_back(group);
  return groups_.size() - 1;
}

void GroupMap::record(std::size_t index, Capture found, std::span<Capture> captures) const {
  if (!groups_[index]) return;
  // Of a group's copies, the one that matched last counts.
  Capture& capture = captures[*groups_[index]];
  if (!capture.matched() || found.begin >= capture.end) capture = found;
}

std::optional<Translation> translate_for_re2(const Pattern& pattern) {
  if (pattern.root->unrolled_size > max_re2_size) return std::nullopt;
  Writer writer(pattern, Library::Re2);
  if (writer.needs_backtracking() || writer.branches() > max_re2_branches) return std::nullopt;
  return std::move(writer).finish();
}

Translation translate_for_icu(const Pattern& pattern) {
  if (pattern.root->size > max_icu_size) fail_too_big();
  Writer writer(pattern, Library::Icu);
  if (writer.branches() > max_icu_branches) fail_too_big();
  return std::move(writer).finish();
}

}  // namespace jsonata::engine::regex
