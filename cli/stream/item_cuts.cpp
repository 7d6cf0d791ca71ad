#include "cli/stream/item_cuts.hpp"

#include <algorithm>
#include <cstring>

#include "cli/stream/lexical.hpp"

namespace jsonata::cli {
namespace {

struct Scan {
  bool is_json = true;  ///< False if the text cannot be JSON from there on.
  std::optional<std::size_t> cut{};
};

/// Takes `at` to be outside any string.
Scan scan(std::string_view text, std::size_t at, std::size_t proof) {
  std::optional<std::size_t> cut;
  std::ptrdiff_t height = 0;  // Above the lowest depth so far.
  std::size_t closed = 0;     // Just past the closing bracket, if that was the latest token.
  bool is_after_value = at > 0;
  for (; at < text.size(); ++at) {
    if (cut && at - *cut >= proof) return {.cut = cut};
    const char byte = text[at];
    if (is_space(byte)) continue;
    if (byte == '"') {
      if (is_after_value) return {.is_json = false};
      at = end_of_string(text, at + 1);
      if (at == npos) return {};
      if (text[at] != '"') return {.is_json = false};
    } else if (is_opener(byte)) {
      if (height++ == 0 && !cut && closed != 0) cut = closed;
    } else if (is_closer(byte) && height == 0) {
      cut.reset();
    } else if (is_closer(byte)) {
      --height;
    } else if (byte == ',') {
      if (height == 0 && !cut) cut = at + 1;
    } else if (byte != ':' && (byte < '0' || byte > '9') && !is_one_of(byte, ".-+Etruefalsn")) {
      return {.is_json = false};
    }
    closed = is_closer(byte) ? at + 1 : 0;
    is_after_value = !is_opener(byte) && byte != ',' && byte != ':';
  }
  return {};
}

/// From a comma to the end of the first key of the object after it; empty if no object follows.
std::string_view signature_of(std::string_view from_comma) {
  const std::string_view text = from_comma.substr(0, 128);
  const std::size_t open = text.find_first_not_of(spaces, 1);
  const std::size_t key = open == npos ? npos : text.find_first_not_of(spaces, open + 1);
  if (key == npos || text[0] != ',' || text[open] != '{' || text[key] != '"') return {};
  const std::size_t end = end_of_string(text, key + 1);
  return end == npos ? std::string_view() : text.substr(0, end + 1);
}

}  // namespace

ItemCuts::ItemCuts(std::size_t chunk_size)
    : least_proof_(chunk_size / 64 + 1), most_proof_(4 * chunk_size), proof_(least_proof_) {}

std::optional<std::size_t> ItemCuts::find(std::string_view text) {
  if (sightings_ >= sightings_needed_) {
    const void* found = memmem(text.data(), text.size(), signature_.data(), signature_.size());
    if (found != nullptr) return static_cast<std::size_t>(static_cast<const char*>(found) - text.data()) + 1;
  }
  Scan result = scan(text, 0, proof_);
  if (!result.is_json) {
    const std::size_t string_end = end_of_string(text, 0);
    if (string_end != npos) result = scan(text, string_end + 1, proof_);
  }
  if (result.cut) learn(text.substr(*result.cut - 1));
  return result.cut;
}

void ItemCuts::learn(std::string_view from_comma) {
  const std::string_view signature = signature_of(from_comma);
  sightings_ = signature.empty() ? 0 : signature == signature_ ? sightings_ + 1 : 1;
  signature_ = signature;
  proof_ = std::max(least_proof_, proof_ - proof_ / 64);
}

void ItemCuts::note_wrong_guess() {
  if (sightings_ >= sightings_needed_) {
    sightings_needed_ *= 4;
  } else {
    proof_ = std::min(most_proof_, 2 * proof_);
  }
  sightings_ = 0;
}

}  // namespace jsonata::cli
