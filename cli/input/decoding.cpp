#include "cli/input/decoding.hpp"

#include <unicode/ucnv.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <new>
#include <utility>

#include "cli/input/file.hpp"
#include "cli/input/gzip.hpp"
#include "cli/report/printable.hpp"

namespace jsonata::cli {
namespace {

using namespace std::string_view_literals;
using Converter = std::unique_ptr<UConverter, void (*)(UConverter*)>;

Converter open_converter(const std::string& name) {
  UErrorCode status = U_ZERO_ERROR;
  Converter converter(ucnv_open(name.c_str(), &status), ucnv_close);
  ucnv_setToUCallBack(converter.get(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
  return converter;
}

/// IBM's tables for the PC, which ICU also uses for such names as shift_jis and cp437, read the byte 1A as U+001C, 1C
/// as U+007F and 7F as U+001A. No other software does, so that is undone.
bool rotates_controls(UConverter* converter) {
  std::array<UChar, 4> units{};
  UErrorCode status = U_ZERO_ERROR;
  ucnv_toUChars(converter, units.data(), units.size(), "\x1A\x1C\x7F", 3, &status);
  ucnv_reset(converter);
  return U_SUCCESS(status) && units == std::array<UChar, 4>{0x1C, 0x7F, 0x1A, 0};
}

UChar rotated_back(UChar unit) {
  switch (unit) {
    case 0x1C: return 0x1A;
    case 0x7F: return 0x1C;
    case 0x1A: return 0x7F;
    default: return unit;
  }
}

class Decoder : public Reader {
 public:
  Decoder(std::unique_ptr<Reader> bytes, std::string encoding)
      : bytes_(std::move(bytes)), encoding_(std::move(encoding)), from_(open_converter(encoding_)) {
    if (!from_ || !to_) throw std::bad_alloc();
    rotates_controls_ = rotates_controls(from_.get());
  }

  std::optional<std::size_t> read(std::span<char> into) override {
    while (pending_.empty() && !ended_) {
      const auto count = bytes_->read(raw_);
      if (!count) return std::nullopt;
      ended_ = *count == 0;
      bytes_read_ += *count;
      decode({raw_.data(), *count});
    }
    const std::size_t count = pending_.copy(into.data(), into.size());
    pending_.remove_prefix(count);
    return count;
  }

  void wait(std::chrono::milliseconds timeout) override {
    if (pending_.empty()) bytes_->wait(timeout);
  }

  std::string_view encoding() const override { return encoding_; }
  std::uint64_t file_offset(std::uint64_t /*offset*/) const override { return bytes_->file_offset(bytes_read_); }

 private:
  void decode(std::string_view raw) {
    decoded_.clear();
    const char* source = raw.data();
    for (UErrorCode status = U_BUFFER_OVERFLOW_ERROR; U_FAILURE(status);) {
      std::array<UChar, piece_size> units;
      UChar* end = units.data();
      status = U_ZERO_ERROR;
      ucnv_toUnicode(from_.get(), &end, units.data() + units.size(), &source, raw.data() + raw.size(), nullptr,
                     static_cast<UBool>(ended_), &status);
      if (rotates_controls_) std::transform(units.data(), end, units.data(), rotated_back);
      append(units.data(), end);
      if (U_FAILURE(status) && status != U_BUFFER_OVERFLOW_ERROR) {
        decoded_ += '\xFF';
        if (ended_) break;
      }
    }
    pending_ = decoded_;
  }

  /// The converter keeps half a surrogate pair for the next call.
  void append(const UChar* begin, const UChar* end) {
    std::array<char, 4 * piece_size> text;
    char* target = text.data();
    UErrorCode status = U_ZERO_ERROR;
    ucnv_fromUnicode(to_.get(), &target, text.data() + text.size(), &begin, end, nullptr, 0, &status);
    decoded_.append(text.data(), target);
  }

  static constexpr std::size_t piece_size = 2048;

  std::unique_ptr<Reader> bytes_;
  std::string encoding_;
  Converter from_;
  Converter to_ = open_converter("UTF-8");
  std::array<char, 65536> raw_{};
  std::string decoded_;
  std::string_view pending_;
  std::atomic<std::uint64_t> bytes_read_ = 0;
  bool rotates_controls_ = false;
  bool ended_ = false;
};

const char* take_byte_order_mark(Peekable& file) {
  constexpr std::array<std::pair<std::string_view, const char*>, 5> marks{{{"\xEF\xBB\xBF"sv, "UTF-8"},
                                                                           {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                                           {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                                           {"\xFF\xFE"sv, "UTF-16LE"},
                                                                           {"\xFE\xFF"sv, "UTF-16BE"}}};
  for (const auto& [mark, encoding] : marks) {
    if (!file.starts_with(mark)) continue;
    file.skip(mark.size());
    return encoding;
  }
  return nullptr;
}

const char* unmarked_encoding(Peekable& file) {
  if (file.peek(2).size() < 2 || file.peek(2).find('\0') == std::string_view::npos) return "UTF-8";
  const std::string_view start = file.peek(4);
  if (start[0] != '\0') return start.substr(2) == "\0\0"sv ? "UTF-32LE" : "UTF-16LE";
  if (start[1] != '\0') return "UTF-16BE";
  return start.size() == 4 && start[2] == '\0' && start[3] != '\0' ? "UTF-32BE" : "UTF-8";
}

bool is_utf8(const std::string& name) { return name == "UTF-8" || ucnv_compareNames(name.c_str(), "UTF-8") == 0; }

}  // namespace

bool is_known_encoding(const std::string& name) { return !name.empty() && open_converter(name) != nullptr; }

std::unique_ptr<Reader> open_text(const std::string& path, const Decoding& decoding) {
  std::unique_ptr<Peekable> file = std::make_unique<File>(path);
  if (is_gzip(*file)) file = open_gzip(std::move(file), input_name(path));
  std::string encoding = decoding.encoding;
  if (const char* marked = take_byte_order_mark(*file)) {
    encoding = marked;
  } else if (encoding.empty() || ucnv_compareNames(encoding.c_str(), "UTF-16") == 0 ||
             ucnv_compareNames(encoding.c_str(), "UTF-32") == 0) {
    // Those two names leave the byte order open.
    const char* detected = decoding.detect_unmarked || !encoding.empty() ? unmarked_encoding(*file) : "UTF-8";
    if (encoding.empty() || !is_utf8(detected)) encoding = detected;
  }
  if (is_utf8(encoding)) return file;
  return std::make_unique<Decoder>(std::move(file), std::move(encoding));
}

Text read_text(const std::string& path, const std::string& encoding, bool detect_unmarked) {
  Buffer buffer;
  const auto reader = open_text(path, {"", detect_unmarked});
  Text result{std::string(read_all(*reader, buffer)), std::string(reader->encoding())};
  if (encoding.empty() || is_utf8(encoding) || !result.encoding.empty() ||
      find_invalid_utf8(result.text) == std::string_view::npos) {
    return result;
  }
  const auto decoder = std::make_unique<Decoder>(std::make_unique<MemoryReader>(result.text), encoding);
  return {std::string(read_all(*decoder, buffer)), encoding};
}

}  // namespace jsonata::cli
