#include "api/run.hpp"

#include <algorithm>

#include "engine/json/writer.hpp"

namespace jsonata {

Expression::Compiled::Compiled(std::string_view text, const engine::Settings& given)
    : source(text), settings(given), usual(source, settings) {}

const engine::Program& Expression::Compiled::program_for_some(const Bindings& bindings, const Extras& input) const {
  const std::vector<std::string_view>& names = usual.bound_names();
  const bool shadows =
      std::any_of(names.begin(), names.end(), [&](std::string_view name) { return bindings.contains(name); });
  const auto brings_functions = [&](const auto& binding) {
    return Bridge::extras(binding.second).functions && usual.may_read(binding.first);
  };
  if (!shadows && !input.functions &&
      !(usual.has_globals() && std::any_of(bindings.begin(), bindings.end(), brings_functions)))
    return usual;

  const std::size_t which = shadows ? 1 : 0;
  if (const engine::Program* program = cautious_[which].load(std::memory_order_acquire)) return *program;
  const std::lock_guard lock(compiling_);
  if (owned_[which] == nullptr) {
    engine::Settings cautious = settings;
    cautious.host = shadows ? engine::Host::Anything : engine::Host::Functions;
    const TemporaryHeap heap;
    owned_[which] = std::make_unique<const engine::Program>(source, cautious);
    cautious_[which].store(owned_[which].get(), std::memory_order_release);
  }
  return *owned_[which];
}

std::optional<engine::Value> Run::find(std::string_view name) const {
  const auto found = options_.bindings.find(name);
  if (found == options_.bindings.end()) return {};
  note_extras(found->second);
  bindings_read_.note(found->second);
  return Bridge::view(found->second);
}

engine::LastingWork* Run::work_on(const engine::Value& container, bool may_start) const {
  const auto work_in = [&](const std::shared_ptr<const void>& owner) -> engine::LastingWork* {
    if (owner == nullptr) return nullptr;
    const auto& storage = *static_cast<const Storage*>(owner.get());
    if (engine::LastingWork* work = storage.lasting_work()) return work->holds(container.storage()) ? work : nullptr;
    return may_start && !storage.may_grow && storage.arena.contains(container.storage()) ? storage.start_lasting_work()
                                                                                         : nullptr;
  };
  const auto work_of = [&](const Value& data) -> engine::LastingWork* {
    if (!Bridge::view(data).is_container()) return nullptr;
    if (engine::LastingWork* work = work_in(Bridge::owner(data))) return work;
    // A result may share the arrays of the document that it was made from.
    return work_in(static_cast<const Storage*>(Bridge::owner(data).get())->input);
  };
  for (const Value* table : bindings_read_) {
    if (engine::LastingWork* work = work_of(*table)) return work;
  }
  return lenders_.input != nullptr ? work_of(*lenders_.input) : nullptr;
}

Storage::~Storage() { delete lasting_work(); }

engine::LastingWork* Storage::start_lasting_work() const {
  auto work = std::make_unique<engine::LastingWork>(arena);
  engine::LastingWork* earlier = nullptr;
  return lasting_work_.compare_exchange_strong(earlier, work.get()) ? work.release() : earlier;
}

void Run::set_deadline() {
  // A longer time would overflow the clock.
  constexpr std::chrono::milliseconds century = std::chrono::years(100);
  deadline_.cancelled = options_.cancel;
  deadline_.timeout = options_.limits.timeout;
  if (deadline_.timeout.count() > 0)
    deadline_.end = std::chrono::steady_clock::now() + std::min(deadline_.timeout, century);
  if (options_.cancel != nullptr && options_.cancel->load(std::memory_order_relaxed)) engine::check_deadline();
}

bool Run::write(OutputBuffer& output, const engine::Value& result, const Format& format) const {
  const engine::Heap& heap = engine::Heap::current();
  const std::size_t before = output.size();
  output.allow(std::min(heap.max_memory - heap.footprint(), engine::max_string_size));
  try {
    const bool is_written = write_result(output, result, format);
    output.check_limit();
    return is_written;
  } catch (...) {
    output.truncate(before);
    throw;
  }
}

bool write_result(engine::TextBuffer& output, const engine::Value& value, const Format& format) {
  if (!format.raw_strings || !value.is_string()) return write_json(output, value, {format.indent, format.sort_keys});
  std::string_view text = value.text();
  // UTF-8 has no form for a lone surrogate.
  for (std::size_t lead = 0;
       !value.has(engine::Value::ascii) && (lead = text.find('\xED')) != std::string_view::npos;) {
    std::size_t end = lead;
    const bool is_lone = engine::is_surrogate(engine::next_code_point(text, end));
    output.put(text.substr(0, is_lone ? lead : end));
    if (is_lone) output.put("\xEF\xBF\xBD");
    text.remove_prefix(end);
  }
  output.put(text);
  return true;
}

}  // namespace jsonata
