// The addon's functions. `lib/addon.js` describes them.
#include <napi.h>

#include <atomic>
#include <unordered_map>

#include "bindings/node/native/read_values.hpp"
#include "bindings/node/native/task.hpp"

namespace jsonata::node {
namespace {

using Flag = std::shared_ptr<std::atomic<bool>>;

/// What each of Node's threads has.
struct Instance {
  Outbox outbox;
  Stacks stacks;
  std::uint32_t tasks_started = 0;
  std::unordered_map<std::uint32_t, std::unique_ptr<Task>> waiting;
};

/// `bytes` tells the collector what it is worth.
template <typename T>
Napi::Value own(Napi::Env env, T thing, std::size_t bytes = 0) {
  const auto worth = static_cast<std::int64_t>(bytes);
  Napi::MemoryManagement::AdjustExternalMemory(env, worth);
  return Napi::External<T>::New(env, new T(std::move(thing)), [worth](Napi::BasicEnv ending, T* owned) {
    delete owned;
    Napi::MemoryManagement::AdjustExternalMemory(ending, -worth);
  });
}

template <typename T>
T& owned(const Napi::Value& external) {
  return *external.As<Napi::External<T>>().Data();
}

std::span<std::uint8_t> bytes_of(const Napi::Value& array) {
  void* data = nullptr;
  std::size_t size = 0;
  if (napi_get_typedarray_info(array.Env(), array, nullptr, &size, &data, nullptr, nullptr) != napi_ok)
    throw Napi::Error::New(array.Env());
  return {static_cast<std::uint8_t*>(data), size};
}

/// A copy, since JavaScript may change a buffer while the task waits.
std::string text_of(const Napi::Value& text) {
  if (text.IsString()) return text.As<Napi::String>();
  const std::span<const std::uint8_t> bytes = bytes_of(text);
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

Napi::Value to_text(Napi::Env env, const std::string& text, bool as_string) {
  constexpr std::size_t longest_string = 500'000'000;
  if (!as_string) return Napi::Buffer<char>::Copy(env, text.data(), text.size());
  if (text.size() > longest_string) throw Error("X2003", "the result is too long for a string; give a Buffer");
  return Napi::String::New(env, text);
}

/// The arguments from `first` on are the command's bytes, its text and its documents.
Delivery delivery_from(const Napi::CallbackInfo& info, std::size_t first) {
  Delivery delivery{bytes_of(info[first])};
  if (!info[first + 1].IsUndefined()) delivery.text = text_of(info[first + 1]);
  if (info[first + 2].IsUndefined()) return delivery;
  const auto documents = info[first + 2].As<Napi::Array>();
  for (std::uint32_t index = 0; index < documents.Length(); ++index)
    delivery.documents.push_back(owned<Value>(documents.Get(index)));
  return delivery;
}

/// Copies the message into the buffer, and gives what comes with it.
Napi::Value hand_over(Napi::Env env, const Outbox& outbox, std::span<std::uint8_t> buffer, bool gives_string) {
  const std::span<const std::uint8_t> message = outbox.bytes();
  if (message.size() > buffer.size()) {
    const auto size = static_cast<std::uint32_t>(message.size());
    if (buffer.size() <= sizeof size) CommandReader::fail();
    buffer[0] = static_cast<std::uint8_t>(Message::TooLong);
    std::memcpy(&buffer[1], &size, sizeof size);
    return env.Undefined();
  }
  std::memcpy(buffer.data(), message.data(), message.size());
  const auto kind = static_cast<Message>(message[0]);
  if (kind == Message::Text || kind == Message::Output)
    return to_text(env, outbox.text, kind == Message::Text && gives_string);
  napi_value ascii = nullptr;
  if (napi_create_string_latin1(env, outbox.text.data(), outbox.text.size(), &ascii) != napi_ok)
    throw Error("X2003", "the value is too large for JavaScript");
  return {env, ascii};
}

Napi::Value start(const Napi::CallbackInfo& info, Instance& instance) {
  Delivery delivery = delivery_from(info, 1);
  do {
    ++instance.tasks_started;
  } while (instance.waiting.contains(instance.tasks_started));
  const std::uint32_t number = instance.tasks_started;
  auto task = std::make_unique<Task>(number, owned<Expression>(info[0]), instance.outbox, instance.stacks);
  task->deliver(delivery);
  if (!task->has_ended()) instance.waiting.emplace(number, std::move(task));
  return hand_over(info.Env(), instance.outbox, bytes_of(info[1]), info[2].IsString());
}

Napi::Value resume(const Napi::CallbackInfo& info, Instance& instance) {
  Delivery delivery = delivery_from(info, 1);
  const auto found = instance.waiting.find(info[0].As<Napi::Number>());
  if (found == instance.waiting.end()) CommandReader::fail();
  found->second->deliver(delivery);
  if (found->second->has_ended()) instance.waiting.erase(found);
  return hand_over(info.Env(), instance.outbox, bytes_of(info[1]), info[4].ToBoolean());
}

Napi::Value collect(const Napi::CallbackInfo& info, Instance& instance) {
  return hand_over(info.Env(), instance.outbox, bytes_of(info[0]), false);
}

Napi::Value abandon(const Napi::CallbackInfo& info, Instance& instance) {
  instance.waiting.erase(info[0].As<Napi::Number>());
  return info.Env().Undefined();
}

/// Off the main thread, JavaScript cannot be asked.
class OutOfReach final : public Host {
 public:
  Value call(std::uint64_t /*handle*/, const Invocation& /*invocation*/) const override { refuse(); }
  std::optional<std::string> to_json(std::uint64_t /*handle*/) const override { refuse(); }
  bool is_truthy(std::uint64_t /*handle*/) const override { refuse(); }

 private:
  [[noreturn]] static void refuse() {
    throw Error("X3004", "transformAsync runs on another thread, so it can use only JSON data, and no function");
  }
};

class BackgroundTransform final : public Napi::AsyncWorker {
 public:
  BackgroundTransform(const Napi::CallbackInfo& info, Flag cancelled)
      : AsyncWorker(info[4].As<Napi::Function>(), "jsonata-cpp"),
        expression_(owned<Expression>(info[0])),
        cancelled_(std::move(cancelled)),
        gives_string_(info[2].IsString()) {
    Delivery delivery = delivery_from(info, 1);
    CommandReader reader(delivery.bytes);
    reader.read<Command>();
    Value no_input;
    options_ = read_options(reader, {std::make_shared<OutOfReach>(), delivery.documents}, no_input);
    options_.cancel = cancelled_.get();
    json_ = std::move(delivery.text);
  }

 private:
  void Execute() override {
    try {
      result_ = expression_.transform(json_, options_);
    } catch (const Error& error) {
      failure_ = describe(error);
    }
  }

  std::vector<napi_value> GetResult(Napi::Env env) override {
    try {
      if (!failure_) return {env.Undefined(), result_ ? to_text(env, *result_, gives_string_) : env.Undefined()};
    } catch (const Error& error) {
      failure_ = describe(error);
    }
    return {Napi::String::New(env, *failure_)};
  }

  Expression expression_;
  Flag cancelled_;
  bool gives_string_;
  Options options_;
  std::string json_;
  std::optional<std::string> result_;
  std::optional<std::string> failure_;
};

Napi::Value transform_in_background(const Napi::CallbackInfo& info, Instance& /*instance*/) {
  const Flag cancelled = std::make_shared<std::atomic<bool>>(false);
  (new BackgroundTransform(info, cancelled))->Queue();  // It deletes itself.
  return own(info.Env(), cancelled);                    // NOLINT(clang-analyzer-cplusplus.NewDeleteLeaks)
}

Napi::Value cancel(const Napi::CallbackInfo& info, Instance& /*instance*/) {
  *owned<Flag>(info[0]) = true;
  return info.Env().Undefined();
}

Napi::Value compile_source(const Napi::CallbackInfo& info, Instance& /*instance*/) {
  const std::string source = text_of(info[0]);
  CompileOptions options{.extensions = info[1].ToBoolean()};
  std::size_t size = source.size();
  const auto imports = info[2].As<Napi::Array>();
  for (std::uint32_t index = 0; index < imports.Length(); ++index) {
    const auto given = imports.Get(index).As<Napi::Object>();
    options.imports.push_back({text_of(given.Get("name")), text_of(given.Get("text")), text_of(given.Get("file"))});
    size += options.imports.back().source.size();
  }
  return own(info.Env(), compile(source, options), 4096 + 64 * size);
}

Napi::Value parse(const Napi::CallbackInfo& info, Instance& /*instance*/) {
  const std::string json = text_of(info[0]);
  return own(info.Env(), Value::parse(json), 2 * json.size());
}

Napi::Value ast(const Napi::CallbackInfo& info, Instance& /*instance*/) {
  return Napi::String::New(info.Env(), owned<Expression>(info[0]).ast().to_json());
}

Napi::Value may_read(const Napi::CallbackInfo& info, Instance& /*instance*/) {
  return Napi::Boolean::New(info.Env(), owned<Expression>(info[0]).may_read(text_of(info[1])));
}

/// JavaScript's functions get their context by its handle, so they need none of its members converted.
Reach reach_for(const Napi::CallbackInfo& info) {
  Bindings bindings;
  const auto names = info[1].As<Napi::Array>();
  for (std::uint32_t index = 0; index < names.Length(); ++index) bindings[text_of(names.Get(index))] = nullptr;
  return owned<Expression>(info[0]).reach(bindings);
}

void build_plan(const Reach& reach, Builder& builder) {
  if (reach.is_whole) return builder.add_null();
  builder.begin_object();
  builder.key("names");
  builder.begin_array();
  for (const Reach& member : reach.members) builder.add_string(member.name);
  builder.end();
  builder.key("members");
  builder.begin_array();
  for (const Reach& member : reach.members) build_plan(member, builder);
  builder.end();
  builder.key("others");
  reach.others.empty() ? builder.add_bool(false) : build_plan(reach.others.front(), builder);
  builder.end();
}

Napi::Value plan(const Napi::CallbackInfo& info, Instance& /*instance*/) {
  Builder builder;
  build_plan(reach_for(info), builder);
  return Napi::String::New(info.Env(), builder.finish().to_json());
}

Napi::Value paths(const Napi::CallbackInfo& info, Instance& /*instance*/) {
  const std::vector<std::string> list = list_paths(reach_for(info));
  return Napi::String::New(info.Env(), Value::array({list.begin(), list.end()}).to_json());
}

Napi::Value check_signature(const Napi::CallbackInfo& info, Instance& /*instance*/) {
  Value::function({}, text_of(info[0]));
  return info.Env().Undefined();
}

/// An error of the library is thrown as a string of JSON.
template <Napi::Value (*function)(const Napi::CallbackInfo&, Instance&)>
Napi::Value guarded(const Napi::CallbackInfo& info) {
  std::string description;
  try {
    return function(info, *static_cast<Instance*>(info.Data()));
  } catch (const Error& error) {
    description = describe(error);
  } catch (const std::bad_alloc&) {
    description = describe({"X2003", "out of memory"});
  }
  napi_throw(info.Env(), Napi::String::New(info.Env(), description));
  return {};
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  auto* instance = new Instance;
  env.SetInstanceData(instance);
  const auto add = [&](const char* name, Napi::Function function) { exports.Set(name, function); };
  add("start", Napi::Function::New<guarded<start>>(env, nullptr, instance));
  add("resume", Napi::Function::New<guarded<resume>>(env, nullptr, instance));
  add("collect", Napi::Function::New<guarded<collect>>(env, nullptr, instance));
  add("abandon", Napi::Function::New<guarded<abandon>>(env, nullptr, instance));
  add("transformInBackground", Napi::Function::New<guarded<transform_in_background>>(env, nullptr, instance));
  add("cancel", Napi::Function::New<guarded<cancel>>(env, nullptr, instance));
  add("compile", Napi::Function::New<guarded<compile_source>>(env, nullptr, instance));
  add("parse", Napi::Function::New<guarded<parse>>(env, nullptr, instance));
  add("ast", Napi::Function::New<guarded<ast>>(env, nullptr, instance));
  add("mayRead", Napi::Function::New<guarded<may_read>>(env, nullptr, instance));
  add("plan", Napi::Function::New<guarded<plan>>(env, nullptr, instance));
  add("paths", Napi::Function::New<guarded<paths>>(env, nullptr, instance));
  add("checkSignature", Napi::Function::New<guarded<check_signature>>(env, nullptr, instance));
  exports.Set("version", std::string(version()));
  return exports;
}

}  // namespace

NODE_API_MODULE(jsonata, initialise)

}  // namespace jsonata::node
