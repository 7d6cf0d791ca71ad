#include "cli/stream/mapping.hpp"

#include <algorithm>

namespace jsonata::cli {

void merge(Stream::ItemSearch& search, const Stream::ItemSearch& later) {
  constexpr std::size_t most_keys = 20;
  if (search.found) return;
  if (later.found || later.names_found > search.names_found) {
    search = later;
  } else if (later.names_found == search.names_found && !later.keys.empty()) {
    search.missing_name = later.missing_name;
    for (const std::string& key : later.keys) {
      const bool is_new = std::find(search.keys.begin(), search.keys.end(), key) == search.keys.end();
      if (is_new && search.keys.size() < most_keys) search.keys.push_back(key);
    }
  }
}

}  // namespace jsonata::cli
