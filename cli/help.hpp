// What --help prints. It is written by hand so that it fits a screen of 80 by 24.
#pragma once

#include <string_view>

namespace jsonata::cli {

inline constexpr std::string_view help_text =
    R"(Usage: jsonata-cpp [OPTIONS] EXPRESSION [FILE...]      (see `man jsonata-cpp`)
Evaluates a JSONata expression on each JSON document of the files or stdin.

  -f, --from-file FILE  read the expression from FILE
  -n, --null-input      no input            -s, --slurp      all as one array
  -R, --raw-input       lines as strings    --encoding NAME  input's code page
  -c, --compact-output  one line a result   --lenient        allow comments
  -r, --raw-output      strings unquoted    -S, --sort-keys  sort objects' keys
  --tab, --indent N     indentation         -C, -M           colour on, off
  -o, --output FILE     write FILE safely   -i, --in-place   replace each input
  --keep-going          skip bad documents  --jobs N         number of threads
  --check               compile only        --ast            print syntax tree
  -e, --exit-status     exit 1 if the last result is false or null, 4 if none
  --arg NAME TEXT, --argjson NAME JSON, --bindings FILE      bind $NAME
  --timeout MS, --max-depth N, --max-sequence N, --max-memory BYTES
  --error-format json, --no-extensions, --version, --help

Examples:
  jsonata-cpp '$' data.json                                  # pretty-print
  jsonata-cpp '$sum(lines.(price * quantity))' order.json
  tail -f log.ndjson | jsonata-cpp -r '$[status >= 500].path'
  jsonata-cpp -i --arg v 2.0 '$merge([$, {"version": $v}])' package.json
)";

}  // namespace jsonata::cli
