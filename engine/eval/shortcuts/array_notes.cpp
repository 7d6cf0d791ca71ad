#include "engine/eval/shortcuts/array_notes.hpp"

#include "engine/value/identity.hpp"

namespace jsonata::engine {
namespace {

struct SiteNotes {
  /// A borrowed array outlives the evaluation, so its address stays its own.
  ScratchMap<const void*, ArrayNotes> borrowed;
  /// Only the latest counted one, since the notes keep it alive; or the latest slice.
  ArrayNotes counted;
};

struct AllNotes final : Evaluation::Attachment {
  ScratchMap<Site, SiteNotes> by_site;
};

}  // namespace

ArrayNotes* notes_on(Evaluation& run, Site site, const Value& array) {
  if (!is_worth_indexing(array)) return nullptr;
  SiteNotes& all = run.attachment<AllNotes>(run.shortcut_notes).by_site[site];
  ArrayNotes& notes = array.has(Value::counted) || is_slice(array) ? all.counted : all.borrowed[array.storage()];
  if (notes.is_in_use()) return nullptr;
  if (notes.array.storage() != array.storage()) {
    notes = ArrayNotes(array);
  } else if (notes.array.size() < array.size()) {
    notes.array = array;
  }
  return &notes;
}

LastingEntry* Searcher::lasting_entry(const Evaluation& run, const Value& array) const {
  // Searching a shorter array takes no longer than finding its entry.
  constexpr std::size_t fewest_items = threshold(32, 2);
  LastingWork* work =
      recipe && array.size() >= fewest_items && !is_slice(array) ? lasting_work_on(run, array, true) : nullptr;
  LastingEntry* entry = work != nullptr ? work->find_or_add(*recipe, array) : nullptr;
  return entry != nullptr && !entry->is_refused() ? entry : nullptr;
}

void forget_notes(Evaluation& run, Site site) {
  if (run.shortcut_notes != nullptr) run.attachment<AllNotes>(run.shortcut_notes).by_site.erase(site);
}

}  // namespace jsonata::engine
