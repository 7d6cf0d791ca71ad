#include "tools/format/copyist.hpp"

#include <algorithm>
#include <utility>

#include "engine/value/characters.hpp"

namespace jsonata::tools {

Copyist::Copyist(std::string_view source, const engine::syntax::Transcript& transcript)
    : source_(source), transcript_(transcript) {
  page_.open();
}

void Copyist::tokens_as_one(std::size_t end) {
  const std::size_t begin = next().begin;
  copy_gap(begin);
  for (; groups_to_open_ > 0; --groups_to_open_) page_.open();
  page_.add(source_.substr(begin, end - begin));
  while (tokens_done_ < transcript_.tokens.size() && next().begin < end) ++tokens_done_;
  while (comments_done_ < transcript_.comments.size() && transcript_.comments[comments_done_].begin < end) {
    ++comments_done_;
  }
  offset_ = end;
  gap_ = {};
}

void Copyist::tokens_before(std::size_t end) {
  while (tokens_done_ < transcript_.tokens.size() && next().begin < end) token();
}

std::size_t Copyist::end_of_tokens_before(char character) const {
  std::size_t index = tokens_done_;
  while (source_[transcript_.tokens[index + 1].begin] != character) ++index;
  return transcript_.tokens[index].end;
}

std::string Copyist::finish() && {
  gap_ = {.indents = false};
  copy_gap(source_.size());
  page_.close();
  std::string text = std::move(page_).write();
  if (!text.ends_with('\n')) text += '\n';
  return text;
}

/// In the white space from here to the next comment, or to `end` if that comes first.
std::size_t Copyist::newlines_before(std::size_t end) const {
  if (comments_done_ < transcript_.comments.size()) {
    end = std::min<std::size_t>(end, transcript_.comments[comments_done_].begin);
  }
  const std::string_view blanks = source_.substr(offset_, end - offset_);
  return static_cast<std::size_t>(std::count(blanks.begin(), blanks.end(), '\n'));
}

std::string_view Copyist::take_comment() {
  const engine::Place& comment = transcript_.comments[comments_done_++];
  offset_ = comment.end;
  return source_.substr(comment.begin, comment.end - comment.begin);
}

void Copyist::copy_gap(std::size_t end) {
  std::size_t count = 0;
  bool has_newline = false;
  std::size_t from = offset_;
  const auto pass_blanks = [&](std::size_t to) {
    has_newline = has_newline || source_.substr(from, to - from).find('\n') != std::string_view::npos;
  };
  for (; comments_done_ + count < transcript_.comments.size(); ++count) {
    const engine::Place& comment = transcript_.comments[comments_done_ + count];
    if (comment.begin >= end) break;
    pass_blanks(comment.begin);
    from = comment.end;
  }
  pass_blanks(end);
  if (count > 0) {
    const bool is_at_edge = tokens_done_ == 0 || end == source_.size();
    return has_newline || is_at_edge ? copy_comments_on_lines(count, end) : copy_comments_on_one_line(count, end);
  }
  gap_.has_blank_line = gap_.has_blank_line && newlines_before(end) > 1;
  if (gap_.has_blank_line) gap_.breaks = Gap::Breaks::Always;
  page_.add(gap_);
}

void Copyist::copy_comments_on_one_line(std::size_t count, std::size_t end) {
  gap_.has_blank_line = false;
  const bool ends_something = engine::is_one_of(source_[end], ")]},;") || (source_[end] == ':' && !gap_.has_space);
  if (!ends_something) page_.add(gap_);
  for (; count > 0; --count) {
    if (ends_something) page_.add(" ");
    page_.add(take_comment());
    if (!ends_something) page_.add(" ");
  }
  if (ends_something) page_.add(gap_);
}

void Copyist::copy_comments_on_lines(std::size_t count, std::size_t end) {
  const bool is_outside = tokens_done_ == 0 || end == source_.size();
  const bool closes = !gap_.indents && tokens_done_ > 0;
  bool follows_token = tokens_done_ > 0;
  for (std::size_t index = 0; index < count; ++index) {
    const std::size_t newlines = newlines_before(end);
    const bool starts_text = tokens_done_ == 0 && index == 0;
    if (newlines > 0 && !starts_text) {
      const bool may_be_blank = !follows_token || closes || gap_.has_blank_line;
      page_.add(Gap{Gap::Breaks::Always, false, !is_outside, may_be_blank && newlines > 1});
      follows_token = false;
    } else if (!starts_text) {
      page_.add(" ", !follows_token);
    }
    // A remark at the end of a line is no reason to break the code before it.
    page_.add(take_comment(), !follows_token);
  }
  const std::size_t newlines = newlines_before(end);
  if (newlines == 0 && !closes) return page_.add(" ");
  const bool may_be_blank = !closes && (!follows_token || gap_.has_blank_line);
  page_.add(Gap{Gap::Breaks::Always, false, gap_.indents, may_be_blank && newlines > 1});
}

}  // namespace jsonata::tools
