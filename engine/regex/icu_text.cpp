#include "engine/regex/icu_text.hpp"

#include <unicode/utf16.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <new>

#include "engine/value/budget.hpp"
#include "engine/value/error.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata::engine::regex {
namespace {

constexpr std::size_t window_bytes = 256;
/// The window starts a little before the place asked for, so that backtracking seldom moves it.
constexpr std::size_t bytes_before = 96;

/// Lives in the `UText`'s extra space. `context` is the subject, `a` its size and `p` the budget.
struct Window {
  std::array<char16_t, window_bytes + 4> units;
  /// For each unit, and for the end, its character's distance in bytes from the window's start.
  std::array<std::uint16_t, window_bytes + 5> offsets;
};

Window& window_of(const UText* text) { return *static_cast<Window*>(text->pExtra); }

std::string_view subject_of(const UText* text) {
  return {static_cast<const char*>(text->context), static_cast<std::size_t>(text->a)};
}

std::size_t character_start(std::string_view subject, std::size_t offset) {
  while (offset < subject.size() && is_continuation(subject[offset])) --offset;
  return offset;
}

void move_window(UText* text, std::size_t around) {
  const std::string_view subject = subject_of(text);
  const bool from_start = subject.size() <= window_bytes || around < bytes_before;
  const std::size_t start = from_start ? 0 : character_start(subject, around - bytes_before);
  const std::size_t limit = std::min(subject.size(), start + window_bytes);
  static_cast<StepBudget*>(const_cast<void*>(text->p))->take((limit - start) / 16);

  Window& window = window_of(text);
  std::size_t length = 0;
  std::size_t leading_ascii = 0;
  std::size_t offset = start;
  while (offset < limit) {
    const auto distance = static_cast<std::uint16_t>(offset - start);
    const char32_t code = next_code_point(subject, offset);
    if (code > 0xFFFF) {
      window.offsets[length] = distance;
      window.units[length++] = U16_LEAD(code);
    }
    window.offsets[length] = distance;
    window.units[length++] = code > 0xFFFF ? U16_TRAIL(code) : static_cast<char16_t>(code);
    if (offset - start == length) leading_ascii = length;
  }
  window.offsets[length] = static_cast<std::uint16_t>(offset - start);
  text->chunkContents = window.units.data();
  text->chunkLength = static_cast<std::int32_t>(length);
  text->chunkNativeStart = static_cast<std::int64_t>(start);
  text->chunkNativeLimit = static_cast<std::int64_t>(offset);
  text->nativeIndexingLimit = static_cast<std::int32_t>(leading_ascii);
}

std::int64_t subject_size(UText* text) { return text->a; }

std::int64_t byte_of_current_unit(const UText* text) {
  return text->chunkNativeStart + window_of(text).offsets[static_cast<std::size_t>(text->chunkOffset)];
}

std::int32_t unit_of_byte(const UText* text, std::int64_t index) {
  const auto start = static_cast<std::int64_t>(character_start(subject_of(text), static_cast<std::size_t>(index)));
  const std::uint16_t* offsets = window_of(text).offsets.data();
  const auto* unit = std::lower_bound(offsets, offsets + text->chunkLength, start - text->chunkNativeStart);
  return static_cast<std::int32_t>(unit - offsets);
}

/// Puts the text's position at `index`, and tells whether there is a character to read in the given direction.
UBool access(UText* text, std::int64_t index, UBool forward) {
  const std::size_t offset =
      character_start(subject_of(text), static_cast<std::size_t>(std::clamp<std::int64_t>(index, 0, text->a)));
  index = static_cast<std::int64_t>(offset);
  const bool covered = (index > text->chunkNativeStart || text->chunkNativeStart == 0) &&
                       (index < text->chunkNativeLimit || text->chunkNativeLimit == text->a);
  if (!covered) move_window(text, offset);
  text->chunkOffset = unit_of_byte(text, index);
  return static_cast<UBool>(forward != 0 ? index < text->a : index > 0);
}

UText* set_up(UText* text, std::string_view subject, const void* budget, UErrorCode* status);

UText* clone(UText* target, const UText* source, UBool deep, UErrorCode* status) {
  if (deep != 0) *status = U_UNSUPPORTED_ERROR;
  return set_up(target, subject_of(source), source->p, status);
}

/// Matching never copies text out.
std::int32_t extract(UText*, std::int64_t, std::int64_t, UChar*, std::int32_t, UErrorCode* status) {
  *status = U_UNSUPPORTED_ERROR;
  return 0;
}

constexpr UTextFuncs make_functions() {
  UTextFuncs table{};
  table.tableSize = sizeof(UTextFuncs);
  table.clone = clone;
  table.nativeLength = subject_size;
  table.access = access;
  table.extract = extract;
  table.mapOffsetToNative = byte_of_current_unit;
  table.mapNativeIndexToUTF16 = unit_of_byte;
  return table;
}
constexpr UTextFuncs functions = make_functions();

/// The window starts empty, at the start of the subject.
UText* set_up(UText* text, std::string_view subject, const void* budget, UErrorCode* status) {
  text = utext_setup(text, sizeof(Window), status);
  if (U_FAILURE(*status) != 0) return text;
  text->pFuncs = &functions;
  text->context = subject.data();
  text->a = static_cast<std::int64_t>(subject.size());
  text->p = budget;
  text->chunkContents = window_of(text).units.data();
  window_of(text).offsets.front() = 0;
  return text;
}

}  // namespace

void StepBudget::take(std::size_t steps) {
  if (steps > left_) {
    throw Error("X2005", "the regex backtracked past its budget of steps")
        .with_hint("avoid repeating a group that itself repeats, as in (a+)+");
  }
  left_ -= steps;
  spend(steps);
}

icu::LocalUTextPointer open_text(std::string_view subject, StepBudget& budget) {
  UErrorCode status = U_ZERO_ERROR;
  icu::LocalUTextPointer text(set_up(nullptr, subject, &budget, &status));
  if (U_FAILURE(status) != 0) throw std::bad_alloc();
  return text;
}

}  // namespace jsonata::engine::regex
