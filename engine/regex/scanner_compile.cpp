// Turns a pattern into the scanner's steps.
#include <algorithm>
#include <bitset>

#include "engine/regex/scanner.hpp"
#include "engine/value/stack.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata::engine::regex {
namespace {

using Kind = Term::Kind;
using Bytes = std::bitset<256>;

constexpr std::size_t max_steps = 1000;
constexpr std::size_t max_classes = 100;

/// The members of the set that are ASCII and, if it has any others, every byte that can start one.
Bytes first_bytes(const CharacterSet& set) {
  Bytes bytes;
  for (const Range range : set.ranges()) {
    for (char32_t code = range.first; code <= std::min(range.last, ascii_range.last); ++code) bytes.set(code);
    if (range.last > ascii_range.last) return bytes | Bytes().set() << 0xC0;
  }
  return bytes;
}

int only_other(const CharacterSet& set) {
  const CharacterSet others = set.complement();
  return others.is_single() && others.ranges().front().first <= ascii_range.last
             ? static_cast<int>(others.ranges().front().first)
             : -1;
}

std::array<bool, 256> as_table(const Bytes& bytes) {
  std::array<bool, 256> table{};
  for (std::size_t byte = 0; byte < table.size(); ++byte) table[byte] = bytes[byte];
  return table;
}

}  // namespace

class Scanner::Compiler {
 public:
  explicit Compiler(Scanner& scanner) : scanner_(scanner), steps_(scanner.steps_) {}

  bool compile(const Term& root) {
    if (!emit(root)) return false;
    add({Operation::Accept});
    // `opening_run_` points into the classes, and each `Skip` is yet to get one.
    const auto is_skip = [](const Step& step) { return step.operation == Operation::Skip; };
    scanner_.classes_.reserve(scanner_.classes_.size() +
                              static_cast<std::size_t>(std::count_if(steps_.begin(), steps_.end(), is_skip)));
    study_opening();
    study_next_bytes();
    return true;
  }

 private:
  std::uint32_t here() const { return static_cast<std::uint32_t>(steps_.size()); }

  std::uint32_t add(Step step) {
    steps_.push_back(step);
    return here() - 1;
  }

  std::uint32_t class_of(const CharacterSet& set) {
    std::vector<Class>& classes = scanner_.classes_;
    for (std::uint32_t index = 0; index < classes.size(); ++index) {
      if (*classes[index].members == set) return index;
    }
    class_bytes_.push_back(first_bytes(set));
    classes.push_back({as_table(class_bytes_.back()), &set, only_other(set)});
    return static_cast<std::uint32_t>(classes.size() - 1);
  }

  bool emit(const Term& term) {
    if (steps_.size() > max_steps || class_bytes_.size() > max_classes || ++visits_ > 4 * max_steps || stack_is_low()) {
      return false;
    }
    switch (term.kind) {
      case Kind::Character: emit_character(term.set); return true;
      case Kind::Sequence:
        return std::all_of(term.parts.begin(), term.parts.end(), [this](const Term* part) { return emit(*part); });
      case Kind::Choice: return emit_choice(term);
      case Kind::Repeat: return emit_repeat(term.body(), term.count);
      case Kind::Group:
        add({Operation::Mark, false, 2 * term.group});
        if (!emit(term.body())) return false;
        add({Operation::Mark, false, 2 * term.group + 1});
        return true;
      case Kind::LookAhead:
      case Kind::LookBehind: return emit_look(term);
      case Kind::WordBoundary: {
        // Never freed: the host may call the library while the process exits.
        static const CharacterSet& word = *new CharacterSet(CharacterSet::word_characters());
        add({Operation::WordBoundary, term.negated, class_of(word)});
        return true;
      }
      case Kind::Start: add({Operation::Start}); return true;
      case Kind::End: add({Operation::End}); return true;
      case Kind::BackReference: break;
    }
    return false;
  }

  void emit_character(const CharacterSet& set) {
    if (!set.is_single()) {
      add({Operation::Characters, false, class_of(set), 1});
      return;
    }
    std::array<char, 4> bytes{};
    const std::size_t size = encode_code_point(set.ranges().front().first, bytes.data());
    for (std::size_t index = 0; index < size; ++index) {
      add({Operation::Byte, false, static_cast<unsigned char>(bytes[index])});
    }
  }

  bool emit_look(const Term& term) {
    const std::uint32_t opening = add({Operation::Look, term.negated});
    if (term.kind == Kind::LookBehind) {
      if (!term.body().width || *term.body().width > max_steps) return false;
      add({Operation::Back, false, 0, *term.body().width});
    }
    if (!emit(term.body())) return false;
    add({Operation::Seen, term.negated, opening});
    steps_[opening].operand = here();
    return true;
  }

  bool emit_choice(const Term& term) {
    std::vector<std::uint32_t> exits;
    for (std::size_t index = 0; index + 1 < term.parts.size(); ++index) {
      const std::uint32_t fork = add({Operation::TryNext});
      if (!emit(*term.parts[index])) return false;
      exits.push_back(add({Operation::Jump}));
      steps_[fork].operand = here();
    }
    if (!emit(*term.parts.back())) return false;
    for (const std::uint32_t exit : exits) steps_[exit].operand = here();
    return true;
  }

  bool emit_repeat(const Term& body, Count count) {
    if (body.kind == Kind::Character && !count.lazy) {
      const std::uint32_t members = class_of(body.set);
      if (count.min > max_steps) return false;
      if (count.min > 0) add({Operation::Characters, false, members, count.min});
      if (count.max > count.min) add({Operation::Run, false, members, count.max - count.min});
      return true;
    }
    for (std::uint32_t round = 0; round < count.min; ++round) {
      if (!emit(body)) return false;
    }
    const std::uint32_t loop = here();
    if (body.kind == Kind::Character && count.max == unbounded)
      add({Operation::Skip, false, class_of(body.set), unbounded});
    std::vector<std::uint32_t> exits;
    const std::uint32_t optional_rounds = count.max == unbounded ? 1 : count.max - count.min;
    for (std::uint32_t round = 0; round < optional_rounds; ++round) {
      exits.push_back(add({count.lazy ? Operation::TryOther : Operation::TryNext}));
      if (!emit(body)) return false;
    }
    if (count.max == unbounded) add({Operation::Jump, false, loop});
    for (const std::uint32_t exit : exits) steps_[exit].operand = here();
    return true;
  }

  void study_opening() {
    auto step = steps_.begin();
    while (step->operation == Operation::Mark) ++step;
    for (auto byte = step; byte->operation == Operation::Byte && scanner_.prefix_.size() < 16; ++byte) {
      scanner_.prefix_ += static_cast<char>(byte->operand);
    }
    scanner_.anchored_ = step->operation == Operation::Start;
    if (step->operation == Operation::Characters && step[1].operand == step->operand) ++step;
    if (step->operation == Operation::Run && step->count > INT32_MAX) {
      scanner_.opening_run_ = &scanner_.classes_[step->operand];
    }
  }

  /// Works out the bytes that can come next at each step, short of the subject's end. These tell where a match can
  /// start, and which runs need never give anything back.
  void study_next_bytes() {
    std::vector<Bytes> next(steps_.size());
    for (bool changed = true; changed;) {
      changed = false;
      for (std::size_t index = steps_.size(); index-- > 0;) {
        const Bytes bytes = bytes_at(index, next);
        changed |= bytes != next[index];
        next[index] = bytes;
      }
    }
    scanner_.match_starts_ = as_table(next.front());
    for (std::size_t index = 0; index < steps_.size(); ++index) {
      Step& step = steps_[index];
      if (step.operation == Operation::Run && (class_bytes_[step.operand] & next[index + 1]).none()) {
        step.operation = Operation::FinalRun;
      } else if (step.operation == Operation::Skip) {
        // The next step is the one that tries to leave the run. Other characters than ASCII go the long way.
        const Bytes passed = class_bytes_[step.operand] & ~next[steps_[index + 1].operand] & Bytes().set() >> 128;
        step.operand = static_cast<std::uint32_t>(scanner_.classes_.size());
        scanner_.classes_.push_back({as_table(passed), nullptr});
      }
    }
  }

  Bytes bytes_at(std::size_t index, const std::vector<Bytes>& next) const {
    const Step step = steps_[index];
    switch (step.operation) {
      case Operation::Byte: return Bytes().set(step.operand);
      case Operation::Characters: return class_bytes_[step.operand];
      case Operation::Run: return class_bytes_[step.operand] | next[index + 1];
      case Operation::TryNext:
      case Operation::TryOther: return next[step.operand] | next[index + 1];
      case Operation::Look:
      case Operation::Jump: return next[step.operand];
      case Operation::End: return {};
      case Operation::Seen:
      case Operation::Accept: return first_bytes(CharacterSet().complement());
      default: return next[index + 1];
    }
  }

  Scanner& scanner_;
  std::vector<Step>& steps_;
  std::vector<Bytes> class_bytes_;
  std::size_t visits_ = 0;
};

std::unique_ptr<Scanner> Scanner::compile(const Pattern& pattern) {
  auto scanner = std::make_unique<Scanner>();
  if (pattern.group_count > max_groups || !Compiler(*scanner).compile(*pattern.root)) return nullptr;
  return scanner;
}

}  // namespace jsonata::engine::regex
