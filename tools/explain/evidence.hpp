// What is noted of a part, besides its counts, in case it ends up as a finding. None of it grows with the data.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/syntax/signature.hpp"
#include "engine/value/value.hpp"

namespace jsonata::tools {

/// Where a name was looked for and not found.
struct Absence {
  void note(const std::string& name, const engine::Value& context, const engine::Value& root);

  unsigned looks = 0;
  std::uint64_t objects = 0;
  std::vector<std::string> keys;  ///< The first few different ones.
  bool has_more_keys = false;
  std::string nearest;    ///< A key that the name may be a slip for.
  std::string longer;     ///< A key that is the name, a space or a hyphen, and more.
  std::string container;  ///< A key whose value has the name.
  bool is_in_root = false;
  std::string other;  ///< The first context that was no object, in words.

 private:
  void note_context(const std::string& name, const engine::Value& context, unsigned depth);
  void note_member(const std::string& name, std::string_view key, const engine::Value& member);
};

/// What an `=` or an `in` has compared.
struct Comparison {
  struct Operand {
    engine::TypeSet type = 0;
    std::string description;
    std::string loose_text;  ///< The same for `7` and `"7"`, and for `"Open "` and `"open"`.
  };

  /// `is_list` says that the value's items are compared.
  void note_operand(std::size_t side, const engine::Value& value, bool is_list);
  /// For when both have been noted, and the answer is no.
  void note_failure();

  std::array<engine::TypeSet, 2> types{};
  std::optional<std::array<Operand, 2>> look_alikes;
  std::optional<std::array<Operand, 2>> first;

 private:
  bool is_looking() const;

  std::array<std::vector<Operand>, 2> latest_;
  unsigned failures_ = 0;
};

/// The results of one shape: arrays, or single values.
struct Sightings {
  void note(const engine::Value& value, std::uint64_t evaluation);

  std::uint64_t count = 0;
  std::uint64_t first_evaluation = 0;
  std::string first_sample;
};

/// Whether two names differ only in case, spaces, hyphens and underscores.
bool differ_in_style(std::string_view left, std::string_view right);

}  // namespace jsonata::tools
