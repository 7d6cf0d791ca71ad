#include "engine/syntax/describe.hpp"

#include <algorithm>

#include "engine/json/writer.hpp"
#include "engine/syntax/grammar.hpp"
#include "engine/syntax/layout.hpp"
#include "engine/value/number.hpp"
#include "engine/value/stack.hpp"
#include "engine/value/string.hpp"

namespace jsonata::engine::syntax {
namespace {

constexpr std::size_t max_text_bytes = std::size_t{256} << 20;

/// Text in ordinary memory, since no evaluation is running.
class Text final : public TextBuffer {
 private:
  void grow(std::size_t bytes) override {
    if (size() + bytes > max_text_bytes) fail("X2003", "the syntax tree is too large to show");
    storage_.resize(std::min(2 * (size() + bytes), max_text_bytes));
    moved_to(storage_.data(), storage_.size());
  }

  std::string storage_;
};

/// Whether a node's result is its function's result. The reference wraps a call there in a "thunk".
enum class Tail : bool { No, Yes };

class Description {
 public:
  explicit Description(const NestedLayout& layout) : layout_(layout) {}

  std::string write() && {
    node(*layout_.tree.root);
    return std::string(text_.view());
  }

 private:
  // JSON text

  void separate() {
    const std::string_view written = text_.view();
    if (!written.empty() && written.back() != '{' && written.back() != '[' && written.back() != ':') text_.put(',');
  }

  void open(char bracket) {
    check_nesting(++depth_, "the syntax tree");
    separate();
    text_.put(bracket);
  }

  void close(char bracket) {
    --depth_;
    text_.put(bracket);
  }

  Description& key(std::string_view name) {
    string(name);
    text_.put(':');
    return *this;
  }

  void string(std::string_view value) {
    separate();
    write_json(text_, borrow_string(value));
  }

  void number(double value) { text_.put(number_to_text(value)); }
  void literal(const char* text) { text_.put(text); }
  void boolean(bool truth) { literal(truth ? "true" : "false"); }
  void position(const Place& place) { key("position").number(place.position); }

  void flag(const char* name, bool set) {
    if (set) key(name).boolean(true);
  }

  void open_typed(const char* type) {
    open('{');
    key("type").string(type);
  }

  template <class Write>
  void list(std::size_t begin, std::size_t end, Write write_item) {
    open('[');
    for (std::size_t index = begin; index < end; ++index) write_item(index);
    close(']');
  }

  // Nodes

  void node(const Node& shown, Tail tail = Tail::No) {
    if (tail == Tail::Yes && shown.kind == Kind::Call && shown.predicates.empty()) return thunk(shown);
    open_typed(type_name(shown));
    if (shown.kind != Kind::Path && shown.kind != Kind::Parent) position(shown.place);
    own_members(shown, tail);
    suffixes(shown);
    ancestry(shown);
    close('}');
  }

  void thunk(const Node& call) {
    open_typed("lambda");
    position(call.place);
    flag("thunk", true);
    key("arguments").literal("[]");
    key("body").node(call);
    close('}');
  }

  /// `tail` applies to the last child.
  void children(const Node& parent, std::size_t first = 0, Tail tail = Tail::No) {
    const std::size_t count = parent.children.size();
    list(first, count, [&](std::size_t index) { node(*parent.children[index], index + 1 == count ? tail : Tail::No); });
  }

  void pairs(const Node& object) {
    list(0, object.children.size() / 2, [&](std::size_t pair) {
      list(2 * pair, 2 * pair + 2, [&](std::size_t index) { node(*object.children[index]); });
    });
  }

  const Phrase& phrase(const Node& shown) const { return *layout_.phrases.at(&shown); }
  void value_as_written(const Node& shown) { key("value").string(phrase(shown).token.text); }

  void own_members(const Node& shown, Tail tail) {
    const std::vector<Node*>& child = shown.children;
    switch (shown.kind) {
      case Kind::Path: return key("steps").children(shown);
      case Kind::Sort: return key("terms").terms(shown);
      case Kind::Parent: return key("slot").slot(*layout_.ancestry.record(shown).own);
      case Kind::Number: return key("value").number(shown.number);
      case Kind::Boolean: return key("value").boolean(shown.truth);
      case Kind::Null: return key("value").literal("null");
      case Kind::Regex: return key("value").literal("{}");  // what JSON.stringify makes of a RegExp
      case Kind::Block: return key("expressions").children(shown, 0, tail);
      case Kind::Condition: return condition(shown, tail);
      case Kind::Lambda: return lambda(shown);
      case Kind::Transform:
        key("pattern").node(*child[0]);
        key("update").node(*child[1]);
        if (child.size() > 2) key("delete").node(*child[2]);
        return;
      default: value_as_written(shown);
    }
    switch (shown.kind) {
      case Kind::Negation: return key("expression").node(*child[0]);
      case Kind::Array: return key("expressions").children(shown);
      case Kind::Object: return key("lhs").pairs(shown);
      case Kind::Template: return key("parts").parts(shown);
      case Kind::Operators:
        key("lhs").node(*child[0]);
        key("rhs").node(*child[1]);
        return flag("keepArray", shown.links[0].keep_array && !shown.keep_array);
      case Kind::Bind: key("lhs").variable(*phrase(shown).left); return key("rhs").node(*child[0]);
      case Kind::Call:
      case Kind::Partial: key("procedure").node(*child[0]); return key("arguments").children(shown, 1);
      default: return;
    }
  }

  void variable(const Phrase& written) {
    open_typed("variable");
    position(written.token.place);
    key("value").string(written.token.text);
    flag("keepArray", written.keep_array);
    close('}');
  }

  void terms(const Node& sort) {
    list(0, sort.children.size(), [&](std::size_t index) {
      open('{');
      key("descending").boolean(sort.descending[index]);
      key("expression").node(*sort.children[index]);
      close('}');
    });
  }

  void parts(const Node& shown) {
    list(0, shown.parts.size(), [&](std::size_t index) {
      const TemplatePart& part = shown.parts[index];
      if (part.expression == nullptr) return string(part.text);
      open('{');
      position(part.place);
      key("expression").node(*part.expression);
      close('}');
    });
  }

  void lambda(const Node& shown) {
    key("arguments").list(0, shown.parameters.size(), [&](std::size_t index) {
      variable(*phrase(shown).operands[index]);
    });
    if (shown.signature) {
      key("signature").open('{');
      key("definition").string(shown.signature->definition);
      close('}');
    }
    key("body").node(*shown.children[0], Tail::Yes);
  }

  void condition(const Node& shown, Tail tail) {
    const Branch& branch = shown.branches[0];
    key("condition");
    if (branch.test == Branch::Test::Exists) {
      call_of_exists(*branch.condition, shown);
    } else {
      node(*branch.condition);
    }
    key("then").node(*branch.result, tail);
    if (!shown.children.empty()) key("else").node(*shown.children[0], tail);
  }

  void call_of_exists(const Node& argument, const Node& condition) {
    open_typed("function");
    key("value").string("(");
    key("procedure").open_typed("variable");
    key("value").string("exists");
    close('}');
    key("arguments").list(0, 1, [&](std::size_t /*index*/) { node(argument); });
    if (const Ancestry::Record known = layout_.ancestry.record(argument); known.own || known.open) {
      searches(*layout_.ancestry.record(condition).open);
    }
    close('}');
  }

  void suffixes(const Node& shown) {
    if (!shown.predicates.empty()) key("predicate").stages(shown.predicates);
    if (!shown.stages.empty()) key("stages").stages(shown.stages);
    if (shown.group != nullptr) {
      key("group").open('{');
      position(shown.group->place);
      key("lhs").pairs(*shown.group);
      close('}');
    }
    if (shown.focus_name) key("focus").string(*shown.focus_name);
    if (shown.position_name) key("index").string(*shown.position_name);
    flag("keepArray", shown.keep_array);
    flag("keepSingletonArray", shown.keep_singleton);
    flag("consarray", shown.constructs);
    flag("tuple", shown.tuples);
  }

  void stages(const std::vector<Stage>& all) {
    list(0, all.size(), [&](std::size_t index) {
      const Stage& stage = all[index];
      open_typed(stage.predicate != nullptr ? "filter" : "index");
      position(stage.place);
      if (stage.predicate != nullptr) {
        key("expr").node(*stage.predicate);
      } else {
        key("value").string(stage.position_name);
      }
      close('}');
    });
  }

  void ancestry(const Node& shown) {
    const Ancestry::Record known = layout_.ancestry.record(shown);
    if (known.ended != nullptr) key("ancestor").slot(*known.ended);
    if (known.open != nullptr) searches(*known.open);
  }

  void searches(const Ancestry::Searches& all) {
    key("seekingParent").list(0, all.size(), [&](std::size_t index) { slot(*all[index]); });
  }

  void slot(const Ancestry::Search& search) {
    open('{');
    key("label").string(search.parent->text);
    key("level").number(search.level);
    key("index").number(static_cast<double>(search.index));
    close('}');
  }

  const NestedLayout& layout_;
  Text text_;
  unsigned depth_ = 0;
};

}  // namespace

std::string describe(std::string_view source) {
  const Phrases phrases = read_phrases(source);
  return Description(lay_out_nested(*phrases.root)).write();
}

}  // namespace jsonata::engine::syntax
