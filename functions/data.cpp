// The extensions that AWS Step Functions adds to JSONata.
#include <md5.h>
#include <sha1.h>
#include <sha2.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/eval/calls/builtin.hpp"
#include "engine/json/parse.hpp"
#include "engine/value/number.hpp"
#include "functions/byte_arrays.hpp"
#include "functions/families.hpp"

namespace jsonata::engine {
namespace {

std::string uuid(const Call& call) {
  // Version 4 takes the place of four random bits, and variant 1 of two.
  const std::uint64_t high = (call.run.unguessable_bits() & ~std::uint64_t{0xF000}) | 0x4000;
  const std::uint64_t low = call.run.unguessable_bits() >> 2 | std::uint64_t{1} << 63;
  std::string text;
  for (const std::uint64_t half : {high, low}) {
    for (int shift = 60; shift >= 0; shift -= 4) {
      if (text.size() == 8 || text.size() == 13 || text.size() == 18 || text.size() == 23) text += '-';
      text += "0123456789abcdef"[half >> shift & 15];
    }
  }
  return text;
}

/// In pieces, so that a time limit can interrupt it.
template <typename State, auto start, auto update, auto finish>
std::string hex_digest(std::string_view bytes) {
  State state;
  start(&state);
  while (!bytes.empty()) {
    const std::size_t size = std::min<std::size_t>(bytes.size(), 1 << 16);
    spend(size / 2);
    update(&state, reinterpret_cast<const std::uint8_t*>(bytes.data()), size);
    bytes.remove_prefix(size);
  }
  std::array<char, SHA512_DIGEST_STRING_LENGTH> text{};
  return finish(&state, text.data());
}

std::string hash_of(String text, String algorithm) {
  const std::string_view bytes = utf8_of(text.value(), "argument 1 of $hash");
  const std::string_view name = algorithm.text();
  if (name == "MD5") return hex_digest<MD5_CTX, MD5Init, MD5Update, MD5End>(bytes);
  if (name == "SHA-1") return hex_digest<SHA1_CTX, SHA1Init, SHA1Update, SHA1End>(bytes);
  if (name == "SHA-256") return hex_digest<SHA2_CTX, SHA256Init, SHA256Update, SHA256End>(bytes);
  if (name == "SHA-384") return hex_digest<SHA2_CTX, SHA384Init, SHA384Update, SHA384End>(bytes);
  if (name == "SHA-512") return hex_digest<SHA2_CTX, SHA512Init, SHA512Update, SHA512End>(bytes);
  fail("X1002", "argument 2 of $hash must be MD5, SHA-1, SHA-256, SHA-384 or SHA-512, but is " + quote_briefly(name));
}

Value parse(String text) { return parse_json(text.text()); }

Value partition(Items items, double size) {
  if (!is_whole(size) || size < 1) {
    fail("X1002", "argument 2 of $partition must be a whole number from 1 up, but is " + number_to_text(size));
  }
  ArrayBuilder chunks;
  while (!items.empty()) {
    const auto count = static_cast<std::size_t>(std::min(size, static_cast<double>(items.size())));
    spend();
    ArrayBuilder chunk(count);
    chunk.push_all(items.first(count));
    chunks.push(chunk.finish());
    items = items.subspan(count);
  }
  return chunks.finish();
}

Value range(double start, double end, double step) {
  int position = 0;
  for (const double argument : {start, end, step}) {
    ++position;
    if (is_whole(argument)) continue;
    fail("X1002", "argument " + std::to_string(position) + " of $range must be a whole number, but is " +
                      number_to_text(argument));
  }
  if (step == 0) fail("X1002", "argument 3 of $range, the step, must not be 0");
  return make_range(start, step, std::max(std::floor((end - start) / step) + 1, 0.0));
}

}  // namespace

Family data_functions() {
  static constexpr std::array rows{
      extension<uuid>("uuid", "<:s>", traits::impure),
      extension<hash_of>("hash", "<s-s:s>"),
      extension<parse>("parse", "<s-:x>"),
      extension<partition>("partition", "<an:a>"),
      extension<range>("range", "<nnn:a<n>>"),
  };
  return rows;
}

}  // namespace jsonata::engine
