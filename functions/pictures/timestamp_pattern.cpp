#include "functions/pictures/timestamp_pattern.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <span>

#include "engine/regex/character_set.hpp"
#include "engine/value/budget.hpp"
#include "engine/value/characters.hpp"
#include "engine/value/error.hpp"
#include "functions/pictures/numerals.hpp"

namespace jsonata::engine {
namespace {

using PieceKind = TimestampPiece::Kind;
using Text = std::u16string_view;

/// No end. Every piece takes at least one unit, so none ends at 0.
constexpr std::size_t nowhere = 0;
constexpr std::size_t max_literal_comparisons = 1'000'000'000;

bool belongs_to(PieceKind kind, char16_t unit) {
  if (kind == PieceKind::Digits) return is_digit(unit);
  return kind == PieceKind::Roman ? Text(u"MDCLXVI").find(unit) != Text::npos : unit >= u'A' && unit <= u'Z';
}

bool has_at(Text text, std::size_t offset, Text wanted) {
  return wanted.size() <= text.size() - offset &&
         (wanted.empty() || std::memcmp(text.data() + offset, wanted.data(), wanted.size() * sizeof(char16_t)) == 0);
}

/// The end of the first number word at `offset` that `accept` takes.
template <typename Accept>
std::size_t word_end(Text text, std::size_t offset, Accept accept) {
  spend(20);
  for (std::size_t index = 0;; ++index) {
    const std::string_view word = number_word(index);
    if (word.empty()) return nowhere;
    const Text found = text.substr(offset, word.size());
    const auto same = [](char letter, char16_t unit) { return ascii_upper(static_cast<char16_t>(letter)) == unit; };
    if (std::equal(word.begin(), word.end(), found.begin(), found.end(), same) && accept(offset + word.size())) {
      return offset + word.size();
    }
  }
}

/// Assumes that the rest of the picture will match wherever a piece ends.
struct Optimist {
  std::size_t run_end(PieceKind kind, std::size_t offset) const {
    while (offset < text.size() && belongs_to(kind, text[offset])) ++offset;
    return offset;
  }
  std::size_t words_end(std::size_t offset) const {
    std::size_t end = nowhere;
    while ((offset = word_end(text, offset, [](std::size_t) { return true; })) != nowhere) end = offset;
    return end;
  }
  static std::size_t last_viable(std::size_t end) { return end; }

  Text text;
};

/// Knows, for one piece, at which offsets the rest of the picture matches.
struct Foresight {
  std::size_t run_end(PieceKind /*kind*/, std::size_t offset) const { return run_ends[offset]; }
  std::size_t words_end(std::size_t offset) const {
    const std::size_t end =
        word_end(text, offset, [&](std::size_t next) { return own_ends[next] != nowhere || viable[next] == next; });
    return end != nowhere && own_ends[end] != nowhere ? own_ends[end] : end;
  }
  /// The last offset up to `end` at which the rest matches.
  std::size_t last_viable(std::size_t end) const { return viable[end]; }

  Text text;
  std::span<const std::uint32_t> run_ends;
  std::span<const std::uint32_t> viable;
  std::span<const std::uint32_t> own_ends;  ///< This piece's row of the table, filled beyond the offset asked for.
};

/// Where a piece that starts at `offset` best ends.
template <typename Guide>
std::size_t preferred_end(const TimestampPiece& piece, std::size_t offset, const Guide& guide) {
  const Text text = guide.text;
  const auto if_viable = [&](std::size_t end) { return guide.last_viable(end) == end ? end : nowhere; };
  if (piece.kind == PieceKind::Words) return guide.words_end(offset);
  if (!has_at(text, offset, piece.text)) return nowhere;
  offset += piece.text.size();
  if (piece.kind == PieceKind::Literal) return if_viable(offset);

  if (piece.has_sign) {
    if (!has_at(text, offset, u"+") && !has_at(text, offset, u"-")) return nowhere;
    ++offset;
  }
  if (!piece.separator.empty()) {
    const std::size_t hours_end = guide.run_end(piece.kind, offset);
    if (hours_end == offset || !has_at(text, hours_end, piece.separator)) return nowhere;
    offset = hours_end + piece.separator.size();
  }
  std::size_t end = guide.run_end(piece.kind, offset);
  if (end == offset || piece.width > end - offset) return nowhere;
  if (piece.width != 0) end = offset + piece.width;

  if (piece.minutes && has_at(text, end, u":") && guide.run_end(piece.kind, end + 1) >= end + 3 &&
      if_viable(end + 3) != nowhere) {
    return end + 3;
  }
  if (piece.ordinal) {
    const Text suffix = text.substr(end, 2);
    return suffix == u"ST" || suffix == u"ND" || suffix == u"RD" || suffix == u"TH" ? if_viable(end + 2) : nowhere;
  }
  if (piece.width != 0) return if_viable(end);
  return guide.last_viable(end) > offset ? guide.last_viable(end) : nowhere;
}

/// A row for each piece: where it best ends, for each offset at which it could start.
std::vector<std::uint32_t> tabulate_ends(const std::vector<TimestampPiece>& pieces, Text text) {
  const std::size_t stride = text.size() + 1;
  std::size_t literal_size = 0;
  for (const TimestampPiece& piece : pieces) literal_size += piece.text.size();
  if (literal_size * stride > max_literal_comparisons) {
    fail("X1004", "the timestamp and the text in its picture are too long to be matched");
  }
  std::vector<std::uint32_t> table(pieces.size() * stride, nowhere);
  std::vector<std::uint32_t> run_ends(stride, static_cast<std::uint32_t>(text.size()));
  std::vector<std::uint32_t> viable(stride, nowhere);
  viable.back() = static_cast<std::uint32_t>(text.size());
  for (std::size_t index = pieces.size(); index-- > 0;) {
    const TimestampPiece& piece = pieces[index];
    const std::span<std::uint32_t> row(table.data() + index * stride, stride);
    const Foresight foresight{text, run_ends, viable, row};
    for (std::size_t offset = text.size(); offset-- > 0;) {
      spend(1 + piece.text.size() / 64);
      run_ends[offset] =
          belongs_to(piece.kind, text[offset]) ? run_ends[offset + 1] : static_cast<std::uint32_t>(offset);
      row[offset] = static_cast<std::uint32_t>(preferred_end(piece, offset, foresight));
    }
    for (std::size_t offset = 1; offset < stride; ++offset) {
      viable[offset] = row[offset] != nowhere ? static_cast<std::uint32_t>(offset) : viable[offset - 1];
    }
  }
  return table;
}

/// Fills `ends` by asking `end_of(piece's index, offset)` from left to right. False unless the whole text is used.
template <typename EndOf>
bool follow(std::vector<std::size_t>& ends, Text text, EndOf end_of) {
  std::size_t offset = 0;
  for (std::size_t index = 0; index < ends.size(); ++index) {
    offset = ends[index] = end_of(index, offset);
    if (offset == nowhere) return false;
  }
  return offset == text.size();
}

}  // namespace

std::u16string fold_case(std::u16string text) {
  for (char16_t& unit : text) {
    spend();
    unit = regex::canonical_case(unit);
  }
  return text;
}

std::vector<std::size_t> match_timestamp(const std::vector<TimestampPiece>& pieces, std::u16string_view text) {
  spend(pieces.size() + text.size());
  std::vector<std::size_t> ends(pieces.size());
  const Optimist optimist{text};
  if (follow(ends, text,
             [&](std::size_t index, std::size_t offset) { return preferred_end(pieces[index], offset, optimist); })) {
    return ends;
  }
  const std::vector<std::uint32_t> table = tabulate_ends(pieces, text);
  if (follow(ends, text,
             [&](std::size_t index, std::size_t offset) { return table[index * (text.size() + 1) + offset]; })) {
    return ends;
  }
  return {};
}

}  // namespace jsonata::engine
