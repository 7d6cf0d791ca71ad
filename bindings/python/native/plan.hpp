// An expression's reach, with its names as Python's strings, ready for looking up.
#pragma once

#include <algorithm>
#include <jsonata/reach.hpp>
#include <memory>
#include <string>
#include <vector>

#include "bindings/python/native/package.hpp"

namespace jsonata::python {

struct Plan {
  explicit Plan(const Reach& reach) : name(reach.name), key(decode(reach.name)), is_whole(reach.is_whole) {
    for (const Reach& member : reach.members) members.emplace_back(member);
    if (!reach.others.empty()) others = std::make_unique<Plan>(reach.others.front());
    looks_at_every_key = is_whole || others != nullptr || std::any_of(members.begin(), members.end(), could_be_number);
    if (looks_at_every_key) return;
    keys = py::list();
    for (const Plan& member : members) keys.attr("append")(member.key);
  }

  static const Plan& whole() {
    static const auto* const plan = new Plan(Reach{.is_whole = true});
    return *plan;
  }

  /// What is needed of a member, or null if nothing is.
  const Plan* find(std::string_view member) const {
    if (is_whole) return this;
    const auto found =
        std::find_if(members.begin(), members.end(), [&](const Plan& plan) { return plan.name == member; });
    return found != members.end() ? &*found : others.get();
  }

  std::string name;
  py::object key;
  bool is_whole;
  /// Otherwise the members are looked up by name, and a key that is no string goes unnoticed.
  bool looks_at_every_key;
  py::object keys = py::none();  ///< Then, a list of them.
  std::vector<Plan> members;
  std::unique_ptr<Plan> others;

 private:
  /// Whoever asks for the member "7" of `{7: "x"}` should get an error, and not a missing value.
  static bool could_be_number(const Plan& member) {
    return member.name.find_first_not_of("-.0123456789") == std::string::npos;
  }
};

}  // namespace jsonata::python
