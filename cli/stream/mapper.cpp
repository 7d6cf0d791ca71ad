#include "cli/stream/mapper.hpp"

#include <algorithm>
#include <utility>

#include "cli/report/bad_input.hpp"
#include "cli/report/printable.hpp"
#include "cli/stream/lexical.hpp"

namespace jsonata::cli {
namespace {

/// Roughly what a failure holds on to.
constexpr std::size_t failure_size = 512;
constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

Stream stream_for(const Mapping& mapping) {
  if (mapping.explainer != nullptr) return mapping.explainer->stream(mapping.options, mapping.format, mapping.reading);
  return Stream(mapping.expression, mapping.options, mapping.format, mapping.reading);
}

}  // namespace

Mapper::Mapper(const Mapping& mapping)
    : mapping_(mapping), is_plain_(mapping.dress.is_plain()), stream_(stream_for(mapping)) {
  stream_.split_arrays(mapping.splits_arrays);
  if (mapping.items) stream_.select_items(*mapping.items);
}

void Mapper::open(const Chunk& chunk, std::string_view text, std::string_view lead) {
  clear();
  outcomes_ = {};
  outcomes_.stop = base_ = chunk.begin;
  text_ = text;
  lead_ = lead;
  last_ = chunk.edge == Chunk::Edge::Last;
  is_piece_ = chunk.is_piece;
  line_ = 0;
  if (mapping_.keeps) stream_.take_kept();  // A chunk that was given up leaves some.
  skip_ = chunk.context.skip;
  large_document_ = chunk.context.large_document;
  if (mapping_.framing != Framing::Lines) open_record(0);
  if (!large_document_) stream_.resume(chunk.context.bookmark);
  more_ = !skip_ || go_on_skipping(0);
}

/// Only a sequence has more than one record. The stream gets all that is before it too, so that offsets agree.
void Mapper::open_record(std::size_t begin) {
  // Among items, a separator is passed over where it stands, like a byte-order mark.
  const bool is_split = mapping_.framing == Framing::Sequence && !mapping_.items;
  record_end_ = std::min(is_split ? text_.find(record_separator, begin) : npos, text_.size());
  const Stream::Text unfinished = is_piece_ ? Stream::Text::Piece : Stream::Text::Partial;
  stream_.open(text_.substr(0, record_end_), last_ && !is_split ? Stream::Text::Whole : unfinished);
  stream_.seek(begin);
}

bool Mapper::run(std::size_t limit) {
  const bool has_lines = mapping_.framing == Framing::Lines;
  while (more_) {
    if (output().size() + outcomes_.failures.size() * failure_size > limit) {
      outcomes_.stop = base_ + (has_lines ? line_ : stream_.offset());
      return false;
    }
    more_ = has_lines ? map_line() : map_document();
  }
  finish();
  return true;
}

void Mapper::finish() {
  if (!large_document_ && stream_.is_within_document()) large_document_ = base_ + stream_.document_offset();
  outcomes_.context = {stream_.bookmark(), skip_, large_document_};
  if (mapping_.keeps) outcomes_.kept = stream_.take_kept();
  if (mapping_.items) merge(outcomes_.search, stream_.item_search());
}

/// Forgets the containers around the items.
void Mapper::start_afresh() {
  merge(outcomes_.search, stream_.item_search());
  stream_.resume({});
}

/// Passes the marks between documents before the stream takes one for an item at the path `$`.
void Mapper::pass_marks() {
  for (std::size_t at = stream_.offset(); at < text_.size(); ++at) {
    if (is_space(text_[at])) continue;
    const std::size_t size = size_of_mark(at);
    if (size == 0 || !stream_.bookmark().empty()) return;
    at += size - 1;
    stream_.seek(at + 1);
  }
}

/// Files that were joined with `cat` keep their byte-order marks.
std::size_t Mapper::size_of_mark(std::size_t offset) const {
  const std::string_view rest = text_.substr(offset);
  if (mapping_.framing == Framing::Sequence && rest.starts_with(record_separator)) return 1;
  return rest.starts_with(byte_order_mark) ? byte_order_mark.size() : 0;
}

void Mapper::map(const Value& input) { note(stream_.map(input)); }

void Mapper::map_kept(std::span<const Value> arrays) { note(stream_.map_kept(arrays)); }

void Mapper::clear() {
  stream_.clear_output();
  dressed_.clear();
  outcomes_.failures.clear();
  outcomes_.skip_end.reset();
  outcomes_.last_result.reset();
}

bool Mapper::map_document() {
  if (mapping_.items) {
    pass_marks();
    items_read_ = stream_.items_read();
  } else if (mapping_.keep_going) {
    const std::size_t begin = start_of_value(text_, stream_.offset(), mapping_.reading.lenient);
    if (begin < record_end_ && text_[begin] != '{' && indent_of(begin)) {
      const Verdict is_log = is_log_line(record_from(begin), mapping_.reading.lenient);
      if (is_log != Verdict::No) return is_log == Verdict::Yes ? refuse_log_line(begin) : stop_at(begin);
    }
  }
  try {
    const Stream::Outcome outcome = mapping_.keeps ? stream_.keep() : stream_.next();
    if (outcome == Stream::Outcome::End || outcome == Stream::Outcome::Incomplete) {
      return end_record(outcome == Stream::Outcome::End);
    }
    note(outcome);
    ++outcomes_.items;
  } catch (const Error& error) {
    return recover(error);
  }
  if (std::exchange(is_piece_, false)) {
    // The large document has ended. Those that follow may be small enough to share between the threads.
    large_document_.reset();
    open_record(stream_.offset());
  }
  return true;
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
    input = mapping_.reading.lenient ? Value(with_invalid_replaced(line)) : Value(line);
    map(input);
    return true;
  } catch (const Error& error) {
    Failure failure = failure_at(error, begin);
    if (const std::size_t invalid = input.is_missing() ? find_invalid_utf8(line) : npos; invalid != npos) {
      failure.fault = base_ + begin + invalid;
    }
    return reject(std::move(failure));
  }
}

/// The stream has reached the end of its text, between two documents or within one. Throws `Error`.
bool Mapper::end_record(bool is_complete) {
  const std::size_t offset = stream_.offset();
  if (is_complete && record_end_ < text_.size()) {
    open_record(record_end_ + 1);
    return true;
  }
  if (is_complete || !record_from(offset).is_all) return stop_at(offset);
  // A record of a sequence has ended within a value. If that is a number or a word, it may even look whole.
  if (is_one_of(text_[offset], "{[\"/ \t\r\n")) {
    stream_.open(text_.substr(0, record_end_));
    stream_.seek(offset);
    return true;
  }
  if (!shows_surroundings(offset)) return stop_at(offset);
  Failure failure =
      failure_at({"X2001", "invalid JSON: this value may be cut short, as no newline follows it"}, offset);
  failure.fault = base_ + offset;
  return reject_and_skip(std::move(failure), Skip::log_line());
}

bool Mapper::refuse_log_line(std::size_t begin) {
  const std::string_view line = record_from(begin).text.substr(0, longest_log_line);
  try {
    Value::parse(line.substr(0, line.find('\n')), mapping_.reading);
  } catch (const Error& error) {
    const std::size_t fault = begin + error.input_offset().value_or(0);
    if (!shows_surroundings(fault)) return stop_at(begin);
    Failure failure = failure_at(error, begin);
    failure.fault = base_ + fault;
    return reject_and_skip(std::move(failure), Skip::log_line());
  }
  throw Error("X2001", "a line of several values was read as one");
}

bool Mapper::recover(const Error& error) {
  if (error.input_offset()) return recover_from_invalid(error);
  const std::size_t document = stream_.document_offset();
  // Reading can also fail for lack of memory, which has no place in the input.
  if (stream_.offset() > document || large_document_) return reject(failure_at(error, document));
  if (mapping_.items) return recover_among_items(failure_at(error, document));
  return reject_and_skip(failure_at(error, document),
                         {text_[std::min(document, text_.size() - 1)], indent_of(document)});
}

bool Mapper::recover_from_invalid(const Error& error) {
  const std::size_t start = stream_.offset();
  const std::size_t begin = stream_.document_offset();
  const bool is_between_documents = !large_document_ && error.input_offset() == begin && stream_.bookmark().empty();
  if (const std::size_t size = size_of_mark(begin); size > 0 && is_between_documents) {
    stream_.seek(begin + size);
    return true;
  }
  const std::size_t fault = std::max(start, fault_offset(error, text_.substr(0, record_end_), start));
  if (!shows_surroundings(fault)) return stop_at(start);
  // A malformed comment between documents belongs to none of them.
  const bool is_comment = text_.substr(begin, 1).find_first_of(" \t\r\n/") == 0;
  const std::size_t document = is_comment ? fault : begin;
  Failure failure = failure_at(error, document);
  failure.fault = base_ + fault;
  if (mapping_.items) return recover_among_items(std::move(failure));
  const bool is_junk = is_comment || document >= text_.size();
  return reject_and_skip(std::move(failure), is_junk ? Skip::log_line() : Skip(text_[document], indent_of(document)));
}

/// Skips only the item if its end is plain to see, and otherwise the rest of the document that it is in.
bool Mapper::recover_among_items(Failure failure) {
  const std::size_t begin = failure.document - base_;
  if (!mapping_.skips_invalid()) return reject(std::move(failure));
  const bool is_outermost = stream_.bookmark().empty() && begin < text_.size();
  std::size_t size = 0;
  const Verdict ends =
      failure.item && !is_outermost ? find_item_end(record_from(begin), indent_of(begin), size) : Verdict::No;
  if (ends == Verdict::NeedsMoreText) return stop_at(stream_.offset());
  if (ends == Verdict::No) {
    start_afresh();
    return reject_and_skip(std::move(failure),
                           is_outermost ? Skip(text_[begin], indent_of(begin)) : Skip::rest_of_document());
  }
  failure.is_skipped = true;
  failure.skip_end = failure.document + size;
  stream_.seek(begin + size);
  return reject(std::move(failure));
}

bool Mapper::reject(Failure failure) {
  const std::atomic<bool>* cancel = mapping_.options.cancel;
  const bool goes_on = failure.fault ? mapping_.skips_invalid() : mapping_.keep_going;
  failure.ends_the_run = !goes_on;
  if (failure.item) ++outcomes_.items;
  failure.output_size = output().size();
  outcomes_.failures.push_back(std::move(failure));
  return goes_on && (cancel == nullptr || !*cancel);
}

bool Mapper::reject_and_skip(Failure failure, const Skip& skip) {
  const std::size_t begin = failure.document - base_;
  if (!reject(std::move(failure))) return false;
  outcomes_.failures.back().is_skipped = true;
  skip_ = skip;
  return go_on_skipping(begin);
}

bool Mapper::go_on_skipping(std::size_t from) {
  if (!skip_->advance(record_from(0), from)) return stop_at(from);
  skip_.reset();
  (outcomes_.failures.empty() ? outcomes_.skip_end : outcomes_.failures.back().skip_end) = base_ + from;
  stream_.seek(from);
  return true;
}

bool Mapper::stop_at(std::size_t offset) {
  outcomes_.stop = base_ + offset;
  return false;
}

Failure Mapper::failure_at(const Error& error, std::size_t document) const {
  Failure failure{error, large_document_.value_or(base_ + document)};
  if (mapping_.items && stream_.items_read() > items_read_) failure.item = outcomes_.items + 1;
  return failure;
}

Stretch Mapper::record_from(std::size_t begin) const {
  return {text_.substr(begin, record_end_ - begin), last_ || record_end_ < text_.size()};
}

/// Nothing unless only a few blanks stand between the start of its line and `offset`.
std::optional<std::size_t> Mapper::indent_of(std::size_t offset) const {
  for (std::size_t indent = 0; indent < excerpt_context; ++indent) {
    if (indent == offset + lead_.size()) return indent;
    const char byte = indent < offset ? text_[offset - indent - 1] : lead_[lead_.size() + offset - indent - 1];
    if (!is_blank(byte)) return byte == '\n' ? std::optional(indent) : std::nullopt;
  }
  return std::nullopt;
}

bool Mapper::shows_surroundings(std::size_t fault) const {
  const std::string_view rest = text_.substr(fault);
  return last_ || rest.size() >= excerpt_context || rest.find('\n') != npos;
}

/// Throws `Error` for a result that cannot be written, and then has written none.
void Mapper::note(Stream::Outcome outcome) {
  if (outcome == Stream::Outcome::Missing) return;
  if (!is_plain_) dress_results();
  outcomes_.last_result = outcome;
}

void Mapper::dress_results() {
  const std::size_t before = dressed_.size();
  try {
    std::string_view text = stream_.output();
    for (const auto& [size, outcome] : stream_.results()) {
      mapping_.dress.append(dressed_, text.substr(0, size - 1), outcome == Stream::Outcome::String);
      text.remove_prefix(size);
    }
  } catch (const Error&) {
    dressed_.resize(before);
    stream_.clear_output();
    throw;
  }
  stream_.clear_output();
}

}  // namespace jsonata::cli
