#include "bindings/node/native/task.hpp"

#include "bindings/node/native/read_values.hpp"

namespace jsonata::node {

/// No value of a task outlives it, so neither does this.
class Task::JavaScript final : public Host {
 public:
  explicit JavaScript(Task& task) : task_(task) {}

  Value call(std::uint64_t handle, const Invocation& invocation) const override {
    const Value context = invocation.context();
    const auto now = std::chrono::floor<std::chrono::milliseconds>(invocation.now().time_since_epoch());
    Outbox& outbox = begin(Message::Call, handle);
    outbox.put(static_cast<double>(now.count()));
    try {
      outbox.put_argument(context, task_.given_);
      outbox.put(Tag::Array);
      outbox.put(static_cast<std::uint32_t>(invocation.arguments().size()));
      for (const Value& argument : invocation.arguments()) outbox.put_argument(argument, task_.given_);
    } catch (...) {
      task_.given_.kept = {};  // JavaScript will not see this message.
      throw;
    }
    return task_.ask();
  }

  std::optional<std::string> to_json(std::uint64_t handle) const override {
    begin(Message::ToJson, handle);
    const Value json = task_.ask();
    return json.is_missing() ? std::nullopt : std::optional<std::string>(json.as_string());
  }

  bool is_truthy(std::uint64_t handle) const override {
    begin(Message::IsTruthy, handle);
    return task_.ask().as_bool();
  }

 private:
  Outbox& begin(Message message, std::uint64_t handle) const {
    task_.check_not_abandoned();
    task_.outbox_.begin(message, task_.number_);
    task_.outbox_.put(static_cast<std::uint32_t>(handle));
    return task_.outbox_;
  }

  Task& task_;
};

Task::Task(std::uint32_t number, Expression expression, Outbox& outbox, Stacks& stacks)
    : number_(number),
      expression_(std::move(expression)),
      outbox_(outbox),
      host_(std::make_shared<JavaScript>(*this)),
      given_{.host = host_.get()},
      fibre_(std::allocator_arg, Stacks::Allocator{&stacks}, [this](boost::context::fiber&& node) {
        node_ = std::move(node);
        if (delivery_ != nullptr) run();
        return std::move(node_);
      }) {}

Task::~Task() {
  delivery_ = nullptr;
  if (fibre_) fibre_ = std::move(fibre_).resume();
}

void Task::deliver(Delivery& delivery) {
  delivery_ = &delivery;
  fibre_ = std::move(fibre_).resume();
}

// Describing an error takes so little memory that there is nothing better to do without it than to end the process.
// NOLINTNEXTLINE(bugprone-exception-escape)
void Task::run() noexcept {
  try {
    // The rest is for this addon, which recurses on a value at whatever depth the engine calls it.
    constexpr std::size_t reserve = std::size_t{1} << 20;
    const StackBudget budget(Stacks::size - reserve);
    run_command();
  } catch (const Error& error) {
    put_failure(error);
  } catch (const std::exception&) {
    put_failure({"X2003", "out of memory"});
  }
}

void Task::run_command() {
  CommandReader reader(delivery_->bytes);
  const auto command = reader.read<Command>();
  Value input;
  Options options = read_options(reader, {host_, delivery_->documents}, input);
  given_.limits = options.limits;
  if (command == Command::Stream) {
    run_stream(std::move(options), read(reader));
  } else if (command == Command::Evaluate) {
    const Value result = expression_.evaluate(input, options);
    outbox_.begin(Message::Result, number_);
    return outbox_.put_value(result, given_);
  } else if (auto json = expression_.transform(std::exchange(delivery_->text, {}), options)) {
    outbox_.begin(Message::Text, number_);
    outbox_.text = *std::move(json);
    return;
  }
  outbox_.begin(Message::Result, number_);
  outbox_.put(Tag::Missing);
}

void Task::run_stream(Options options, const Value& items) {
  Feed feed(Stream(expression_, std::move(options)));
  if (!items.is_missing()) feed.select_items(items.as_string());
  std::optional<Error> failure;
  for (bool wants_more = true;;) {
    check_not_abandoned();
    outbox_.begin(Message::Output, number_);
    outbox_.put(wants_more ? Tag::True : Tag::False);
    outbox_.text = feed.stream().output();
    // JavaScript forgets, at this message, all that it was given for the last block.
    given_ = {.host = given_.host, .limits = given_.limits};
    const Value is_last = ask();
    if (!wants_more) break;
    try {
      feed.map_block(std::exchange(delivery_->text, {}), is_last.as_bool());
    } catch (const Error& error) {
      failure = error;
      failed_document_ = feed.document_offset();
    }
    wants_more = !failure && !is_last.as_bool();
  }
  if (failure) throw Error(*failure);
}

// No fibre is switched within a `catch`: a thread's fibres share its list of the exceptions that are being handled.
Value Task::ask() {
  struct Waiting {
    ~Waiting() { --count; }
    std::uint32_t& count;
  };
  const std::uint32_t level = ++waiting_calls_;
  const Waiting waiting{waiting_calls_};
  while (true) {
    if (!std::exchange(is_delivery_for_outer_call_, false)) node_ = std::move(node_).resume();
    check_not_abandoned();
    CommandReader reader(delivery_->bytes);
    const auto command = reader.read<Command>();
    // JavaScript's own stack may have overflowed within the inner calls, which it then never answers.
    is_delivery_for_outer_call_ = reader.read<std::uint32_t>() < level;
    if (is_delivery_for_outer_call_ || command == Command::Throw) throw Error("X3001", "a JavaScript function threw");
    if (command == Command::Return) return read(reader);
    invoke(reader);
    check_not_abandoned();
  }
}

void Task::invoke(CommandReader& reader) {
  try {
    const Value lambda = read(reader);
    std::vector<Value> arguments;
    for (const auto& [position, argument] : read_members(reader, {host_, delivery_->documents, given_.lambdas})) {
      const std::size_t index = std::stoul(position);
      arguments.resize(std::max(arguments.size(), index + 1));
      arguments[index] = argument;
    }
    const Value result = lambda.call(arguments);
    outbox_.begin(Message::Result, number_);
    outbox_.put_value(result, given_);
  } catch (const Error& error) {
    put_failure(error);
  }
}

Value Task::read(CommandReader& reader) const {
  return read_value(reader, {host_, delivery_->documents, given_.lambdas});
}

void Task::put_failure(const Error& error) {
  const Value description(describe(error, failed_document_));
  outbox_.begin(Message::Failure, number_);
  outbox_.put_string(description);
}

void Task::check_not_abandoned() const {
  if (delivery_ == nullptr) throw Error("X2004", "the evaluation was abandoned");
}

}  // namespace jsonata::node
