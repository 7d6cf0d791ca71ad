// What the page can ask for. page/protocol.ts declares the requests and the replies, which are private to the program.
#pragma once

#include <jsonata/jsonata.hpp>
#include <memory>

#include "server/input.hpp"
#include "server/settings.hpp"
#include "server/tabs.hpp"

namespace jsonata::playground {

/// Thread-safe. A mistake in the user's texts is part of a reply; only a malformed request throws `Error`.
class Session {
 public:
  /// Reads the files. Throws `Error`.
  explicit Session(const Settings& settings);

  /// What the page starts with.
  const Value& opening() const { return opening_; }
  Value evaluate(const Value& request) { return answer(request, Wanted::Result); }
  Value explain(const Value& request) { return answer(request, Wanted::Explanation); }
  static Value format(const Value& request);

 private:
  enum class Wanted { Result, Explanation };

  Value answer(const Value& request, Wanted wanted);

  Limits limits_;
  CompileOptions compiling_;
  std::shared_ptr<const Input> large_input_;
  Value opening_;
  Tabs tabs_;
};

}  // namespace jsonata::playground
