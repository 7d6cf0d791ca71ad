#include "tools/format/page.hpp"

#include <algorithm>

#include "engine/value/unicode.hpp"

namespace jsonata::tools {
namespace {

constexpr std::size_t page_width = 100;
constexpr std::size_t indent_step = 2;
/// Deeper nesting is not shown, so that the text stays in proportion to the expression.
constexpr std::size_t deepest_indent = 64;
/// The width of whatever cannot be on one line.
constexpr std::size_t too_wide = page_width + 1;

}  // namespace

void Page::push(const Item& item, std::size_t width) {
  items_.push_back(item);
  widths_.push_back(widths_.back() + width);
}

void Page::add(std::string_view text, bool counts) {
  const bool has_lines = text.find('\n') != std::string_view::npos;
  push({Type::Text, innermost(), text}, !counts ? 0 : has_lines ? too_wide : engine::count_code_points(text));
}

void Page::add(Gap gap) {
  if (gap.breaks != Gap::Breaks::Never) link_gaps();
  push({Type::Gap, innermost(), {}, gap}, gap.breaks == Gap::Breaks::Always ? too_wide : gap.has_space ? 1 : 0);
}

/// Makes the item that is about to be added the one after the group's latest gap.
void Page::link_gaps() {
  std::size_t& latest = groups_[innermost()].latest_gap;
  if (latest != 0) items_[latest].next_gap = items_.size();
  latest = items_.size();
}

void Page::open() {
  open_.push_back(groups_.size());
  groups_.emplace_back();
  push({Type::Open, innermost()}, 0);
}

void Page::close() {
  link_gaps();
  groups_[innermost()].close = items_.size();
  push({Type::Close, innermost()}, 0);
  open_.pop_back();
}

/// The width from an item up to the first place where the line may end. It is exact only if it fits the page.
std::size_t Page::width_to_next_break(std::size_t begin) const {
  std::size_t end = begin;
  for (; end < items_.size() && width_between(begin, end) <= page_width; ++end) {
    const Item& item = items_[end];
    if (const std::size_t newline = item.text.find('\n'); newline != std::string_view::npos) {
      return width_between(begin, end) + engine::count_code_points(item.text.substr(0, newline));
    }
    if (item.type != Type::Gap || item.gap.breaks == Gap::Breaks::Never) continue;
    if (item.gap.breaks == Gap::Breaks::Always || groups_[item.group].mode != Mode::Hugging) break;
  }
  return width_between(begin, end);
}

Page::Mode Page::choose_mode(std::size_t index, std::size_t column) const {
  const GroupState& group = groups_[items_[index].group];
  const std::size_t end = column + width_between(index, group.close);
  if (end <= page_width && end + width_to_next_break(group.close) <= page_width) return Mode::Flat;
  return group.hug != 0 && column + width_between(index, group.hug) <= page_width ? Mode::Hugging : Mode::Broken;
}

/// For a gap of a group that does not fit. `indent` is where the next line would start.
bool Page::ends_line(std::size_t index, std::size_t column, std::size_t indent) const {
  const Item& item = items_[index];
  const Gap::Breaks breaks = item.gap.breaks;
  if (breaks == Gap::Breaks::Always) return true;
  if (breaks == Gap::Breaks::Never || groups_[item.group].mode == Mode::Hugging) return false;
  if (breaks == Gap::Breaks::Together) return true;
  if (column <= indent) return false;
  column += width_between(index, index + 1);
  const std::size_t start = width_to_next_break(index + 1);
  if (breaks == Gap::Breaks::AsLastResort) return column + start > page_width && indent + start <= page_width;
  const std::size_t whole = width_between(index + 1, item.next_gap) + width_to_next_break(item.next_gap);
  return column + start > page_width || (column + whole > page_width && indent + whole <= page_width);
}

std::string Page::write() && {
  std::string text;
  std::size_t column = 0;
  std::size_t line_indent = 0;
  std::size_t flat_until = 0;
  for (std::size_t index = 0; index < items_.size(); ++index) {
    const Item& item = items_[index];
    GroupState& group = groups_[item.group];
    if (item.type == Type::Open && index >= flat_until) {
      group.indent = line_indent;
      group.mode = choose_mode(index, column);
      if (group.mode == Mode::Flat) flat_until = group.close;
    } else if (item.type == Type::Text) {
      text += item.text;
      const std::size_t last_line = item.text.rfind('\n') + 1;
      column = (last_line == 0 ? column : 0) + engine::count_code_points(item.text.substr(last_line));
    } else if (item.type == Type::Gap) {
      const std::size_t indent = std::min(group.indent + (item.gap.indents ? indent_step : 0), deepest_indent);
      if (index >= flat_until && ends_line(index, column, indent)) {
        text.append(item.gap.has_blank_line ? 2 : 1, '\n').append(indent, ' ');
        column = line_indent = indent;
      } else if (item.gap.has_space) {
        text += ' ';
        ++column;
      }
    }
  }
  return text;
}

}  // namespace jsonata::tools
