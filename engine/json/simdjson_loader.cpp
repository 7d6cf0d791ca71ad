#include "engine/json/simdjson_loader.hpp"

#include <dlfcn.h>

#include <atomic>
#include <cstdlib>
#include <optional>

#include "engine/platform/system.hpp"

namespace jsonata::engine {
namespace {

#ifdef SIMDJSON_SONAME

/// `simdjson::get_active_implementation`.
using Entry = simdjson::internal::atomic_ptr<const simdjson::implementation>&();
constexpr const char* entry_name = "_ZN8simdjson25get_active_implementationEv";

void* open_library(int flags) {
  void* library = dlopen(SIMDJSON_SONAME, RTLD_LAZY | RTLD_LOCAL | flags);
  return library != nullptr ? library : dlopen(SIMDJSON_FOLDER "/" SIMDJSON_SONAME, RTLD_LAZY | RTLD_LOCAL | flags);
}

void* entry_of(void* library) { return library != nullptr ? dlsym(library, entry_name) : nullptr; }

void* find_entry() {
  void* hosts = dlsym(RTLD_DEFAULT, entry_name);
  if (hosts == nullptr) return entry_of(open_library(0));
  // If someone else has loaded our version beside the host's, its calls of itself may have gone to the host's.
  if (void* loaded = open_library(RTLD_NOLOAD)) return entry_of(loaded) == hosts ? hosts : nullptr;
  const std::optional<int> flag = platform::own_symbols_first();
  return flag ? entry_of(open_library(*flag)) : nullptr;
}

std::unique_ptr<SimdjsonParser> make_parser(std::size_t capacity) {
  static auto* const entry = reinterpret_cast<Entry*>(find_entry());
  std::unique_ptr<SimdjsonParser> parser;
  if (entry == nullptr || entry()->create_dom_parser_implementation(capacity, 1, parser) != simdjson::SUCCESS)
    return {};
  return parser;
}

bool may_be_used_by_host() { return dlsym(RTLD_DEFAULT, entry_name) != nullptr; }

#else

// The build found no shared library to open, so simdjson is linked.
std::unique_ptr<SimdjsonParser> make_parser(std::size_t capacity) {
  simdjson::dom::parser parser;
  if (parser.allocate(capacity, 1) != simdjson::SUCCESS) return {};
  return std::move(parser.implementation);
}

bool may_be_used_by_host() { return true; }

#endif

/// simdjson makes parsers through static objects, which it creates at first use and destroys when the process exits.
/// Exit handlers run in reverse order, so one that is registered after that first use runs while they are still there.
constinit std::atomic<bool> is_exiting = false;

/// Were the host to use it first, and the engine only while the process exits, that handler would come too late.
[[maybe_unused]] const bool is_started_early = may_be_used_by_host() && is_simdjson_usable();

}  // namespace

bool is_simdjson_usable() {
  static const bool is_loaded = make_parser(1) != nullptr && std::atexit([] { is_exiting = true; }) == 0;
  return is_loaded && !is_exiting.load(std::memory_order_relaxed);
}

std::unique_ptr<SimdjsonParser> make_simdjson_parser(std::size_t capacity) {
  return is_simdjson_usable() ? make_parser(capacity) : nullptr;
}

}  // namespace jsonata::engine
