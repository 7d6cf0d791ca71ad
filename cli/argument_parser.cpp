#include "cli/argument_parser.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cctype>
#include <charconv>
#include <iterator>
#include <string_view>

#include "cli/report/report.hpp"

namespace jsonata::cli {
namespace {

std::string encoded(std::string_view word) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string text;
  for (const char letter : word) {
    const auto byte = static_cast<unsigned char>(letter);
    if (std::isalnum(byte) != 0 || letter == '-' || letter == '=') {
      text += letter;
    } else {
      text += {'%', digits[byte >> 4U], digits[byte & 15U]};
    }
  }
  return text;
}

std::string decoded(std::string_view text) {
  std::string word;
  for (std::size_t at = 0; at < text.size(); ++at) {
    auto byte = static_cast<unsigned char>(text[at]);
    if (byte == '%' && at + 2 < text.size()) {
      std::from_chars(text.data() + at + 1, text.data() + at + 3, byte, 16);
      at += 2;
    }
    word += static_cast<char>(byte);
  }
  return word;
}

void refuse_if_option(const std::string& word) {
  if (word.size() < 2 || word[0] != '-' || (word[1] >= '0' && word[1] <= '9')) return;
  if (word[1] == '-') throw usage_error("there is no option " + word.substr(0, word.find('=')));
  throw usage_error("there is no option " + word.substr(0, 2),
                    "--help lists the options; an expression that starts with `-` goes after `--`");
}

}  // namespace

struct ArgumentParser::State {
  CLI::Option* add(const char* names, const std::function<void(const Values&)>& act) {
    const auto callback = [act](const Values& values) {
      act(values);
      return true;
    };
    return app.add_option(names, callback)->trigger_on_parse()->take_all();
  }

  Fatal describe(const std::string& error) const {
    const std::size_t colon = error.find(": ");
    if (colon == std::string::npos || !error.ends_with("missing")) return usage_error(decoded(error));
    const std::string name = error.substr(0, colon);
    const CLI::Option* option = app.get_option_no_throw(name);
    const bool is_pair = option != nullptr && option->get_type_size() == 2;
    return usage_error(name + (is_pair ? " takes a name and a value" : " takes a value"));
  }

  CLI::App app;
};

ArgumentParser::ArgumentParser() : state_(std::make_unique<State>()) {
  state_->app.set_help_flag();
  state_->app.allow_extras();
}

ArgumentParser::~ArgumentParser() = default;

void ArgumentParser::flag(const char* names, const std::function<void()>& act) {
  state_->add(names, [act](const Values&) { act(); })->expected(0)->disable_flag_override();
}

void ArgumentParser::flag(const char* names, bool& setting) {
  flag(names, [&setting] { setting = true; });
}

void ArgumentParser::value(const char* names, const std::function<void(const std::string&)>& act) {
  state_->add(names, [act](const Values& values) { act(decoded(values.at(0))); });
}

void ArgumentParser::pair(const char* names, const std::function<void(const std::string&, const std::string&)>& act) {
  state_->add(names, [act](const Values& values) { act(decoded(values.at(0)), decoded(values.at(1))); })->type_size(2);
}

ArgumentParser::Values ArgumentParser::parse(std::span<char* const> arguments) {
  Values words;
  std::transform(arguments.rbegin(), arguments.rend(), std::back_inserter(words), encoded);
  try {
    state_->app.parse(std::move(words));
  } catch (const CLI::ParseError& error) {
    throw state_->describe(error.what());
  }
  Values operands = state_->app.remaining();
  std::transform(operands.begin(), operands.end(), operands.begin(), decoded);
  const auto separator = std::find(operands.begin(), operands.end(), "--");
  std::for_each(operands.begin(), separator, refuse_if_option);
  if (separator != operands.end()) operands.erase(separator);
  return operands;
}

}  // namespace jsonata::cli
