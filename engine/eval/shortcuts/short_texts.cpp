#include "engine/eval/shortcuts/short_texts.hpp"

#include <array>
#include <cmath>

#include "engine/eval/nodes/operators.hpp"
#include "engine/value/number.hpp"
#include "engine/value/string.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

class ShortText {
 public:
  ShortText() {}  // NOLINT(modernize-use-equals-default): the bytes are left uninitialised.

  /// Gives false, and adds nothing, for a value that it leaves to the plain operator.
  [[gnu::always_inline]] bool add(const Value& value) {
    if (value.is_string()) {
      // A surrogate at its start may have to merge with one before it.
      if (size_ + value.size() > longest || (!value.has(Value::ascii) && value.text().starts_with('\xED')))
        return false;
      copy_bytes(bytes_.data() + size_, value.text());
      size_ += value.size();
      flags_ &= value.flags();
      return true;
    }
    if (value.is_double() && size_ <= longest && std::abs(value.as_double()) < 1e15 && is_whole(value.as_double())) {
      size_ = static_cast<std::size_t>(write_number(bytes_.data() + size_, value.as_double()) - bytes_.data());
      return true;
    }
    return value.is_missing();
  }

  Value finish() const { return make_string({bytes_.data(), size_}, flags_); }

 private:
  static constexpr std::size_t longest = threshold(160, 6);

  std::array<char, longest + max_number_size> bytes_;
  std::size_t size_ = 0;
  Value::Flags flags_ = Value::ascii | Value::plain;
};

class ShortTexts final : public Node {
 public:
  ShortTexts(const Node* first, std::vector<JoinedText> others) : first_(first), others_(std::move(others)) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    spend(others_.size());
    ShortText text;
    if (Value first = first_.evaluate(frame, context); !text.add(first)) {
      return join_plainly(frame, context, std::move(first), others_[0].operand.evaluate(frame, context), 0);
    }
    for (std::size_t index = 0; index < others_.size(); ++index) {
      Value next = others_[index].operand.evaluate(frame, context);
      if (!text.add(next)) return join_plainly(frame, context, text.finish(), std::move(next), index);
    }
    return text.finish();
  }

 private:
  /// `right` is the operand at `index`.
  [[gnu::noinline]] Value join_plainly(Frame& frame, const Value& context, Value left, Value right,
                                       std::size_t index) const {
    OperatorSite site{syntax::Operator::Concatenate, {}};
    while (true) {
      spend();
      site.place = others_[index].place;
      left = operate(site, left, right);
      if (++index == others_.size()) return left;
      right = others_[index].operand.evaluate(frame, context);
    }
  }

  Operand first_;
  std::vector<JoinedText> others_;
};

}  // namespace

const Node* make_short_texts(NodeStore& store, const Node* first, std::vector<JoinedText> others) {
  return store.make<ShortTexts>(first, std::move(others));
}

}  // namespace jsonata::engine
