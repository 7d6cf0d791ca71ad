#include "cli/report/texts.hpp"

#include <algorithm>
#include <utility>

namespace jsonata::cli {
namespace {

constexpr std::size_t bytes_between_milestones = 4096;

}  // namespace

void Texts::add(const std::string& file, std::string name, std::string source) {
  std::vector<Position> milestones(1);
  for (std::string_view rest = source; rest.size() >= bytes_between_milestones;
       rest.remove_prefix(bytes_between_milestones)) {
    milestones.push_back(milestones.back().after(rest.substr(0, bytes_between_milestones)));
  }
  texts_[file] = {std::move(name), std::move(source), std::move(milestones)};
}

Position Texts::position(const std::string& file, std::size_t offset) const {
  const Entry& text = texts_.at(file);
  const std::size_t rest = offset % bytes_between_milestones;
  return text.milestones[offset / bytes_between_milestones].after(
      std::string_view(text.source).substr(offset - rest, rest));
}

Excerpt Texts::excerpt(const std::string& file, Error::Span span) const {
  // The end of the expression is shown behind its last token, not on an empty line below.
  const std::size_t begin = std::min(span.begin, source(file).find_last_not_of('\n') + 1);
  return {name(file), position(file, begin), source(file), begin, span.end};
}

}  // namespace jsonata::cli
