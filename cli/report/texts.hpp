// The texts of an expression and its imports, for showing places in them.
#pragma once

#include <jsonata/error.hpp>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "cli/report/report.hpp"

namespace jsonata::cli {

/// `file` is as `Error::file` gives it: empty for the main expression.
class Texts {
 public:
  void add(const std::string& file, std::string name, std::string source);

  /// What the user calls it.
  const std::string& name(const std::string& file) const { return texts_.at(file).name; }
  const std::string& source(const std::string& file) const { return texts_.at(file).source; }
  Position position(const std::string& file, std::size_t offset) const;
  Excerpt excerpt(const std::string& file, Error::Span span) const;

 private:
  struct Entry {
    std::string name;
    std::string source;
    std::vector<Position> milestones;  ///< Of every so many bytes, so that many places in a long text cost little.
  };

  std::map<std::string, Entry> texts_;
};

}  // namespace jsonata::cli
