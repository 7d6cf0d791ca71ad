#include <algorithm>
#include <charconv>
#include <cmath>
#include <jsonata/builder.hpp>
#include <vector>

#include "api/host.hpp"
#include "engine/json/tree_builder.hpp"
#include "engine/value/characters.hpp"
#include "engine/value/describe.hpp"
#include "engine/value/number.hpp"
#include "engine/value/per_thread.hpp"
#include "engine/value/string.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata {

/// Works as the JSON reader does, and guesses like it that a record has the keys of the last one in the same place. The
/// thread keeps one for its next builder.
class Builder::State {
 public:
  static std::unique_ptr<State>& idle() { return engine::per_thread<std::unique_ptr<State>>(); }

  void clear() {
    host = nullptr;
    forget_value();
  }

  void add(engine::Value value) {
    check_value_is_due();
    is_value_due_ = !open_.empty() && !open_.back().is_object;
    tree_.values.push(std::move(value));
  }

  void add_number(double number) {
    if (std::isnan(number)) storage().extras.nan = true;
    add(engine::Value::number(number));
  }

  void add_integer(std::string_view digits) {
    const std::string_view magnitude = digits.substr(digits.starts_with('-') ? 1 : 0);
    if (magnitude.empty() || (magnitude[0] == '0' && magnitude.size() > 1) ||
        !std::all_of(magnitude.begin(), magnitude.end(), engine::is_digit<char>)) {
      check_text(digits);
      engine::fail("X1004", "expected the digits of an integer, but found " + engine::quote_briefly(digits));
    }
    engine::check_string_size(digits.size());
    if (engine::is_long_integer(digits)) {
      const std::string_view copy = storage().arena.copy(digits);
      return add(engine::Value::pointing_to(engine::Kind::LongInteger, copy.data(), copy.size(), 0));
    }
    std::int64_t number = 0;
    std::from_chars(digits.data(), digits.data() + digits.size(), number);
    add(engine::Value::number(static_cast<double>(number)));
  }

  engine::Value copy_string(std::string_view text) {
    engine::check_string_size(text.size());
    const bool is_ascii = engine::is_ascii(text);
    if (!is_ascii) check_text(text);
    return engine::Value::pointing_to(engine::Kind::String, storage().arena.copy(text).data(), text.size(),
                                      is_ascii ? engine::Value::ascii : 0);
  }

  void share(const Value& value) {
    if (value.is_missing()) return leave_out();
    const engine::Value shared = Bridge::view(value);
    if (shared.is_double()) return add_number(shared.as_double());
    const Storage* held = Bridge::storage(value);
    if (held == nullptr || held->chain < longest_shared_chain) return add_shared(value);
    const Value copy = Bridge::copy_whole(value);
    // A copy still shares the objects that have handles.
    engine::check_nesting(Bridge::storage(copy)->chain, "a chain of values that keep each other alive");
    add_shared(copy);
  }

  void add_function(std::uint64_t handle, std::size_t arity, std::string_view signature) {
    require_host();
    const auto function = make_handled_function(host, handle, arity, signature);
    share(Bridge::publish(borrow_function(*function), function));
  }

  void begin(bool is_object) {
    check_value_is_due();
    if (open_.size() == engine::max_nesting) engine::fail_nesting(engine::max_nesting + 1, "the value");
    storage();
    std::uintptr_t place = 1;
    if (!open_.empty()) place = open_.back().place * 31 + (open_.back().is_object ? latest_key_hash() : 1);
    open_.push_back({.first_value = tree_.values.size(),
                     .first_key = tree_.keys.size(),
                     .place = place,
                     .guess = is_object ? tree_.guess_for(place) : nullptr,
                     .is_object = is_object});
    is_value_due_ = !is_object;
  }

  std::size_t begin_handled(std::uint64_t handle) {
    require_host();
    begin(true);
    auto& home = static_cast<HostedStorage&>(storage());
    open_.back().handled = new (home.arena.allocate(sizeof(engine::HostObject))) engine::HostObject(home, handle);
    handled_.push_back(open_.back().handled);
    return handled_.size() - 1;
  }

  void repeat(std::size_t number) {
    if (number >= handled_.size()) engine::fail("X3002", "the builder has begun no object with that number");
    add(point_to(*handled_[number]));
  }

  void key(std::string_view text) {
    if (is_value_due_ || open_.empty()) engine::fail("X3002", "the builder was given a key where none is due");
    is_value_due_ = true;
    Open& object = open_.back();
    const std::size_t position = tree_.keys.size() - object.first_key;
    if (object.guess != nullptr && position < object.guess->size() &&
        engine::same_text(object.guess->keys()[position].text(), text)) {
      return tree_.keys.push(object.guess->keys()[position]);
    }
    object.guess = nullptr;
    tree_.keys.push(copy_string(text));
  }

  void end(bool is_opaque) {
    if (open_.empty() || (open_.back().is_object && is_value_due_) || (is_opaque && open_.back().handled == nullptr)) {
      engine::fail("X3002", "the builder has nothing that it could end like that");
    }
    const Open ended = open_.back();
    open_.pop_back();
    engine::Value value = ended.is_object ? finish_object(ended) : tree_.finish_array(ended.first_value);
    if (ended.handled != nullptr) {
      ended.handled->take_members(value.object());
      ended.handled->is_opaque = is_opaque;
      value = point_to(*ended.handled);
    }
    is_value_due_ = true;
    add(std::move(value));
  }

  Value finish() {
    if (!open_.empty()) engine::fail("X3002", "the builder has an array or object that has not ended");
    Value value = tree_.values.size() > 0 ? Bridge::publish(tree_.values.pop(), std::move(storage_)) : Value();
    forget_value();
    return value;
  }

  std::shared_ptr<const Host> host;

 private:
  struct Open {
    std::size_t first_value = 0;
    std::size_t first_key = 0;
    std::uintptr_t place = 0;
    const engine::Shape* guess = nullptr;  ///< Null once a key has differed from it.
    engine::HostObject* handled = nullptr;
    bool is_object = false;
  };

  static constexpr unsigned longest_shared_chain = 8;

  void add_shared(const Value& value) {
    if (Bridge::owner(value) != nullptr) storage().share_in(value);
    add(Bridge::view(value));
  }

  static engine::Value point_to(const engine::Object& object) {
    return engine::Value::pointing_to(engine::Kind::Object, &object, 0, 0);
  }

  Storage& storage() {
    if (storage_ == nullptr) [[unlikely]] {
      storage_ = host != nullptr ? std::make_shared<HostedStorage>(host) : std::make_shared<Storage>();
      tree_.begin(storage_->arena, storage_->arena);
    }
    return *storage_;
  }

  void forget_value() {
    constexpr std::size_t most_kept = 4096;
    storage_ = nullptr;
    tree_.clear();
    if (std::exchange(has_shapes_, false)) tree_.forget_shapes();
    open_.clear();
    handled_.clear();
    if (handled_.capacity() > most_kept) handled_.shrink_to_fit();
    is_value_due_ = true;
  }

  void require_host() const {
    if (host == nullptr) engine::fail("X3002", "only a builder that has a host takes a handle");
  }

  void check_value_is_due() const {
    if (is_value_due_) return;
    engine::fail("X3002", open_.empty() ? "the builder already has a whole value" : "a member needs a key first");
  }

  void leave_out() {
    check_value_is_due();
    if (open_.empty() || !open_.back().is_object) return;
    tree_.keys.pop();
    is_value_due_ = false;
  }

  std::uintptr_t latest_key_hash() { return engine::KeyEnds(tree_.keys.end()[-1].text()).quick_hash(); }

  engine::Value finish_object(const Open& object) {
    if (object.guess != nullptr && object.guess->size() == tree_.keys.size() - object.first_key) {
      tree_.keys.pop_to(object.first_key);
      return tree_.finish_object(*object.guess, object.first_value);
    }
    has_shapes_ = true;
    return tree_.finish_object(object.first_key, object.first_value, tree_.guess_for(object.place));
  }

  std::shared_ptr<Storage> storage_;  ///< Null until something needs it.
  engine::TreeBuilder tree_;
  std::vector<Open> open_;
  std::vector<engine::HostObject*> handled_;
  bool is_value_due_ = true;
  bool has_shapes_ = false;
};

Builder::Builder(std::shared_ptr<const Host> host)
    : state_(publishing_errors(
          [] { return State::idle() != nullptr ? std::move(State::idle()) : std::make_unique<State>(); })) {
  state_->host = std::move(host);
}

// The thread's place for it exists since the constructor asked for it.
// NOLINTNEXTLINE(bugprone-exception-escape)
Builder::~Builder() {
  state_->clear();
  if (State::idle() == nullptr) State::idle() = std::move(state_);
}

void Builder::add_null() {
  translating_errors([&] { state_->add(engine::Value::null()); });
}
void Builder::add_bool(bool truth) {
  translating_errors([&] { state_->add(engine::Value::boolean(truth)); });
}
void Builder::add_number(double number) {
  translating_errors([&] { state_->add_number(number); });
}
void Builder::add_integer(std::string_view digits) {
  translating_errors([&] { state_->add_integer(digits); });
}
void Builder::add_string(std::string_view text) {
  translating_errors([&] { state_->add(state_->copy_string(text)); });
}
void Builder::add(const Value& value) {
  translating_errors([&] { state_->share(value); });
}
void Builder::begin_array() {
  translating_errors([&] { state_->begin(false); });
}
void Builder::begin_object() {
  translating_errors([&] { state_->begin(true); });
}
void Builder::key(std::string_view text) {
  translating_errors([&] { state_->key(text); });
}
void Builder::end() {
  translating_errors([&] { state_->end(false); });
}
void Builder::add_function(std::uint64_t handle, std::size_t arity, std::string_view signature) {
  translating_errors([&] { state_->add_function(handle, arity, signature); });
}
std::size_t Builder::begin_object(std::uint64_t handle) {
  return translating_errors([&] { return state_->begin_handled(handle); });
}
void Builder::end_opaque() {
  translating_errors([&] { state_->end(true); });
}
void Builder::repeat(std::size_t number) {
  translating_errors([&] { state_->repeat(number); });
}
Value Builder::finish() {
  return translating_errors([&] { return state_->finish(); });
}

}  // namespace jsonata
