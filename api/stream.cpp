#include <jsonata/stream.hpp>

#include "api/run.hpp"

namespace jsonata {
namespace {

void check_document_count(std::size_t count) {
  if (count > UINT32_MAX) engine::fail("X2003", "one array cannot hold more than 4,294,967,295 documents");
}

}  // namespace

struct Stream::State {
  State(Expression given_expression, Options given_options, Format given_format, ReadOptions given_reading)
      : expression(std::move(given_expression)),
        options(std::move(given_options)),
        format(std::move(given_format)),
        reading(given_reading),
        compiled(*Bridge::compiled(expression)),
        program(compiled.program_for(options.bindings)),
        reader(workspace.reader()) {}

  Outcome map(const engine::Value& input, const Extras& extras = {}) {
    Run run(compiled, options, workspace.heap);
    engine::Value result =
        run.evaluate(extras.functions ? compiled.program_for(options.bindings, extras) : program, input);
    const Outcome outcome = splits_arrays && result.is_array() ? write_items(run, result) : write(run, result);
    result.abandon();
    return outcome;
  }

  Outcome write(const Run& run, const engine::Value& result) {
    const std::size_t before = workspace.output.size();
    if (!run.write(workspace.output, result, format)) return Outcome::Missing;
    workspace.output.put('\n');
    const bool is_false = result.is_null() || (result.is_boolean() && !result.truth());
    const Outcome outcome = is_false ? Outcome::FalseOrNull : result.is_string() ? Outcome::String : Outcome::Other;
    results.push_back({workspace.output.size() - before, outcome});
    return outcome;
  }

  Outcome write_items(const Run& run, const engine::Value& array) {
    const std::size_t before = workspace.output.size();
    const std::size_t limit = options.limits.max_memory;
    try {
      for (const engine::Value& item : array.items()) {
        engine::spend();
        // What JSON leaves out is null in an array.
        if (write(run, item) == Outcome::Missing) write(run, engine::Value::null());
        if (limit != 0 && workspace.output.size() - before > limit) {
          engine::fail("X2003", "the text of the results is longer than the memory limit");
        }
      }
    } catch (...) {
      workspace.output.truncate(before);
      results.clear();
      throw;
    }
    return results.empty() ? Outcome::Missing : results.back().outcome;
  }

  /// Reads the next document into `arena`, or for the moment only if that is null, and gives it to `use`.
  template <typename Use>
  Outcome read(engine::Arena* arena, Use use) {
    results.clear();
    reader.copy_to(arena);
    engine::Value document;
    const engine::Reader::Found found = reader.next(document);
    if (found == engine::Reader::Found::Document) return use(document);
    return found == engine::Reader::Found::Part ? Outcome::Incomplete : Outcome::End;
  }

  const Expression expression;
  const Options options;
  const Format format;
  const ReadOptions reading;
  const Bridge::Compiled& compiled;
  const engine::Program& program;
  Workspace workspace;
  engine::Reader& reader;
  std::size_t bytes_opened = 0;
  bool splits_arrays = false;
  std::vector<Result> results;
  std::shared_ptr<Storage> kept_storage;
  engine::ValueStack kept;
};

Stream::Stream(Expression expression, Options options, Format format, ReadOptions reading)
    : state_(publishing_errors([&] {
        return std::make_unique<State>(std::move(expression), std::move(options), std::move(format), reading);
      })) {}
Stream::Stream(Stream&&) noexcept = default;
Stream& Stream::operator=(Stream&&) noexcept = default;
Stream::~Stream() = default;

void Stream::open(std::string_view json, Text text) {
  engine::ReadSettings settings = read_settings(state_->compiled, state_->program);
  settings.may_go_on = text != Text::Whole;
  settings.is_piece = text == Text::Piece;
  settings.is_lenient = state_->reading.lenient;
  // A short run of the command is over before the vector reader would have paid for starting.
  constexpr std::size_t short_run = std::size_t{192} << 10;
  state_->bytes_opened += json.size();
  settings.use_vectors =
      settings.use_vectors && (state_->bytes_opened > short_run || engine::VectorTokens::is_started());
  state_->reader.open(json, settings);
}

Stream::Outcome Stream::next() {
  return publishing_errors(
      [&] { return state_->read(nullptr, [&](const engine::Value& document) { return state_->map(document); }); });
}

Stream::Outcome Stream::map(const Value& input) {
  return publishing_errors([&] {
    state_->results.clear();
    if (Bridge::view(input).is_function()) engine::fail("X3002", "the input cannot be a function");
    return state_->map(Bridge::view(input), Bridge::extras(input));
  });
}

std::size_t Stream::document_offset() const noexcept { return state_->reader.document_offset(); }
std::size_t Stream::offset() const noexcept { return state_->reader.offset(); }
void Stream::seek(std::size_t offset) { state_->reader.seek(offset); }
std::string_view Stream::output() const noexcept { return state_->workspace.output.view(); }
void Stream::clear_output() noexcept { state_->workspace.output.clear(); }

void Stream::split_arrays(bool splits) noexcept { state_->splits_arrays = splits; }
std::span<const Stream::Result> Stream::results() const noexcept { return state_->results; }

void Stream::select_items(std::string_view path) {
  publishing_errors([&] {
    state_->reader.select_items(engine::parse_item_path(path));
    state_->reader.start_afresh();
  });
}

std::uint64_t Stream::items_read() const noexcept {
  const engine::ItemFinder* items = state_->reader.items();
  return items != nullptr ? items->search().items : 0;
}

Stream::ItemSearch Stream::item_search() const {
  return publishing_errors([&]() -> ItemSearch {
    const engine::ItemFinder* items = state_->reader.items();
    if (items == nullptr) return {};
    const engine::ItemFinder::Search& search = items->search();
    const bool has_all_names = search.names_found == items->names().size();
    // The last name is followed by a value, even if the text ends before it.
    if (search.found || (has_all_names && search.names_found > 0)) return {true, items->names().size(), {}, {}};
    return {false, search.names_found, has_all_names ? "" : items->names()[search.names_found], search.keys};
  });
}

std::string Stream::bookmark() const {
  const engine::ItemFinder* items = state_->reader.items();
  return publishing_errors([&] { return items != nullptr ? items->bookmark() : std::string(); });
}

void Stream::resume(std::string_view bookmark) {
  publishing_errors([&] {
    state_->reader.start_afresh();
    if (engine::ItemFinder* items = state_->reader.items()) return items->resume(bookmark);
    if (!bookmark.empty()) engine::fail("X3002", "only a stream with a path of items takes a bookmark");
  });
}

Stream::Outcome Stream::keep() {
  return publishing_errors([&] {
    if (state_->kept_storage == nullptr) {
      state_->kept_storage = std::make_shared<Storage>();
      state_->kept_storage->may_grow = true;
    }
    return state_->read(&state_->kept_storage->arena, [&](const engine::Value& document) {
      state_->kept.push(document);
      return Outcome::Missing;
    });
  });
}

Value Stream::take_kept() {
  return publishing_errors([&] {
    const std::size_t count = state_->kept.size();
    if (count == 0) return Value::array({});
    check_document_count(count);
    auto* items = static_cast<engine::Value*>(state_->kept_storage->arena.allocate(count * sizeof(engine::Value)));
    state_->kept.move_out(0, items);
    return Bridge::publish(engine::Value::pointing_to(engine::Kind::Array, items, count, 0), state_->kept_storage);
  });
}

Stream::Outcome Stream::map_kept(std::span<const Value> arrays) {
  return publishing_errors([&] {
    state_->results.clear();
    std::size_t count = 0;
    Extras extras;
    for (const Value& array : arrays) {
      extras.add(Bridge::extras(array));
      if (array.type() != Value::Type::Array) engine::fail("X3002", "what was kept must be given as arrays");
      count += array.size();
    }
    check_document_count(count);
    engine::Arena arena;
    auto* const items = static_cast<engine::Value*>(arena.allocate((count + 1) * sizeof(engine::Value)));
    engine::Value* next = items;
    for (const Value& array : arrays)
      next = std::uninitialized_copy_n(Bridge::view(array).items().data(), array.size(), next);
    return state_->map(engine::Value::pointing_to(engine::Kind::Array, items, count, 0), extras);
  });
}

bool Stream::reaches_everything() const noexcept { return state_->program.projection().is_whole; }

bool Stream::is_within_document() const noexcept { return state_->reader.is_assembling(); }

}  // namespace jsonata
