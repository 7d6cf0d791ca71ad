// The pictures of `$formatInteger` and `$parseInteger`: XPath Functions and Operators 3.1, section 4.6. The numbers
// in a date picture use them too.
//
// A picture is `w`, `W` or `Ww` for words, `i` or `I` for Roman numerals, `a` or `A` for letters, or a pattern of
// digits, `#` and grouping separators. After a semicolon, `o` asks for an ordinal.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "functions/pictures/numerals.hpp"

namespace jsonata::engine {

class IntegerPicture {
 public:
  enum class Numbering { Digits, Words, Roman, Letters, Unsupported };

  struct Separator {
    std::size_t position;  ///< How many digit signs are to its right.
    char32_t character;
  };

  /// Throws D3131 if digits of two families are mixed. An unsupported picture fails only when it is used.
  explicit IntegerPicture(std::string_view picture);

  /// Appends a whole number. NaN is nothing in words, numerals and letters; otherwise it and infinity are X1002.
  void format(std::string& out, double value) const;

  /// The number that `text` starts with, or NaN. As in the reference, the text is not held against the picture.
  double parse(std::string_view text) const;

  /// Throws D3130 for a numbering that is not supported.
  void check_supported() const;

  Numbering numbering() const { return numbering_; }
  bool is_ordinal() const { return ordinal_; }
  char32_t zero() const { return zero_; }
  std::size_t mandatory_digits() const { return mandatory_digits_; }
  std::size_t optional_digits() const { return optional_digits_; }
  /// From right to left.
  const std::vector<Separator>& separators() const { return separators_; }
  /// The step at which the one separator repeats, or 0 if the grouping is not regular.
  std::size_t grouping_interval() const { return grouping_interval_; }

  /// For the width modifier of a date picture.
  void set_mandatory_digits(std::size_t count) { mandatory_digits_ = count; }

 private:
  void read_digit_pattern(std::string_view pattern);
  void append_digits(std::string& out, double magnitude) const;
  void insert_irregular_separators(std::string& out, std::size_t begin) const;
  double parse_digits(std::string_view text) const;

  Numbering numbering_ = Numbering::Unsupported;
  LetterCase case_ = LetterCase::Lower;
  bool ordinal_ = false;
  char32_t zero_ = '0';
  std::size_t mandatory_digits_ = 0;
  std::size_t optional_digits_ = 0;
  std::size_t grouping_interval_ = 0;
  std::vector<Separator> separators_;
  std::u32string separator_characters_;  ///< Sorted, each once.
};

}  // namespace jsonata::engine
