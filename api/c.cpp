// The C interface: each handle holds its C++ counterpart, and `guarded` turns exceptions into errors.
#include <jsonata/jsonata.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <jsonata/jsonata.hpp>
#include <new>

using jsonata::Error;
using jsonata::Value;

struct jsonata_error {
  std::optional<Error> error;  // Empty in `out_of_memory` alone.
};
struct jsonata_value {
  Value value;
};
struct jsonata_cancellation {
  std::shared_ptr<std::atomic<bool>> flag = std::make_shared<std::atomic<bool>>(false);
};
struct jsonata_options {
  jsonata::Options options;
  std::shared_ptr<const std::atomic<bool>> flag;  // Owns `options.cancel`.
};
struct jsonata_expression {
  jsonata::Expression expression;
};
struct jsonata_stack_budget {
  jsonata::StackBudget budget;
};
struct jsonata_builder {
  jsonata::Builder builder;
  std::optional<Error> failure{};  // The first, after which the builder is given nothing more.
  bool is_out_of_memory = false;
};
struct jsonata_stream {
  std::shared_ptr<const std::atomic<bool>> flag;
  jsonata::Feed feed;
};

namespace {

// Reporting that memory has run out must take none.
jsonata_error* out_of_memory() noexcept {
  alignas(jsonata_error) static std::byte storage[sizeof(jsonata_error)];
  static auto* const error = new (storage) jsonata_error;
  return error;
}

// Wraps the exception that is being handled.
jsonata_error* caught() noexcept {
  try {
    try {
      throw;
    } catch (const Error& error) {
      return new jsonata_error{error};
    } catch (const std::bad_alloc&) {
      return out_of_memory();
    } catch (const std::exception& error) {
      return new jsonata_error{Error("X3001", error.what())};
    }
  } catch (...) {
    return out_of_memory();
  }
}

// Gives what `action` gives, or null or false if it throws. Only the end of the thread passes through. The library
// throws nothing but standard exceptions, and turns a host function's into those.
template <typename Action>
auto guarded(jsonata_error** error, Action action) -> decltype(action()) {
  try {
    return action();
  } catch (const std::exception&) {
    if (error != nullptr) *error = caught();
    return {};
  }
}

template <typename Pointer>
Pointer required(Pointer pointer, const char* name) {
  if (pointer == nullptr) throw Error("X3002", std::string("the argument `") + name + "` must not be NULL");
  return pointer;
}

const Value& value_of(const jsonata_value* value, const char* name = "value") { return required(value, name)->value; }

std::string_view text_of(const char* text, size_t size, const char* name) {
  if (size == 0) return "";
  required(text, name);
  return {text, size == JSONATA_STRLEN ? std::strlen(text) : size};
}

std::vector<Value> values_of(const jsonata_value* const* handles, size_t count, const char* name) {
  std::vector<Value> values;
  for (size_t index = 0; index < count; ++index) values.push_back(value_of(required(handles, name)[index], name));
  return values;
}

const jsonata::Options& options_of(const jsonata_options* options) {
  // Never freed: the host may call the library while the process exits.
  static const jsonata::Options& defaults = *new jsonata::Options;
  return options != nullptr ? options->options : defaults;
}

void check_flags(unsigned flags, unsigned known) {
  if ((flags & ~known) == 0) return;
  throw Error("X3002", "this function does not take the flags " + std::to_string(flags & ~known));
}

jsonata::Format format_of(unsigned flags) {
  return {.indent = (flags & JSONATA_PRETTY) != 0 ? "  " : "",
          .sort_keys = (flags & JSONATA_SORT_KEYS) != 0,
          .raw_strings = (flags & JSONATA_RAW_STRINGS) != 0};
}

jsonata::ReadOptions reading_of(unsigned flags) { return {.lenient = (flags & JSONATA_LENIENT) != 0}; }

char* owned_text(const std::string& text) {
  char* copy = new char[text.size() + 1];
  std::memcpy(copy, text.c_str(), text.size() + 1);
  return copy;
}

// An empty view may have a null address, which would read as a failure.
const char* borrowed_text(std::string_view text, size_t* size) noexcept {
  *size = text.size();
  return text.empty() ? "" : text.data();
}

template <typename Source>
jsonata_value* new_value(const Source& source) noexcept {
  try {
    return new jsonata_value{Value(source)};
  } catch (...) {
    return nullptr;
  }
}

bool store(std::optional<size_t> part, size_t* place) noexcept {
  if (part) *place = *part;
  return part.has_value();
}

template <typename Step>
void build(jsonata_builder* builder, Step step) noexcept {
  try {
    if (!builder->failure && !builder->is_out_of_memory) step(builder->builder);
  } catch (const Error& error) {
    builder->failure = error;
  } catch (...) {
    builder->is_out_of_memory = true;
  }
}

jsonata::View view_of(jsonata_view view) noexcept { return std::bit_cast<jsonata::View>(view); }

const jsonata_view* c_views(std::span<const jsonata::View> views, size_t* count) noexcept {
  *count = views.size();
  return reinterpret_cast<const jsonata_view*>(views.data());
}

Value call_host(jsonata_callback callback, void* data, std::span<const Value> arguments) {
  std::vector<jsonata_value> handles;
  std::vector<const jsonata_value*> pointers;
  handles.reserve(arguments.size());
  for (const Value& argument : arguments) pointers.push_back(&handles.emplace_back(jsonata_value{argument}));

  jsonata_error* stored = nullptr;
  const std::unique_ptr<jsonata_value> result(callback(data, pointers.data(), pointers.size(), &stored));
  const std::unique_ptr<jsonata_error, decltype(&jsonata_error_free)> failure(stored, jsonata_error_free);
  if (result) return result->value;
  if (!failure) throw Error("X3001", "a host function gave neither a value nor an error");
  if (!failure->error) throw Error(jsonata_error_code(stored), jsonata_error_message(stored));
  throw Error(*failure->error);
}

}  // namespace

const char* jsonata_version() { return JSONATA_VERSION; }

void jsonata_text_free(char* text) { delete[] text; }

jsonata_error* jsonata_error_new(const char* code, const char* message) {
  try {
    return new jsonata_error{Error(required(code, "code"), required(message, "message"))};
  } catch (...) {
    return caught();
  }
}

void jsonata_error_free(jsonata_error* error) {
  if (error != nullptr && error->error) delete error;
}

const char* jsonata_error_code(const jsonata_error* error) {
  return error->error ? error->error->code().c_str() : "X2003";
}

const char* jsonata_error_message(const jsonata_error* error) {
  return error->error ? error->error->message().c_str() : "there is not enough memory";
}

const char* jsonata_error_hint(const jsonata_error* error) { return error->error ? error->error->hint().c_str() : ""; }

const char* jsonata_error_file(const jsonata_error* error) { return error->error ? error->error->file().c_str() : ""; }

const char* jsonata_error_token(const jsonata_error* error) {
  return error->error && error->error->token() ? error->error->token()->c_str() : nullptr;
}

bool jsonata_error_position(const jsonata_error* error, size_t* position) {
  return error->error && store(error->error->position(), position);
}

bool jsonata_error_span(const jsonata_error* error, size_t* begin, size_t* end) {
  const auto span = error->error ? error->error->span() : std::nullopt;
  return span && store(span->begin, begin) && store(span->end, end);
}

bool jsonata_error_input_offset(const jsonata_error* error, size_t* offset) {
  return error->error && store(error->error->input_offset(), offset);
}

jsonata_value* jsonata_value_parse(const char* json, size_t size, unsigned flags, jsonata_error** error) {
  return guarded(error, [&] {
    check_flags(flags, JSONATA_LENIENT);
    return new jsonata_value{Value::parse(text_of(json, size, "json"), reading_of(flags))};
  });
}

jsonata_value* jsonata_value_new_missing() { return new_value(Value()); }
jsonata_value* jsonata_value_new_null() { return new_value(nullptr); }
jsonata_value* jsonata_value_new_bool(bool truth) { return new_value(truth); }
jsonata_value* jsonata_value_new_number(double number) { return new_value(number); }
jsonata_value* jsonata_value_new_integer(int64_t number) { return new_value(number); }

jsonata_value* jsonata_value_new_string(const char* text, size_t size, jsonata_error** error) {
  return guarded(error, [&] { return new jsonata_value{text_of(text, size, "text")}; });
}

jsonata_value* jsonata_value_new_array(const jsonata_value* const* items, size_t count, jsonata_error** error) {
  return guarded(error, [&] { return new jsonata_value{Value::array(values_of(items, count, "items"))}; });
}

jsonata_value* jsonata_value_new_object(const char* const* keys, const jsonata_value* const* values, size_t count,
                                        jsonata_error** error) {
  return guarded(error, [&] {
    std::vector<Value::Member> members;
    for (const Value& value : values_of(values, count, "values")) {
      members.emplace_back(required(required(keys, "keys")[members.size()], "keys"), value);
    }
    return new jsonata_value{Value::object(members)};
  });
}

jsonata_value* jsonata_value_copy(const jsonata_value* value) { return new_value(value->value); }

void jsonata_value_free(jsonata_value* value) { delete value; }

jsonata_type jsonata_value_type(const jsonata_value* value) { return jsonata_view_type(jsonata_value_view(value)); }

jsonata_type jsonata_view_type(jsonata_view view) {
  switch (view_of(view).type()) {
    case Value::Type::Missing: break;
    case Value::Type::Null: return JSONATA_NULL;
    case Value::Type::Boolean: return JSONATA_BOOLEAN;
    case Value::Type::Number: return JSONATA_NUMBER;
    case Value::Type::String: return JSONATA_STRING;
    case Value::Type::Array: return JSONATA_ARRAY;
    case Value::Type::Object: return JSONATA_OBJECT;
    case Value::Type::Function: return JSONATA_FUNCTION;
  }
  return JSONATA_MISSING;
}

bool jsonata_value_as_bool(const jsonata_value* value, bool* truth, jsonata_error** error) {
  return guarded(error, [&] {
    *required(truth, "truth") = value_of(value).as_bool();
    return true;
  });
}

bool jsonata_value_as_number(const jsonata_value* value, double* number, jsonata_error** error) {
  return guarded(error, [&] {
    *required(number, "number") = value_of(value).as_number();
    return true;
  });
}

bool jsonata_value_as_integer(const jsonata_value* value, int64_t* number, jsonata_error** error) {
  return guarded(error, [&] {
    *required(number, "number") = value_of(value).as_integer();
    return true;
  });
}

const char* jsonata_value_as_string(const jsonata_value* value, size_t* size, jsonata_error** error) {
  return guarded(error, [&] { return borrowed_text(value_of(value).as_string(), required(size, "size")); });
}

size_t jsonata_value_size(const jsonata_value* value) { return value->value.size(); }

jsonata_value* jsonata_value_at(const jsonata_value* value, size_t index, jsonata_error** error) {
  return guarded(error, [&] { return new jsonata_value{value_of(value)[index]}; });
}

jsonata_value* jsonata_value_member(const jsonata_value* value, const char* key, size_t size, jsonata_error** error) {
  return guarded(error, [&] { return new jsonata_value{value_of(value)[text_of(key, size, "key")]}; });
}

const char* jsonata_value_key(const jsonata_value* value, size_t index, size_t* size, jsonata_error** error) {
  return guarded(error, [&] { return borrowed_text(value_of(value).key(index), required(size, "size")); });
}

char* jsonata_value_to_json(const jsonata_value* value, unsigned flags, jsonata_error** error) {
  return guarded(error, [&] {
    check_flags(flags, JSONATA_PRETTY | JSONATA_SORT_KEYS);
    return owned_text(value_of(value).to_json(format_of(flags)));
  });
}

jsonata_view jsonata_value_view(const jsonata_value* value) {
  return std::bit_cast<jsonata_view>(jsonata::View(value->value));
}

bool jsonata_view_truth(jsonata_view view) { return view_of(view).truth(); }
double jsonata_view_number(jsonata_view view) { return view_of(view).number(); }
const char* jsonata_view_digits(jsonata_view view, size_t* size) { return borrowed_text(view_of(view).digits(), size); }
const char* jsonata_view_text(jsonata_view view, size_t* size) { return borrowed_text(view_of(view).text(), size); }
const jsonata_view* jsonata_view_items(jsonata_view view, size_t* count) {
  return c_views(view_of(view).items(), count);
}
const jsonata_view* jsonata_view_keys(jsonata_view view, size_t* count) { return c_views(view_of(view).keys(), count); }
const jsonata_view* jsonata_view_values(jsonata_view view, size_t* count) {
  return c_views(view_of(view).values(), count);
}

jsonata_builder* jsonata_builder_new() {
  return guarded(nullptr, [] { return new jsonata_builder{jsonata::Builder()}; });
}

void jsonata_builder_free(jsonata_builder* builder) { delete builder; }

void jsonata_builder_add_null(jsonata_builder* builder) { build(builder, std::mem_fn(&jsonata::Builder::add_null)); }

void jsonata_builder_add_bool(jsonata_builder* builder, bool truth) {
  build(builder, [&](jsonata::Builder& inner) { inner.add_bool(truth); });
}

void jsonata_builder_add_number(jsonata_builder* builder, double number) {
  build(builder, [&](jsonata::Builder& inner) { inner.add_number(number); });
}

void jsonata_builder_add_integer(jsonata_builder* builder, const char* digits, size_t size) {
  build(builder, [&](jsonata::Builder& inner) { inner.add_integer(text_of(digits, size, "digits")); });
}

void jsonata_builder_add_string(jsonata_builder* builder, const char* text, size_t size) {
  build(builder, [&](jsonata::Builder& inner) { inner.add_string(text_of(text, size, "text")); });
}

void jsonata_builder_add(jsonata_builder* builder, const jsonata_value* value) {
  build(builder, [&](jsonata::Builder& inner) { inner.add(value_of(value)); });
}

void jsonata_builder_begin_array(jsonata_builder* builder) {
  build(builder, std::mem_fn(&jsonata::Builder::begin_array));
}

void jsonata_builder_begin_object(jsonata_builder* builder) {
  build(builder, [](jsonata::Builder& inner) { inner.begin_object(); });
}

void jsonata_builder_key(jsonata_builder* builder, const char* text, size_t size) {
  build(builder, [&](jsonata::Builder& inner) { inner.key(text_of(text, size, "text")); });
}

void jsonata_builder_end(jsonata_builder* builder) { build(builder, std::mem_fn(&jsonata::Builder::end)); }

jsonata_value* jsonata_builder_finish(jsonata_builder* builder, jsonata_error** error) {
  return guarded(error, [&] {
    if (required(builder, "builder")->is_out_of_memory) throw std::bad_alloc();
    if (builder->failure) throw Error(*builder->failure);
    return new jsonata_value{builder->builder.finish()};
  });
}

jsonata_value* jsonata_value_new_function(jsonata_callback callback, const char* signature, void* data,
                                          void (*release)(void* data), jsonata_error** error) {
  return guarded(error, [&] {
    // A shared pointer that cannot be made calls its deleter too.
    const std::shared_ptr<void> owner(data, [release](void* owned) {
      if (release != nullptr) release(owned);
    });
    required(callback, "callback");
    return new jsonata_value{Value::function(
        [callback, owner](std::span<const Value> arguments) { return call_host(callback, owner.get(), arguments); },
        signature != nullptr ? signature : "")};
  });
}

jsonata_value* jsonata_value_call(const jsonata_value* function, const jsonata_value* const* arguments, size_t count,
                                  jsonata_error** error) {
  return guarded(error, [&] {
    return new jsonata_value{value_of(function, "function").call(values_of(arguments, count, "arguments"))};
  });
}

jsonata_options* jsonata_options_new() {
  return guarded(nullptr, [] { return new jsonata_options; });
}

void jsonata_options_free(jsonata_options* options) { delete options; }

bool jsonata_options_bind(jsonata_options* options, const char* name, const jsonata_value* value,
                          jsonata_error** error) {
  return guarded(error, [&] {
    required(options, "options")->options.bindings.insert_or_assign(required(name, "name"), value_of(value));
    return true;
  });
}

void jsonata_options_set_timeout(jsonata_options* options, uint64_t milliseconds) {
  const auto longest = static_cast<uint64_t>(std::chrono::milliseconds::max().count());
  options->options.limits.timeout = std::chrono::milliseconds(std::min(milliseconds, longest));
}

void jsonata_options_set_max_depth(jsonata_options* options, size_t calls) {
  options->options.limits.max_depth = calls;
}

void jsonata_options_set_max_sequence(jsonata_options* options, size_t items) {
  options->options.limits.max_sequence = items;
}

void jsonata_options_set_max_memory(jsonata_options* options, size_t bytes) {
  options->options.limits.max_memory = bytes;
}

bool jsonata_options_set_now(jsonata_options* options, int64_t milliseconds, jsonata_error** error) {
  return guarded(error, [&] {
    using Clock = std::chrono::system_clock;
    constexpr auto range = std::chrono::duration_cast<std::chrono::milliseconds>(Clock::duration::max()).count();
    if (milliseconds < -range || milliseconds > range) {
      throw Error("X1002", "the system clock cannot hold the time " + std::to_string(milliseconds));
    }
    required(options, "options")->options.now = Clock::time_point(std::chrono::milliseconds(milliseconds));
    return true;
  });
}

void jsonata_options_set_seed(jsonata_options* options, uint64_t seed) { options->options.seed = seed; }

jsonata_cancellation* jsonata_cancellation_new() {
  return guarded(nullptr, [] { return new jsonata_cancellation; });
}

void jsonata_cancellation_free(jsonata_cancellation* cancellation) { delete cancellation; }

void jsonata_options_set_cancellation(jsonata_options* options, const jsonata_cancellation* cancellation) {
  options->flag = cancellation != nullptr ? cancellation->flag : nullptr;
  options->options.cancel = options->flag.get();
}

void jsonata_cancel(jsonata_cancellation* cancellation) { cancellation->flag->store(true); }

jsonata_stack_budget* jsonata_stack_budget_new(size_t bytes, jsonata_error** error) {
  return guarded(error, [&] { return new jsonata_stack_budget{jsonata::StackBudget(bytes)}; });
}

void jsonata_stack_budget_free(jsonata_stack_budget* budget) { delete budget; }

jsonata_expression* jsonata_compile(const char* source, size_t size, unsigned flags, jsonata_error** error) {
  return jsonata_compile_with_imports(source, size, nullptr, 0, flags, error);
}

jsonata_expression* jsonata_compile_with_imports(const char* source, size_t size, const jsonata_import* imports,
                                                 size_t count, unsigned flags, jsonata_error** error) {
  return guarded(error, [&] {
    check_flags(flags, JSONATA_NO_EXTENSIONS);
    jsonata::CompileOptions options{.extensions = (flags & JSONATA_NO_EXTENSIONS) == 0};
    for (size_t index = 0; index < count; ++index) {
      const jsonata_import& given = required(imports, "imports")[index];
      options.imports.push_back({required(given.name, "name"), std::string(text_of(given.source, given.size, "source")),
                                 given.file != nullptr ? given.file : ""});
    }
    return new jsonata_expression{jsonata::compile(text_of(source, size, "source"), options)};
  });
}

void jsonata_expression_free(jsonata_expression* expression) { delete expression; }

jsonata_value* jsonata_expression_paths(const jsonata_expression* expression, const jsonata_options* options,
                                        jsonata_error** error) {
  return guarded(error, [&] {
    const jsonata::Reach reach = required(expression, "expression")->expression.reach(options_of(options).bindings);
    return new jsonata_value{jsonata::detail::to_value(jsonata::list_paths(reach))};
  });
}

char* jsonata_transform(const jsonata_expression* expression, const char* json, size_t size,
                        const jsonata_options* options, jsonata_error** error) {
  return guarded(error, [&] {
    const jsonata::Expression& compiled = required(expression, "expression")->expression;
    return owned_text(compiled.transform(text_of(json, size, "json"), options_of(options)).value_or(""));
  });
}

jsonata_value* jsonata_evaluate(const jsonata_expression* expression, const jsonata_value* input,
                                const jsonata_options* options, jsonata_error** error) {
  return guarded(error, [&] {
    const jsonata::Expression& compiled = required(expression, "expression")->expression;
    return new jsonata_value{compiled.evaluate(input != nullptr ? input->value : Value(), options_of(options))};
  });
}

jsonata_stream* jsonata_stream_new(const jsonata_expression* expression, const jsonata_options* options, unsigned flags,
                                   jsonata_error** error) {
  return guarded(error, [&] {
    check_flags(flags,
                JSONATA_LENIENT | JSONATA_PRETTY | JSONATA_SORT_KEYS | JSONATA_RAW_STRINGS | JSONATA_SPLIT_ARRAYS);
    jsonata::Stream stream(required(expression, "expression")->expression, options_of(options), format_of(flags),
                           reading_of(flags));
    stream.split_arrays((flags & JSONATA_SPLIT_ARRAYS) != 0);
    return new jsonata_stream{options != nullptr ? options->flag : nullptr, jsonata::Feed(std::move(stream))};
  });
}

void jsonata_stream_free(jsonata_stream* stream) { delete stream; }

bool jsonata_stream_map(jsonata_stream* stream, const char* json, size_t size, jsonata_error** error) {
  return guarded(error, [&] {
    required(stream, "stream")->feed.map_whole(text_of(json, size, "json"));
    return true;
  });
}

bool jsonata_stream_select_items(jsonata_stream* stream, const char* path, size_t size, jsonata_error** error) {
  return guarded(error, [&] {
    required(stream, "stream")->feed.select_items(text_of(path, size, "path"));
    return true;
  });
}

bool jsonata_stream_feed(jsonata_stream* stream, const char* json, size_t size, bool is_last, jsonata_error** error) {
  return guarded(error, [&] {
    required(stream, "stream")->feed.map_block(text_of(json, size, "json"), is_last);
    return true;
  });
}

uint64_t jsonata_stream_items_read(const jsonata_stream* stream) { return stream->feed.stream().items_read(); }

const char* jsonata_stream_output(const jsonata_stream* stream, size_t* size) {
  return borrowed_text(stream->feed.stream().output(), size);
}

size_t jsonata_stream_document_offset(const jsonata_stream* stream) { return stream->feed.document_offset(); }
