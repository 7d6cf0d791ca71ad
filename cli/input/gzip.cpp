#include "cli/input/gzip.hpp"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <climits>
#include <new>
#include <utility>

#include "cli/report/report.hpp"

namespace jsonata::cli {
namespace {

class Inflater : public Peekable {
 public:
  Inflater(std::unique_ptr<Reader> compressed, std::string name)
      : compressed_(std::move(compressed)), name_(std::move(name)) {
    constexpr int gzip_only = 16;
    if (inflateInit2(&stream_, MAX_WBITS + gzip_only) != Z_OK) throw std::bad_alloc();
  }
  ~Inflater() override { inflateEnd(&stream_); }

  std::uint64_t file_offset(std::uint64_t /*offset*/) const override { return bytes_read_; }

 private:
  std::optional<std::size_t> read_more(std::span<char> into) override {
    const auto room = static_cast<uInt>(std::min<std::size_t>(into.size(), UINT_MAX));
    stream_.next_out = reinterpret_cast<Bytef*>(into.data());
    stream_.avail_out = room;
    is_dry_ = false;
    while (problem_.empty()) {
      inflate_some();
      if (stream_.avail_out < room) return room - stream_.avail_out;
      if (stream_.avail_in > 0 || !problem_.empty()) continue;
      const auto count = compressed_->read(raw_);
      is_dry_ = !count;
      if (is_dry_) return std::nullopt;
      if (*count == 0 && !is_in_member_) return 0;
      if (*count == 0) problem_ = "it is cut short";
      bytes_read_ += *count;
      stream_.next_in = reinterpret_cast<Bytef*>(raw_.data());
      stream_.avail_in = static_cast<uInt>(*count);
    }
    Report report("X4004", "the gzip data of " + name_ + " cannot be read to its end: " + problem_);
    report.file = name_;
    report.hints.emplace_back("the gzip file may be damaged, or may not have been written or copied in full");
    throw Fatal(ExitStatus::Failed, std::move(report));
  }

  void wait_for_more(std::chrono::milliseconds timeout) override {
    if (is_dry_) compressed_->wait(timeout);
  }

  void inflate_some() {
    if (!is_in_member_) {
      // Tapes and block devices pad a file with zeros, which gzip itself ignores.
      for (; stream_.avail_in > 0 && *stream_.next_in == 0; --stream_.avail_in) ++stream_.next_in;
      if (stream_.avail_in == 0) return;
      if (*stream_.next_in != 0x1F) problem_ = "other data follows it";
      if (!problem_.empty()) return;
      inflateReset(&stream_);
      is_in_member_ = true;
    }
    switch (inflate(&stream_, Z_NO_FLUSH)) {
      case Z_OK:
      case Z_BUF_ERROR: break;
      case Z_STREAM_END: is_in_member_ = false; break;
      case Z_MEM_ERROR: throw std::bad_alloc();
      default: problem_ = stream_.msg != nullptr ? stream_.msg : "it is damaged";
    }
  }

  std::unique_ptr<Reader> compressed_;
  std::string name_;
  z_stream stream_{};
  std::array<char, 65536> raw_;
  std::atomic<std::uint64_t> bytes_read_ = 0;
  bool is_in_member_ = false;
  bool is_dry_ = false;
  std::string problem_;  ///< Reported once the bytes before it have been given.
};

}  // namespace

bool is_gzip(Peekable& file) { return file.starts_with("\x1F\x8B"); }

std::unique_ptr<Peekable> open_gzip(std::unique_ptr<Reader> compressed, std::string name) {
  return std::make_unique<Inflater>(std::move(compressed), std::move(name));
}

}  // namespace jsonata::cli
