#include "engine/json/item_finder.hpp"

#include <algorithm>

#include "engine/value/describe.hpp"
#include "engine/value/error.hpp"

namespace jsonata::engine {
namespace {

constexpr std::size_t most_keys_named = 20;

[[noreturn]] void fail_path(std::string_view path) {
  Error error("X1004",
              "the path of the items must be `$` or field names joined by dots, but is " + quote_briefly(path));
  error.with_hint("a name with spaces or punctuation goes in back-quotes, and a filter goes in the expression");
  throw std::move(error);
}

}  // namespace

std::vector<std::string> parse_item_path(std::string_view path) {
  std::vector<std::string> names;
  if (path == "$") return names;
  for (std::string_view rest = path.substr(path.starts_with("$.") ? 2 : 0);; rest.remove_prefix(1)) {
    const bool is_quoted = rest.starts_with('`');
    const std::size_t end =
        is_quoted ? rest.find('`', 1) : std::min(rest.find_first_of(".`[](){}*%$\"' \t\r\n"), rest.size());
    if (end == 0 || end == std::string_view::npos) fail_path(path);
    names.emplace_back(is_quoted ? rest.substr(1, end - 1) : rest.substr(0, end));
    rest.remove_prefix(end + (is_quoted ? 1 : 0));
    if (rest.empty()) return names;
    if (rest[0] != '.') fail_path(path);
  }
}

void ItemFinder::key(std::string_view key) {
  if (!is_on_path()) return;
  if (key == names_[objects_ - 1]) {
    // Of two members with one name only the last counts, but the items of the first have been given out by now.
    if (roles_.back() == Role::Matched) {
      fail("X2001",
           "the key " + quote_briefly(key) + ", which is on the path of the items, appears twice in one object");
    }
    roles_.back() = Role::Matched;
    is_at_name_ = true;
    return note_names_found(objects_);
  }
  if (search_.found) return;
  note_names_found(objects_ - 1);
  std::vector<std::string>& keys = search_.keys;
  if (search_.names_found == objects_ - 1 && keys.size() < most_keys_named &&
      std::find(keys.begin(), keys.end(), key) == keys.end()) {
    keys.emplace_back(key);
  }
}

void ItemFinder::note_names_found(std::size_t count) {
  if (count <= search_.names_found) return;
  search_.names_found = count;
  search_.keys.clear();
}

void ItemFinder::enter(Role role) {
  is_at_name_ = false;
  if (role == Role::Aside) return;
  roles_.push_back(role);
  if (role == Role::Object) ++objects_;
  if (role == Role::Source) search_.found = true;
}

void ItemFinder::close() {
  if (roles_.size() <= outline.depth()) return;
  if (roles_.back() == Role::Object || roles_.back() == Role::Matched) --objects_;
  roles_.pop_back();
}

void ItemFinder::note_failure(bool /*is_invalid_text*/) {
  if (is_in_item_) ++search_.items;
}

void ItemFinder::pass_failure() {
  if (!std::exchange(is_in_item_, false)) return;
  is_at_name_ = false;
  outline.end_value();
}

// A bookmark is what is expected, whether that is the path's next name, and then a bracket and a role for each
// container.
std::string ItemFinder::bookmark() const {
  if (outline.depth() == 0) return {};
  std::string text{static_cast<char>(outline.expect), is_at_name_ ? '+' : '-'};
  for (std::size_t level = 0; level < outline.depth(); ++level) {
    text += {outline.brackets[level], static_cast<char>(level < roles_.size() ? roles_[level] : Role::Aside)};
  }
  return text;
}

void ItemFinder::resume(std::string_view bookmark) {
  outline = {};
  roles_.clear();
  objects_ = 0;
  is_at_name_ = is_in_item_ = false;
  search_ = {};
  if (bookmark.empty()) return;

  // Walking there again gives the roles, so no bookmark can lead to a state that a text could not.
  for (std::size_t at = 2; at + 1 < bookmark.size(); at += 2) {
    const char bracket = bookmark[at] == '[' ? '[' : '{';
    is_at_name_ =
        !roles_.empty() && roles_.back() == Role::Matched && bookmark[at + 1] != static_cast<char>(Role::Aside);
    const Role role = role_of(bracket);
    enter(role == Role::Item ? Role::Aside : role);
    if (role == Role::Object && bookmark[at + 1] == static_cast<char>(Role::Matched)) roles_.back() = Role::Matched;
    outline.brackets += bracket;
  }
  outline.expect = static_cast<Outline::Expect>(bookmark[0]);
  is_at_name_ = bookmark.size() > 1 && bookmark[1] == '+';
  search_ = {};
  if (this->bookmark() == bookmark && is_consistent()) return;
  resume({});
  fail("X3002", "the bookmark is not from a stream with this path of items");
}

bool ItemFinder::is_consistent() const {
  const std::string_view possible = outline.brackets.back() == '[' ? "[i," : "{kv,";
  return possible.find(static_cast<char>(outline.expect)) != std::string_view::npos;
}

}  // namespace jsonata::engine
