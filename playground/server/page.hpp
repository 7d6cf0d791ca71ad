// The files of the page. bundle.mjs writes their definitions when the program is built.
#pragma once

#include <string_view>

namespace jsonata::playground {

extern const std::string_view page_html;
extern const std::string_view page_script;
extern const std::string_view page_style;

}  // namespace jsonata::playground
