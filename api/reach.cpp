#include <algorithm>
#include <jsonata/reach.hpp>

#include "api/as_step.hpp"
#include "api/run.hpp"

namespace jsonata {
namespace {

// A projection is at most some tens of levels deep.
Reach publish_reach(const engine::Projection& projection) {
  Reach reach{.name = projection.name, .is_whole = projection.is_whole};
  if (reach.is_whole) return reach;
  for (const engine::Projection& field : projection.fields) reach.members.push_back(publish_reach(field));
  for (const engine::Projection& others : projection.others) reach.others.push_back(publish_reach(others));
  return reach;
}

void add_paths(const Reach& reach, const std::string& path, std::vector<std::string>& paths) {
  const std::string lead = path.empty() ? "" : path + '.';
  for (const Reach& member : reach.members) add_paths(member, lead + as_step(member.name), paths);
  for (const Reach& others : reach.others) add_paths(others, lead + '*', paths);
  if (!path.empty() && reach.members.empty() && reach.others.empty()) paths.push_back(path);
}

}  // namespace

Reach Expression::reach(const Bindings& bindings) const {
  return publishing_errors([&] { return publish_reach(compiled_->program_for(bindings).projection()); });
}

bool Expression::may_read(std::string_view name) const noexcept { return compiled_->usual.may_read(name); }

std::vector<std::string> list_paths(const Reach& reach) {
  if (reach.is_whole) return {"$"};
  std::vector<std::string> paths;
  add_paths(reach, "", paths);
  std::sort(paths.begin(), paths.end());
  return paths;
}

}  // namespace jsonata
