#include "engine/eval/renewal.hpp"

#include "engine/value/array.hpp"
#include "engine/value/object.hpp"

namespace jsonata::engine {
namespace {

struct Copy {
  Value original;  ///< Held, so that no other container can come to have its address.
  Value copy;
  std::uint64_t round = 0;
};

struct Copies final : Evaluation::Attachment {
  ScratchMap<const void*, Copy> by_site;
};

Value shallow_copy(const Value& container) {
  if (container.is_object()) return Object::copy_counted(container.object(), 0);
  ArrayBuilder items(container.size());
  items.push_all(container.items());
  return items.finish(container.flags());
}

}  // namespace

Value copy_for_this_round(Evaluation& run, const void* site, const Value& container) {
  const std::uint64_t round = Heap::current().mark_round();
  Copy& kept = run.attachment<Copies>(run.renewed_copies).by_site[site];
  if (kept.round != round || kept.original.words() != container.words()) {
    kept = {container, shallow_copy(container), round};
  }
  return kept.copy;
}

}  // namespace jsonata::engine
