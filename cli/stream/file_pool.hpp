// Maps batches of files at once, each on one thread.
//
// The thread that has the first unfinished batch speaks to the sink directly. The others record what they would have
// said, up to a limit at which they wait, and it is played back when their turn comes.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "cli/stream/inputs.hpp"

namespace jsonata::cli {

using Batch = std::span<const std::string>;

/// As `FileMapper::run` on all the batches' files in order.
void map_batches(const std::vector<Batch>& batches, const InputPlan& plan, const ThreadPlan& threads, FileSink& sink);

}  // namespace jsonata::cli
