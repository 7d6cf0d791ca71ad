#include "engine/eval/shortcuts/remembered.hpp"

#include <algorithm>
#include <array>

#include "engine/eval/shortcuts/novelty.hpp"
#include "engine/value/bytes.hpp"

namespace jsonata::engine {
namespace {

/// Anything quicker is not worth its entry.
constexpr std::size_t least_remembered_work = threshold(32, 2);
/// For one place. An entry counts as `entry_bytes`, and the strings that it keeps alive.
constexpr std::size_t most_remembered_bytes = threshold(std::size_t{8} << 20, 400);
constexpr std::size_t entry_bytes = 128;
/// After this many results, of which none was asked for again, only far costlier ones are remembered.
constexpr std::size_t most_unused_results = threshold(256, 2);
constexpr std::size_t least_unused_work = 16 * least_remembered_work;
/// A longer string is known by its address, since reading it could cost more than the part does.
constexpr std::size_t longest_read_string = threshold(256, 2);

bool is_read(const Value& input) { return input.is_string() && input.size() <= longest_read_string; }

/// The inputs are held, so no other value can come to have the address of one.
struct Key {
  std::array<Value, Remembering::most_inputs> inputs;

  bool operator==(const Key& other) const {
    return std::equal(inputs.begin(), inputs.end(), other.inputs.begin(), [](const Value& left, const Value& right) {
      return is_read(left) ? identical(left, right) : left.words() == right.words();
    });
  }

  /// Whether both keep the same large things alive.
  bool holds_as_much_as(const Key& other) const {
    return std::equal(inputs.begin(), inputs.end(), other.inputs.begin(), [](const Value& left, const Value& right) {
      const auto is_large = [](const Value& input) { return input.has(Value::counted) && !is_read(input); };
      return (!is_large(left) && !is_large(right)) || left.words() == right.words();
    });
  }
};

struct HashKey {
  std::size_t operator()(const Key& key) const {
    std::uint64_t code = 0;
    for (const Value& input : key.inputs) {
      if (input.is_missing()) continue;
      const auto [payload, meta] = input.words();
      code = is_read(input) ? hash_words(code, hash_text(input.text())) : hash_words(hash_words(code, payload), meta);
    }
    return code;
  }
};

struct Results {
  ScratchMap<Key, Value, HashKey> by_key;
  std::size_t bytes = 0;
  bool were_used = false;
};

std::size_t bytes_held_by(const Value& value) {
  return value.is_string() && value.has(Value::counted) ? value.size() : 0;
}

struct AllResults final : Evaluation::Attachment {
  ScratchMap<Site, Results> by_site;
};

class Remembered final : public Node {
 public:
  Remembered(Remembering remembering, Movable part)
      : remembering_(std::move(remembering)),
        inputs_(remembering_.inputs.begin(), remembering_.inputs.end()),
        part_(part) {
    assert(inputs_.size() <= Remembering::most_inputs);
  }

  Value evaluate(Frame& frame, const Value& context) const override {
    Key key;
    // A transform changes objects as it goes.
    if (frame.run.is_transforming() || (remembering_.repeats_for_array && context.is_array()) ||
        !read_inputs(frame, context, key)) {
      return part_.evaluate_in_turn(frame, context);
    }
    if (const Value* known = find(frame.run, key)) {
      Heap::current().taken.add(Optimisation::RememberWalks);
      return *known;
    }
    const Novelty novelty(!remembering_.is_taken_apart);
    const std::size_t began = work_done();
    Value result = part_.evaluate_in_turn(frame, context);
    const bool is_reusable =
        result.kind() < Kind::Array || remembering_.is_taken_apart || (novelty.can_tell() && novelty.is_old(result));
    const std::size_t work = work_since(began);
    if (is_reusable && work >= least_remembered_work) remember(frame.run, std::move(key), result, work);
    return result;
  }

 private:
  /// False if one of them may not be held.
  bool read_inputs(Frame& frame, const Value& context, Key& key) const {
    for (std::size_t index = 0; index < inputs_.size(); ++index) {
      Value input = inputs_[index].evaluate(frame, context);
      if (!is_free_to_hold(input)) return false;
      key.inputs[index] = std::move(input);
    }
    return true;
  }

  const Value* find(Evaluation& run, const Key& key) const {
    if (run.remembered_results == nullptr) return nullptr;
    auto& by_site = run.attachment<AllResults>(run.remembered_results).by_site;
    const auto results = by_site.find(remembering_.site);
    if (results == by_site.end()) return nullptr;
    const auto found = results->second.by_key.find(key);
    if (found == results->second.by_key.end()) return nullptr;
    results->second.were_used = true;
    return &found->second;
  }

  void remember(Evaluation& run, Key key, const Value& result, std::size_t work) const {
    Results& results = run.attachment<AllResults>(run.remembered_results).by_site[remembering_.site];
    if (!results.by_key.empty() && (remembering_.is_taken_apart || results.bytes >= most_remembered_bytes ||
                                    !key.holds_as_much_as(results.by_key.begin()->first))) {
      results = Results();
    }
    if (!results.were_used && results.by_key.size() >= most_unused_results && work < least_unused_work) return;
    results.bytes += entry_bytes + bytes_held_by(result);
    for (const Value& input : key.inputs) results.bytes += is_read(input) ? bytes_held_by(input) : 0;
    results.by_key.emplace(std::move(key), result);
  }

  Remembering remembering_;
  std::vector<Operand> inputs_;
  Movable part_;
};

}  // namespace

const Node* make_remembered(NodeStore& store, Remembering remembering, Movable part) {
  return store.make<Remembered>(std::move(remembering), part);
}

}  // namespace jsonata::engine
