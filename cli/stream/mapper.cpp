#include "cli/stream/mapper.hpp"

#include <algorithm>
#include <utility>

#include "cli/output/colour.hpp"
#include "cli/report/bad_input.hpp"
#include "cli/report/printable.hpp"

namespace jsonata::cli {
namespace {

constexpr std::size_t npos = std::string_view::npos;
constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
/// Roughly what a failure holds on to.
constexpr std::size_t failure_size = 512;

}  // namespace

Mapper::Mapper(const Mapping& mapping)
    : mapping_(mapping), stream_(mapping.expression, mapping.options, mapping.format, mapping.reading) {}

void Mapper::open(const Chunk& chunk, std::string_view text) {
  clear();
  text_ = text;
  base_ = chunk.begin;
  last_ = chunk.edge == Chunk::Edge::Last;
  line_ = 0;
  outcomes_.stop = base_;
  outcomes_.skipping = false;
  if (mapping_.framing == Framing::Json) stream_.open(text, last_ ? Stream::Text::Whole : Stream::Text::Partial);
  more_ = !chunk.skipping || skip_invalid(0);
}

bool Mapper::run(std::size_t limit) {
  while (more_) {
    if (output().size() + outcomes_.failures.size() * failure_size > limit) {
      outcomes_.stop = base_ + (mapping_.framing == Framing::Json ? stream_.offset() : line_);
      return false;
    }
    more_ = mapping_.framing == Framing::Json ? map_document() : map_line();
  }
  return true;
}

void Mapper::map(const Value& input) { note(stream_.map(input)); }

void Mapper::clear() {
  stream_.clear_output();
  coloured_.clear();
  outcomes_.failures.clear();
  outcomes_.last_result.reset();
}

bool Mapper::map_document() {
  try {
    const Stream::Outcome outcome = stream_.next();
    if (outcome == Stream::Outcome::End) return stop_at(text_.size());
    if (outcome == Stream::Outcome::Incomplete) return stop_at(stream_.offset());
    note(outcome);
    return true;
  } catch (const Error& error) {
    return recover(error);
  }
}

bool Mapper::map_line() {
  const std::size_t begin = line_;
  const std::size_t newline = text_.find('\n', begin);
  if (begin == text_.size() || (newline == npos && !last_)) return stop_at(begin);
  std::string_view line = text_.substr(begin, newline - begin);
  if (newline != npos && line.ends_with('\r')) line.remove_suffix(1);
  line_ = newline == npos ? text_.size() : newline + 1;

  Value input;
  try {
    input = Value(line);
    map(input);
    return true;
  } catch (const Error& error) {
    Failure failure{error, base_ + begin, std::nullopt};
    if (const std::size_t invalid = input.is_missing() ? find_invalid_utf8(line) : npos; invalid != npos) {
      failure.fault = base_ + begin + invalid;
    }
    return reject(std::move(failure));
  }
}

bool Mapper::recover(const Error& error) {
  if (error.input_offset()) return recover_from_invalid(error);
  const std::size_t document = stream_.document_offset();
  // Reading can also fail for lack of memory, which has no place in the input.
  const bool was_read = stream_.offset() > document;
  return reject({error, base_ + document, std::nullopt}) && (was_read || skip_invalid(document));
}

bool Mapper::recover_from_invalid(const Error& error) {
  const std::size_t start = stream_.offset();
  const std::string_view rest = text_.substr(start);
  // Files that were joined with `cat` keep their marks.
  if (rest.starts_with(byte_order_mark)) {
    stream_.seek(start + byte_order_mark.size());
    return true;
  }
  const std::size_t fault = std::max(start, fault_offset(error, text_, start));
  if (!shows_surroundings(fault)) return stop_at(start);
  // A malformed comment between documents belongs to none of them.
  const std::size_t document = rest.substr(0, 1).find_first_of(" \t\r\n/") == 0 ? fault : start;
  const bool lenient_helps = !mapping_.reading.lenient && lenient_reads_past(rest, fault - start);
  return reject({error, base_ + document, base_ + fault, lenient_helps}) && skip_invalid(document);
}

bool Mapper::reject(Failure failure) {
  failure.output_size = output().size();
  outcomes_.failures.push_back(std::move(failure));
  const std::atomic<bool>* cancel = mapping_.options.cancel;
  return mapping_.keep_going && (cancel == nullptr || !*cancel);
}

bool Mapper::skip_invalid(std::size_t from) {
  for (std::size_t at = text_.find('\n', from); at != npos; at = text_.find('\n', at + 1)) {
    const std::string_view line = text_.substr(at + 1);
    if (line.starts_with('{') || line.starts_with('[')) {
      stream_.seek(at + 1);
      return true;
    }
  }
  outcomes_.skipping = true;
  return stop_at(text_.size() - (text_.ends_with('\n') ? 1 : 0));
}

bool Mapper::stop_at(std::size_t offset) {
  outcomes_.stop = base_ + offset;
  return false;
}

bool Mapper::shows_surroundings(std::size_t fault) const {
  const std::string_view rest = text_.substr(fault);
  return last_ || rest.size() >= excerpt_context || rest.find('\n') != npos;
}

void Mapper::note(Stream::Outcome outcome) {
  if (outcome == Stream::Outcome::Missing) return;
  outcomes_.last_result = outcome;
  if (!mapping_.colour) return;
  if (outcome == Stream::Outcome::String && mapping_.format.raw_strings) {
    coloured_ += stream_.output();
  } else {
    append_coloured(coloured_, stream_.output());
  }
  stream_.clear_output();
}

}  // namespace jsonata::cli
