// jsonata-playground serves one page on which to try an expression. docs/debugging.md is its manual.
//
//   settings   the command line                  server   HTTP, and who may use it
//   files      the files that it names           session  what the page can ask for
//   input      a parsed input                    tabs     what is kept for each open page, and cancelling
//   outline    an input's keys, for completion   run      one evaluation of the page's texts
//   preview    the beginning of a large value    replies  errors and explanations as JSON
#include <iostream>
#include <jsonata/jsonata.hpp>

#include "server/server.hpp"
#include "server/session.hpp"
#include "server/settings.hpp"

int main(int argc, char** argv) try {
  using namespace jsonata::playground;
  const Settings settings = parse_settings(argc, argv);
  if (settings.action == Settings::Action::Help) {
    std::cout << help;
  } else if (settings.action == Settings::Action::Version) {
    std::cout << "jsonata-playground " << jsonata::version() << '\n';
  } else {
    Session session(settings);
    serve(session, settings.port, [](const std::string& address) {
      std::cout << address << '\n' << std::flush;
      std::cerr << "Open that address in a browser on this machine. Ctrl-C stops the playground.\n";
    });
  }
} catch (const jsonata::Error& error) {
  std::cerr << "error " << error.code() << ": " << error.message() << '\n';
  return 2;
} catch (const std::exception& error) {
  std::cerr << "error: " << error.what() << '\n';
  return 2;
}
