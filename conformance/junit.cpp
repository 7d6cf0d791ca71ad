#include "conformance/junit.hpp"

#include <algorithm>
#include <string_view>

#include "engine/value/unicode.hpp"

namespace jsonata::conformance {
namespace {

bool xml_allows(char32_t code) {
  if (code < ' ') return code == '\t' || code == '\n' || code == '\r';
  return code != 0xFFFE && code != 0xFFFF;
}

/// What XML cannot hold even as a reference becomes U+FFFD.
std::string escape(std::string_view text) {
  constexpr char32_t replacement = 0xFFFD;
  std::string escaped;
  while (!text.empty()) {
    const std::string_view valid = text.substr(0, engine::find_invalid_utf8(text));
    for (std::size_t offset = 0; offset < valid.size();) {
      switch (const char32_t code = engine::next_code_point(valid, offset)) {
        case '&': escaped += "&amp;"; break;
        case '<': escaped += "&lt;"; break;
        case '>': escaped += "&gt;"; break;
        case '"': escaped += "&quot;"; break;
        default: engine::append_code_point(escaped, xml_allows(code) ? code : replacement);
      }
    }
    if (valid.size() == text.size()) break;
    engine::append_code_point(escaped, replacement);
    text.remove_prefix(valid.size() + 1);
  }
  return escaped;
}

std::string counts(std::span<const Verdict> verdicts) {
  const auto failures =
      std::count_if(verdicts.begin(), verdicts.end(), [](const Verdict& verdict) { return !verdict.failure.empty(); });
  return " tests=\"" + std::to_string(verdicts.size()) + "\" failures=\"" + std::to_string(failures) + '"';
}

std::string test_case(const Verdict& verdict) {
  std::string xml = "    <testcase classname=\"" + escape(verdict.group) + "\" name=\"" + escape(verdict.name) + "\">";
  if (!verdict.failure.empty()) xml += "<failure>" + escape(verdict.failure) + "</failure>";
  if (!verdict.correction.empty()) xml += "<system-out>" + escape(verdict.correction) + "</system-out>";
  return xml + "</testcase>\n";
}

}  // namespace

std::string junit_xml(std::span<const Verdict> verdicts) {
  std::string xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites" + counts(verdicts) + ">\n";
  for (auto begin = verdicts.begin(); begin != verdicts.end();) {
    const auto end =
        std::find_if(begin, verdicts.end(), [&](const Verdict& verdict) { return verdict.group != begin->group; });
    xml += "  <testsuite name=\"" + escape(begin->group) + '"' + counts({begin, end}) + ">\n";
    for (; begin != end; ++begin) xml += test_case(*begin);
    xml += "  </testsuite>\n";
  }
  return xml + "</testsuites>\n";
}

}  // namespace jsonata::conformance
