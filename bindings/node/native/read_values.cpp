#include "bindings/node/native/read_values.hpp"

#include <unordered_map>

namespace jsonata::node {
namespace {

const Value& numbered(std::span<const Value> values, CommandReader& reader) {
  const auto number = reader.read<std::uint32_t>();
  if (number >= values.size()) CommandReader::fail();
  return values[number];
}

/// A builder that can repeat an object by its handle.
class RepeatingBuilder : public Builder {
 public:
  using Builder::Builder;

  void begin_handled(std::uint32_t handle) {
    constexpr std::size_t usual_count = 32;
    begin_object(handle);
    if (handles_.empty()) handles_.reserve(usual_count);
    handles_.push_back(handle);
  }

  void repeat_handled(std::uint32_t handle) {
    // Few commands repeat anything, so the others are spared the table.
    for (; indexed_ < handles_.size(); ++indexed_) numbers_[handles_[indexed_]] = indexed_;
    const auto found = numbers_.find(handle);
    if (found == numbers_.end()) CommandReader::fail();
    repeat(found->second);
  }

 private:
  std::vector<std::uint32_t> handles_;
  std::unordered_map<std::uint32_t, std::size_t> numbers_;
  std::size_t indexed_ = 0;
};

/// Reads one whole value that starts with `tag`.
void build(Tag tag, CommandReader& reader, const Referents& referents, RepeatingBuilder& builder) {
  for (std::size_t open = 0;; tag = reader.read<Tag>()) {
    switch (tag) {
      case Tag::Missing: builder.add({}); break;
      case Tag::Null: builder.add_null(); break;
      case Tag::False:
      case Tag::True: builder.add_bool(tag == Tag::True); break;
      case Tag::Integer: builder.add_number(reader.read<std::int32_t>()); break;
      case Tag::Double: builder.add_number(reader.read<double>()); break;
      case Tag::String: builder.add_string(reader.text()); break;
      case Tag::Key: builder.key(reader.text()); break;
      case Tag::Array:
        builder.begin_array();
        ++open;
        break;
      case Tag::Object:
        builder.begin_handled(reader.read<std::uint32_t>());
        ++open;
        break;
      case Tag::End:
      case Tag::EndOpaque:
        tag == Tag::End ? builder.end() : builder.end_opaque();
        --open;
        break;
      case Tag::Repeat: builder.repeat_handled(reader.read<std::uint32_t>()); break;
      case Tag::Function: {
        const auto handle = reader.read<std::uint32_t>();
        const auto arity = reader.read<std::uint32_t>();
        builder.add_function(handle, arity, reader.text());
        break;
      }
      case Tag::Lambda: builder.add(numbered(referents.lambdas, reader)); break;
      case Tag::Document: builder.add(numbered(referents.documents, reader)); break;
      default: CommandReader::fail();
    }
    if (open == 0) return;
  }
}

}  // namespace

Value read_value(CommandReader& reader, const Referents& referents) {
  RepeatingBuilder builder(referents.host);
  build(reader.read<Tag>(), reader, referents, builder);
  return builder.finish();
}

Bindings read_members(CommandReader& reader, const Referents& referents) {
  // They are built together, since one may repeat an object of another.
  RepeatingBuilder builder(referents.host);
  Bindings members;
  std::vector<Value*> built;
  builder.begin_array();
  while (reader.read<Tag>() == Tag::Key) {
    Value& member = members[std::string(reader.text())];
    const Tag tag = reader.read<Tag>();
    if (tag == Tag::Document) {
      member = numbered(referents.documents, reader);
    } else if (tag != Tag::Missing) {
      build(tag, reader, referents, builder);
      built.push_back(&member);
    }
  }
  builder.end();
  const Value all = builder.finish();
  for (std::size_t index = 0; index < built.size(); ++index) *built[index] = all[index];
  return members;
}

Options read_options(CommandReader& reader, const Referents& referents, Value& input) {
  Options options;
  options.limits.timeout = std::chrono::milliseconds(static_cast<std::int64_t>(reader.read<double>()));
  for (std::size_t* limit : {&options.limits.max_depth, &options.limits.max_sequence, &options.limits.max_memory})
    *limit = static_cast<std::size_t>(reader.read<double>());
  options.bindings = read_members(reader, referents);
  if (const auto member = options.bindings.extract("$")) input = member.mapped();
  return options;
}

}  // namespace jsonata::node
