// What --help prints. It is written by hand, in groups, to fit 80 columns.
#pragma once

#include <string_view>

namespace jsonata::cli {

inline constexpr std::string_view help_text =
    R"(Usage: jsonata-cpp [OPTIONS] EXPRESSION [FILE...]      (see `man jsonata-cpp`)
Evaluates a JSONata expression on each JSON document of the files or stdin.

Expression:
  -f, --from-file FILE  read it from FILE   --no-extensions  standard JSONata
  --check               compile only        --ast            print syntax tree
  --explain  what each part gave   --lint  find mistakes   --fmt [-i]  lay out
Variables, each bound as $NAME:
  --arg NAME TEXT       a string            --rawfile NAME FILE    its text
  --argjson NAME JSON   a JSON value        --jsonfile NAME FILE   its document
  --filename NAME       the input's name    --slurpfile NAME FILE  all of them
  --import NAME FILE    a JSONata library   --bindings FILE        its members
  --declare NAME        none, but --lint takes it as bound
Input, which may be gzip:
  --items PATH          each item of the array at PATH ($ or a.b), at any size
  -s, --slurp           all as one array    -n, --null-input no input
  -R, --raw-input       lines as strings    --encoding NAME  its code page
  --keep-going          skip bad records    --lenient        allow comments, NaN
Output:
  -c, --compact-output  one line a result   --tab, --indent N
  -r, --raw-output      strings unquoted    --lines          arrays item by item
  -j, --join-output     -r with no newline  --array          all in one array
  --raw-output0         -r with NUL after   --seq            RFC 7464, input too
  -a, --ascii-output    escape non-ASCII    --unbuffered     flush each result
  -S, --sort-keys       sort objects' keys  -C, -M           colour on, off
  -o, --output FILE     write FILE safely   -i, --in-place   replace each input
Running:
  -e, --exit-status     exit 1 if the last result is false or null, 4 if none
  --timeout MS, --max-depth N, --max-sequence N, --max-memory BYTES, --jobs N,
  --error-format json, --version, --help

Examples:
  jsonata-cpp '$' data.json                                  # pretty-print
  jsonata-cpp '$sum(lines.(price * quantity))' order.json
  jsonata-cpp -c --items '$' '$' array.json.gz               # to JSON Lines
  tail -f log.ndjson | jsonata-cpp -r '$[status >= 500].path'
  jsonata-cpp -i --arg v 2.0 '$merge([$, {"version": $v}])' package.json
)";

}  // namespace jsonata::cli
