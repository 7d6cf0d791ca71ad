// The memory that a thread reuses from one call of the library to the next.
#pragma once

#include <cstddef>
#include <memory>

#include "engine/json/reader.hpp"
#include "engine/value/heap.hpp"
#include "engine/value/paged_text.hpp"
#include "engine/value/per_thread.hpp"

namespace jsonata {

/// The text of results.
class OutputBuffer final : public engine::PagedText {
 public:
  /// Allows about this much more to be written; past that, growing throws X2003.
  void allow(std::size_t bytes) { limit_ = size() + bytes; }
  /// Throws X2003 if more has been written than was allowed.
  void check_limit() const { check(size()); }

 private:
  void grow(std::size_t bytes) override;
  void check(std::size_t size) const;

  std::size_t limit_ = engine::max_string_size;
};

struct Workspace {
  engine::Reader& reader() {
    if (reader_ == nullptr) reader_ = std::make_unique<engine::Reader>();
    return *reader_;
  }

  engine::Heap heap;
  OutputBuffer output;

 private:
  std::unique_ptr<engine::Reader> reader_;
};

/// The thread's workspace, or a new one if that is in use by an evaluation that is waiting for a host function.
class WorkspaceLease {
 public:
  WorkspaceLease() : workspace_(idle_ != nullptr ? std::move(idle_) : std::make_unique<Workspace>()) {}
  ~WorkspaceLease() {
    if (idle_ == nullptr) idle_ = std::move(workspace_);
  }
  WorkspaceLease(const WorkspaceLease&) = delete;
  WorkspaceLease& operator=(const WorkspaceLease&) = delete;

  Workspace* operator->() const { return workspace_.get(); }
  Workspace& operator*() const { return *workspace_; }

 private:
  std::unique_ptr<Workspace>& idle_ = engine::per_thread<std::unique_ptr<Workspace>>();
  std::unique_ptr<Workspace> workspace_;
};

/// Makes a heap current, with no limits, for work outside an evaluation.
class TemporaryHeap {
 public:
  TemporaryHeap() : use_(workspace_->heap) {
    workspace_->heap.max_memory = workspace_->heap.max_sequence = engine::Heap::unlimited;
  }

 private:
  WorkspaceLease workspace_;
  engine::Heap::Use use_;
};

}  // namespace jsonata
