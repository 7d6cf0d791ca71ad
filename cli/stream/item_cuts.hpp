// Guesses where one item of a long array ends and the next begins, from the middle of the text.
//
// Commas stand at every depth, and the depth at an arbitrary place is not known. But only the long array goes on for
// long without closing. So the guess is the first comma at the lowest depth that a scan meets, once the scan has gone
// far enough past it without getting lower. In `"n":1},{"n":2}]},{"id":8,"lines":[...` that is the comma before
// `{"id"`. "Far enough" grows with each wrong guess. When the guesses keep landing before the same text, here `,{"id"`,
// it is simply searched for, until that misleads. As with any cut, a wrong guess costs time and changes no result.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace jsonata::cli {

class ItemCuts {
 public:
  /// `chunk_size` sets the scale of the distances.
  explicit ItemCuts(std::size_t chunk_size);

  /// The offset, never 0, just past the comma or past the end of a whole document.
  std::optional<std::size_t> find(std::string_view text);
  /// A text shorter than this may be too short to show a cut.
  std::size_t useful_size() const { return 2 * proof_; }
  void note_wrong_guess();

 private:
  void learn(std::string_view from_comma);

  const std::size_t least_proof_;
  const std::size_t most_proof_;
  std::size_t proof_;

  std::string signature_;
  std::size_t sightings_ = 0;  ///< Of the signature, in a row.
  std::size_t sightings_needed_ = 4;
};

}  // namespace jsonata::cli
