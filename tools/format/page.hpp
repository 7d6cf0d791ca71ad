// Chooses where the lines of some text end.
//
// The text comes as pieces with gaps between them, in nested groups. A group that fits on the rest of its line stays
// there. Otherwise each of its own gaps acts by its kind, and the groups inside it decide for themselves. A group's
// lines are indented from the line on which it starts.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace jsonata::tools {

struct Gap {
  /// When the line ends here, in a group that does not fit.
  enum class Breaks : std::uint8_t {
    Never,
    AsLastResort,  ///< If even the start of what follows does not fit.
    ToFill,        ///< Also if that keeps together all up to the group's next gap.
    Together,      ///< With the group's other gaps of this kind, unless it hugs.
    Always,
  };

  Breaks breaks = Breaks::Never;
  bool has_space = false;  ///< If the line goes on.
  bool indents = true;     ///< Not so before a closing bracket.
  bool has_blank_line = false;
};

class Page {
 public:
  using Group = std::size_t;

  /// `text` must outlive the page. Unless it `counts`, it may reach past the margin.
  void add(std::string_view text, bool counts = true);
  /// A gap of the innermost open group.
  void add(Gap gap);
  void open();
  void close();
  Group innermost() const { return open_.back(); }
  /// Lets a group *hug*: if all of it up to here fits on its line, then only a group inside it is broken, as the call
  /// `$map(items, function($item) {` leaves that to the function's body.
  void hug_up_to_here(Group group) { groups_[group].hug = items_.size(); }

  std::string write() &&;

 private:
  enum class Type : std::uint8_t { Text, Gap, Open, Close };
  enum class Mode : std::uint8_t { Undecided, Flat, Hugging, Broken };

  struct Item {
    Type type;
    Group group;
    std::string_view text{};
    Gap gap{};
    std::size_t next_gap = 0;  ///< Of a gap: the group's next one that may break, or its `Close`.
  };

  struct GroupState {
    std::size_t close = 0;
    std::size_t hug = 0;
    std::size_t latest_gap = 0;
    std::size_t indent = 0;
    Mode mode = Mode::Undecided;
  };

  void push(const Item& item, std::size_t width);
  void link_gaps();
  std::size_t width_between(std::size_t begin, std::size_t end) const { return widths_[end] - widths_[begin]; }
  std::size_t width_to_next_break(std::size_t begin) const;
  Mode choose_mode(std::size_t index, std::size_t column) const;
  bool ends_line(std::size_t index, std::size_t column, std::size_t indent) const;

  std::vector<Item> items_;
  std::vector<std::size_t> widths_{0};  ///< Of all the items before each, on one line.
  std::vector<GroupState> groups_;
  std::vector<Group> open_;
};

}  // namespace jsonata::tools
