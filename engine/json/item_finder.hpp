// Finds the items at a path, such as each line of `{"orders": [{"lines": [...]}, ...]}` for `orders.lines`.
//
// It is a visitor of an `Outline`. It enters every container that is not an item, so it never needs more of the text at
// once than one item, or one string or number outside the items.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/json/outline.hpp"
#include "engine/json/projection.hpp"
#include "engine/value/value.hpp"

namespace jsonata::engine {

/// The names of `$`, `a.b` or ``a.`b.c` ``. Throws X1004.
std::vector<std::string> parse_item_path(std::string_view path);

class ItemFinder {
 public:
  /// What has been met, for a message if there was nothing at the path.
  struct Search {
    bool found = false;
    std::size_t names_found = 0;
    std::vector<std::string> keys;  ///< The first few that stood where the next name was looked for.
    std::uint64_t items = 0;        ///< Those that were read, or were invalid.
  };

  explicit ItemFinder(std::vector<std::string> names) : names_(std::move(names)) {}

  const std::vector<std::string>& names() const { return names_; }
  const Search& search() const { return search_; }

  /// All that it needs to go on from here. Empty between documents.
  std::string bookmark() const;
  /// Also starts a new search. Throws X3002 for what is no bookmark for this path.
  void resume(std::string_view bookmark);

  /// The latest step threw an error. If that was in an item, the item counts, and `pass_failure` goes past it.
  void note_failure(bool is_invalid_text);
  void pass_failure();
  /// The latest step will be taken again. Gives false: nothing will be different.
  bool back_out() { return is_in_item_ = false; }

  void key(std::string_view key);
  template <typename Parser>
  bool value(Parser& parser, const char* token) {
    const Role role = role_of(*token);
    if (role == Role::Item) {
      search_.found = is_in_item_ = true;
      Value item = parser.read_whole(token, projection, outline.depth());
      if (outline.depth() > 0 && parser.ends_in_number()) outline.fail_separator(parser, parser.value_end());
      finished = std::move(item);
      is_in_item_ = false;
      ++search_.items;
    } else if (*token != '[' && *token != '{') {
      parser.pass_whole(token, outline.depth());
    } else {
      enter(role);
      return false;
    }
    is_at_name_ = false;
    return true;
  }
  void close();

  Outline outline;
  const Projection* projection = nullptr;  ///< For each item.
  std::optional<Value> finished;           ///< The item that the latest step read.

 private:
  enum class Role : char {
    Aside = '-',    ///< Not on the path.
    Object = 'o',   ///< On the path; its member with the next name is still to come.
    Matched = 'm',  ///< The same, once that member has been met.
    Through = 't',  ///< An array that the path steps through.
    Source = 'i',   ///< The array at the end of the path.
    Item = 'x',
  };

  bool is_on_path() const { return roles_.size() == outline.depth(); }
  Role role_of(char first) const {
    if (!is_on_path()) return Role::Aside;
    const Role outer = roles_.empty() ? Role::Through : roles_.back();
    if (outer == Role::Source) return Role::Item;
    if (outer != Role::Through && !is_at_name_) return Role::Aside;
    if (objects_ == names_.size()) return first == '[' ? Role::Source : Role::Item;
    return first == '[' ? Role::Through : Role::Object;
  }
  void enter(Role role);
  void note_names_found(std::size_t count);
  bool is_consistent() const;

  std::vector<std::string> names_;
  std::vector<Role> roles_;  ///< Of the open containers that are on the path, which are the outermost ones.
  std::size_t objects_ = 0;  ///< How many of those are objects.
  bool is_at_name_ = false;  ///< The value to come is that of the path's next name.
  bool is_in_item_ = false;
  Search search_;
};

}  // namespace jsonata::engine
