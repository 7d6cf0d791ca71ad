#include "engine/syntax/layout.hpp"

#include <utility>

#include "engine/value/budget.hpp"
#include "engine/value/number.hpp"
#include "engine/value/stack.hpp"

namespace jsonata::engine::syntax {
namespace {

/// Each `?:` or `??` in the left side of another doubles the nested shape. These bound the copies alone.
constexpr std::size_t max_copied_bytes = std::size_t{64} << 20;

bool is_suffix(const Phrase& phrase) { return phrase.kind >= PhraseKind::Binary; }

bool keeps_array(const Node& node) {
  return node.keep_array || (node.kind == Kind::Operators && node.links.back().keep_array);
}

/// Whether `op` compares the whole of `chain`, as in `kind & id = $key`. That is then a node of its own, like the right
/// side, and so can be the key of an index.
bool is_compared_whole(const Node& chain, Operator op) {
  const Operator last = chain.links.back().op;
  return (op == Operator::Equal || op == Operator::In) && (is_arithmetic(last) || last == Operator::Concatenate);
}

Node& last_step(Node& node) { return node.kind == Kind::Path ? *node.children.back() : node; }

/// The text of a suffix, without what it applies to.
Place own_span(const Phrase& suffix) {
  Place span = suffix.span;
  span.begin = suffix.token.place.begin;
  return span;
}

/// For a node that becomes a step.
void make_stages_of_predicates(Node& node) {
  node.stages = std::exchange(node.predicates, {});
  if (node.group == nullptr) node.span = node.bare_span;
}

[[noreturn, gnu::cold]] void refuse(const char* code, const char* message, const Place& place, const char* hint) {
  throw Error(code, message).at(place).with_hint(hint);
}

class Layout {
 public:
  enum class Chains : bool { Flat, Nested };

  explicit Layout(Chains chains, Tree earlier = {}) : flat_(chains == Chains::Flat) {
    result_.tree = std::move(earlier);
  }

  NestedLayout run(const Phrase& root) && {
    result_.tree.root = &node(root);
    ancestry_.require_resolved(*result_.tree.root);
    return std::move(result_);
  }

 private:
  /// An operand and the suffixes that have been applied to it so far.
  struct Run {
    Node* node;
    std::size_t checked_steps = 0;  ///< Of a path: those that a `.` has seen.
    unsigned depth = 0;             ///< How often the operand has become the child of a new node.
  };

  [[gnu::noinline]] Node& make(Kind kind, const Phrase& phrase) {
    spend();
    if (copying_ > 0) copied_bytes_ += sizeof(Node) + phrase.token.text.size();
    if (copied_bytes_ > max_copied_bytes)
      fail("X2003", "the syntax tree repeats the left sides of `?:` and `??` too often");
    Node& made = result_.tree.nodes.add();
    made.number_in_tree = result_.tree.nodes.size() - 1;
    made.kind = kind;
    made.span = made.bare_span =
        kind == Kind::Sort || phrase.kind == PhraseKind::Group ? own_span(phrase) : phrase.span;
    if (kind != Kind::Path && kind != Kind::Parent) made.place = phrase.token.place;
    if (!flat_) result_.phrases[&made] = &phrase;
    return made;
  }

  /// Suffixes are applied in a loop, so that a long run of them does not recurse.
  Node& node(const Phrase& whole) {
    if (stack_is_low()) fail_nesting(0, "the expression");
    const std::size_t outer = pending_.size();
    const Phrase* phrase = &whole;
    for (; is_suffix(*phrase); phrase = phrase->left) pending_.push_back(phrase);
    Run run{&operand(*phrase)};
    for (;;) {
      if (phrase->keep_array) run.node->keep_array = true;
      if (pending_.size() == outer) return *run.node;
      phrase = pending_.back();
      pending_.pop_back();
      apply_suffix(run, *phrase);
      // A path or a chain grows with each step or operand.
      const bool grows =
          phrase->kind != PhraseKind::Group && (run.node->kind == Kind::Path || phrase->kind == PhraseKind::Binary);
      if (grows) run.node->bare_span = phrase->span;
      if (grows || phrase->kind != PhraseKind::Focus) run.node->span = phrase->span;
    }
  }

  /// A child whose `%` may refer to steps outside `parent`.
  Node* open_child(const Node& parent, const Phrase& phrase) {
    Node& child = node(phrase);
    ancestry_.hand_on(child, parent);
    return &child;
  }

  Node& with_open_children(Kind kind, const Phrase& phrase) {
    Node& parent = make(kind, phrase);
    parent.children.reserve(phrase.operands.size() + 1);
    for (const Phrase* child : phrase.operands) parent.children.push_back(open_child(parent, *child));
    return parent;
  }

  Node& with_closed_children(Kind kind, const Phrase& phrase) {
    Node& parent = make(kind, phrase);
    for (const Phrase* child : phrase.operands) parent.children.push_back(&node(*child));
    return parent;
  }

  // Operands

  Node& operand(const Phrase& phrase) {
    switch (phrase.kind) {
      case PhraseKind::Negation: return negation(phrase);
      case PhraseKind::Array: return with_open_children(Kind::Array, phrase);
      case PhraseKind::Object: return with_open_children(Kind::Object, phrase);
      case PhraseKind::Block: return block(phrase);
      case PhraseKind::Template: return template_string(phrase);
      case PhraseKind::Transform: return with_closed_children(Kind::Transform, phrase);
      case PhraseKind::Lambda: return lambda(phrase);
      case PhraseKind::Call: return call(phrase);
      case PhraseKind::Bind: return bind(phrase);
      case PhraseKind::Condition: return condition(phrase);
      default: return atom(phrase);
    }
  }

  static Kind kind_of_atom(const Token& token) {
    switch (token.symbol) {
      case Symbol::Variable: return Kind::Variable;
      case Symbol::String: return Kind::String;
      case Symbol::Number: return Kind::Number;
      case Symbol::True:
      case Symbol::False: return Kind::Boolean;
      case Symbol::Null: return Kind::Null;
      case Symbol::Regex: return Kind::Regex;
      case Symbol::Star: return Kind::Wildcard;
      case Symbol::StarStar: return Kind::Descendants;
      case Symbol::Percent: return Kind::Parent;
      case Symbol::Question: return Kind::Placeholder;
      case Symbol::End:
        throw Error("S0207", "expected a value, but found the end of the expression").at(token.place, token.text);
      default: return Kind::Name;  // `and`, `or` and `in` among them
    }
  }

  [[gnu::noinline]] Node& atom(const Phrase& phrase) {
    const Token& token = phrase.token;
    Node& made = make(kind_of_atom(token), phrase);
    switch (made.kind) {
      case Kind::Name: return lone_name(made, phrase);
      case Kind::Parent: ancestry_.start(made, token.place); break;
      case Kind::Boolean: made.truth = token.symbol == Symbol::True; break;
      case Kind::Number:
        made.number = token.number;
        if (is_long_integer(token.text)) made.text = token.text;
        break;
      case Kind::Variable:
      case Kind::String:
      case Kind::Regex:
        made.text = token.text;
        made.flags = token.flags;
        break;
      default: break;
    }
    return made;
  }

  Node& lone_name(Node& name, const Phrase& phrase) {
    name.text = phrase.token.text;
    Node& path = make(Kind::Path, phrase);
    path.children.reserve(3);
    path.children.push_back(&name);
    name.keep_array = path.keep_singleton = phrase.keep_array;
    return path;
  }

  /// A minus sign joins a number literal even where predicates follow it: `-1[0]` is `(-1)[0]`.
  Node& negation(const Phrase& phrase) {
    Node& negated = node(*phrase.operands[0]);
    if (negated.kind == Kind::Number) {
      negated.number = -negated.number;
      negated.span.begin = negated.bare_span.begin = phrase.span.begin;
      if (negated.text.starts_with('-')) {
        negated.text.erase(0, 1);
      } else if (!negated.text.empty()) {
        negated.text.insert(0, 1, '-');
      }
      return negated;
    }
    Node& made = make(Kind::Negation, phrase);
    made.children.push_back(&negated);
    ancestry_.hand_on(negated, made);
    return made;
  }

  void add_to_block(Node& parent, Node& child) {
    parent.children.push_back(&child);
    ancestry_.hand_on(child, parent);
    if (child.constructs || (child.kind == Kind::Path && child.children[0]->constructs)) parent.constructs = true;
  }

  Node& block(const Phrase& phrase) {
    Node& made = make(Kind::Block, phrase);
    for (const Phrase* child : phrase.operands) add_to_block(made, node(*child));
    return made;
  }

  Node& template_string(const Phrase& phrase) {
    Node& made = make(Kind::Template, phrase);
    made.text = phrase.token.text;
    for (const Phrase* written : phrase.operands) {
      TemplatePart& part = made.parts.emplace_back();
      part.place = written->token.place;
      if (written->kind == PhraseKind::Hole) {
        part.expression = open_child(made, *written->operands[0]);
      } else {
        part.text = written->token.text;
        if (copying_ > 0) copied_bytes_ += sizeof(part) + part.text.size();
      }
    }
    return made;
  }

  Node& lambda(const Phrase& phrase) {
    Node& made = make(Kind::Lambda, phrase);
    for (std::size_t index = 0; index + 1 < phrase.operands.size(); ++index) {
      made.parameters.push_back(phrase.operands[index]->token.text);
      if (copying_ > 0) copied_bytes_ += sizeof(Node) + made.parameters.back().size();
    }
    made.signature = phrase.signature;
    made.children.push_back(&node(*phrase.operands.back()));
    return made;
  }

  /// The arguments come before the callee, which shows in which of two errors is reported.
  Node& call(const Phrase& phrase) {
    Node& made = with_open_children(Kind::Call, phrase);
    for (const Node* argument : made.children) {
      if (argument->kind == Kind::Placeholder) made.kind = Kind::Partial;
    }
    check_nesting(++callee_depth_, "the expression");
    Node& callee = node(*phrase.left);
    --callee_depth_;
    made.children.insert(made.children.begin(), &callee);
    return made;
  }

  Node& bind(const Phrase& phrase) {
    Node& made = with_open_children(Kind::Bind, phrase);
    made.text = phrase.left->token.text;
    return made;
  }

  Node& condition(const Phrase& first) {
    Node& made = make(Kind::Condition, first);
    const Phrase* phrase = &first;
    do {
      Branch& branch = made.branches.emplace_back();
      branch.test = phrase->token.symbol == Symbol::Question        ? Branch::Test::Then
                    : phrase->token.symbol == Symbol::QuestionColon ? Branch::Test::Truthy
                                                                    : Branch::Test::Exists;
      branch.place = phrase->token.place;
      branch.condition = open_child(made, *phrase->left);
      if (branch.test == Branch::Test::Then) {
        branch.result = open_child(made, *phrase->operands[0]);
      } else if (!flat_) {
        ++copying_;
        branch.result = open_child(made, *phrase->left);
        --copying_;
      }
      phrase = phrase->otherwise;
    } while (flat_ && phrase != nullptr && phrase->kind == PhraseKind::Condition);
    if (phrase != nullptr) made.children.push_back(open_child(made, *phrase));
    return made;
  }

  // Suffixes

  void apply_suffix(Run& run, const Phrase& phrase) {
    switch (phrase.kind) {
      case PhraseKind::Step: return step(run, phrase);
      case PhraseKind::Filter: return filter(*run.node, phrase);
      case PhraseKind::Group: return group(*run.node, phrase);
      case PhraseKind::Sort: return sort(run, phrase);
      case PhraseKind::Focus: return bind_focus(*run.node, phrase);
      case PhraseKind::Position: return bind_position(run, phrase);
      default: return binary(run, phrase);
    }
  }

  /// Makes what the run has so far the first child of a new node.
  void enclose(Run& run, Kind kind, const Phrase& phrase) {
    check_nesting(++run.depth, "the expression");
    Node& outer = make(kind, phrase);
    outer.children.reserve(3);
    outer.children.push_back(run.node);
    run.node = &outer;
    run.checked_steps = 0;
  }

  Node& as_path(Run& run, const Phrase& phrase) {
    if (run.node->kind != Kind::Path) enclose(run, Kind::Path, phrase);
    return *run.node;
  }

  void binary(Run& run, const Phrase& phrase) {
    const Node& left = *run.node;
    const bool left_keeps_array = keeps_array(left);
    const bool extends = flat_ && left.kind == Kind::Operators && is_bare(left) && !left.tuples &&
                         phrase.op != Operator::Range && !is_compared_whole(left, phrase.op);
    if (!extends) enclose(run, Kind::Operators, phrase);
    Node& chain = *run.node;
    Node& right = node(*phrase.operands[0]);
    const bool applies = phrase.op == Operator::Apply;
    chain.place = phrase.token.place;
    chain.children.push_back(&right);
    chain.links.push_back({phrase.op, chain.place, applies && (left_keeps_array || keeps_array(right))});
    if (applies) return ancestry_.drop(chain);
    if (!extends) ancestry_.hand_on(left, chain);
    ancestry_.hand_on(right, chain);
  }

  void step(Run& run, const Phrase& phrase) {
    Node& left = *run.node;
    if (left.kind == Kind::Path && left.group != nullptr) {
      // A group ends its path: `a{k: v}.x` is `(a{k: v}).x`.
      Node& grouped = make(Kind::Block, *phrase.left);
      grouped.span = grouped.bare_span = left.span;
      add_to_block(grouped, left);
      run.node = &grouped;
      ancestry_.hand_on(grouped, as_path(run, phrase));
    }
    Node& path = as_path(run, phrase);
    if (left.kind == Kind::Parent) ancestry_.start_path(path, left);

    // Of a path on the right only the steps are kept, not what it carries as a whole.
    Node& right = node(*phrase.operands[0]);
    if (right.kind == Kind::Path) {
      path.children.insert(path.children.end(), right.children.begin(), right.children.end());
    } else {
      make_stages_of_predicates(right);
      path.children.push_back(&right);
    }

    for (; run.checked_steps < path.children.size(); ++run.checked_steps) {
      check_step(path, *path.children[run.checked_steps]);
    }
    for (Node* end : {path.children.front(), path.children.back()}) {
      if (end->kind == Kind::Array) end->constructs = true;
    }
    ancestry_.resolve_last_step(path);
  }

  static void check_step(Node& path, Node& step) {
    if (step.kind == Kind::Number || step.kind == Kind::Boolean || step.kind == Kind::Null) {
      refuse("S0213", "a number, true, false or null cannot be a step of a path", step.place,
             "a field with such a name goes between backticks; an array's item is selected with [0]");
    }
    if (step.kind == Kind::String) step.kind = Kind::Name;
    if (keeps_array(step)) path.keep_singleton = true;
  }

  /// After a grouped path the filter goes to the last step, and so applies before the group.
  void filter(Node& left, const Phrase& phrase) {
    Node& step = last_step(left);
    if (step.group != nullptr) {
      refuse("S0209", "a predicate cannot follow a grouping", phrase.token.place,
             "put the grouping in parentheses: (items{key: value})[predicate]");
    }
    Node& predicate = node(*phrase.operands[0]);
    ancestry_.leave_predicate(predicate, step);
    Stage& stage = (left.kind == Kind::Path ? step.stages : step.predicates).emplace_back();
    stage.predicate = &predicate;
    stage.place = phrase.token.place;
    stage.span = own_span(phrase);
  }

  void group(Node& left, const Phrase& phrase) {
    if (left.group != nullptr) {
      refuse("S0210", "a grouping cannot follow another", phrase.token.place, "put the first one in parentheses");
    }
    left.group = &with_closed_children(Kind::Object, phrase);
  }

  void sort(Run& run, const Phrase& phrase) {
    Node& path = as_path(run, phrase);
    Node& terms = with_open_children(Kind::Sort, phrase);
    for (const Phrase* term : phrase.operands) terms.descending.push_back(term->descending);
    path.children.push_back(&terms);
    ancestry_.resolve_last_step(path);
  }

  [[gnu::noinline]] static void bind_focus(Node& left, const Phrase& phrase) {
    Node& step = last_step(left);
    if (!step.stages.empty() || !step.predicates.empty()) {
      refuse("S0215", "`@` cannot follow a predicate", phrase.token.place, "bind first, as in items@$item[predicate]");
    }
    if (step.kind == Kind::Sort) {
      refuse("S0216", "`@` cannot follow a sort", phrase.token.place, "bind first, as in items@$item^(term)");
    }
    if (phrase.keep_array) step.keep_array = true;
    step.focus_name = phrase.operands[0]->token.text;
    step.tuples = true;
  }

  [[gnu::noinline]] void bind_position(Run& run, const Phrase& phrase) {
    if (run.node->kind != Kind::Path) make_stages_of_predicates(*run.node);
    Node& step = last_step(as_path(run, phrase));
    const std::string& name = phrase.operands[0]->token.text;
    if (step.stages.empty()) {
      step.position_name = name;
    } else {
      step.stages.push_back({nullptr, name, phrase.token.place, own_span(phrase)});
    }
    step.tuples = true;
  }

  bool flat_;
  NestedLayout result_;
  Ancestry& ancestry_ = result_.ancestry;
  std::vector<const Phrase*> pending_;  ///< Suffixes that wait for their operand, the next one last.
  unsigned callee_depth_ = 0;
  unsigned copying_ = 0;
  std::size_t copied_bytes_ = 0;
};

}  // namespace

Tree lay_out(const Phrase& root, Tree earlier) {
  return Layout(Layout::Chains::Flat, std::move(earlier)).run(root).tree;
}

NestedLayout lay_out_nested(const Phrase& root) { return Layout(Layout::Chains::Nested).run(root); }

}  // namespace jsonata::engine::syntax
