// Whole numbers without digits: English words, Roman numerals, and letters as in a spreadsheet's columns.
//
// The writers take a finite number that is not negative. The readers check as little as the reference does, and give
// NaN where it does.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace jsonata::engine {

enum class LetterCase { Lower, Upper, Title };

/// Changes the ASCII letters of `text` from `begin` on. Title case leaves them as they are.
void apply_case(std::string& text, std::size_t begin, LetterCase letter_case);

/// In title case: "One Hundred and Twenty-First".
void append_words(std::string& out, double value, bool ordinal);
/// In upper case.
void append_roman(std::string& out, unsigned value);
/// 1 is `first`, 27 is two of it, and 0 is nothing.
void append_letters(std::string& out, double value, char first);

double value_of_words(std::string_view text);
/// Reads upper case only.
double value_of_roman(std::string_view text);
double value_of_letters(std::string_view text, char first);

/// The words that can make up a number, in the order in which a timestamp is tried against them. Empty past the last.
std::string_view number_word(std::size_t index);

}  // namespace jsonata::engine
