#include "engine/eval/shortcuts/constants.hpp"

#include "engine/value/identity.hpp"

namespace jsonata::engine {
namespace {

class FoldedConstant final : public Node {
 public:
  FoldedConstant(Value value, std::size_t longest, bool is_new_each_time)
      : value_(std::move(value)), longest_(longest), is_new_each_time_(is_new_each_time) {}

  Value evaluate(Frame& /*frame*/, const Value& /*context*/) const override {
    Heap::current().check_sequence(longest_);
    return is_new_each_time_ ? as_new_container(value_) : value_;
  }

 private:
  Value value_;
  std::size_t longest_;
  bool is_new_each_time_;
};

}  // namespace

const Node* make_folded(NodeStore& store, Value value, std::size_t longest, bool is_new_each_time) {
  return store.make<FoldedConstant>(std::move(value), longest, is_new_each_time);
}

}  // namespace jsonata::engine
