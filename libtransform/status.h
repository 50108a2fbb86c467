// Making and passing on the errors of cosette/status.h.
#pragma once

#include "cosette/status.h"

namespace cosette {

inline Status InvalidArgument(std::string why) {
  return {ErrorKind::kInvalidArgument, std::move(why)};
}
inline Status Truncated(std::string why) { return {ErrorKind::kTruncated, std::move(why)}; }
inline Status Corrupt(std::string why) { return {ErrorKind::kCorrupt, std::move(why)}; }
inline Status Unsupported(std::string why) { return {ErrorKind::kUnsupported, std::move(why)}; }
inline Status OverLimit(std::string why) { return {ErrorKind::kLimit, std::move(why)}; }
inline Status IoError(std::string why) { return {ErrorKind::kIo, std::move(why)}; }

}  // namespace cosette

// Returns the Status from the enclosing function if it is an error.
#define COSETTE_TRY(expression)                                          \
  do {                                                                   \
    if (::cosette::Status try_status = (expression); !try_status.ok()) { \
      return try_status;                                                 \
    }                                                                    \
  } while (false)

// COSETTE_ASSIGN(const auto x, Function()): takes the Result's value or returns its error.
#define COSETTE_ASSIGN(target, expression) \
  COSETTE_ASSIGN_VIA(COSETTE_JOIN(assign_result_, __LINE__), target, expression)
#define COSETTE_JOIN(a, b) COSETTE_JOIN_EXPANDED(a, b)
#define COSETTE_JOIN_EXPANDED(a, b) a##b
// NOLINTBEGIN(bugprone-macro-parentheses): `target` may be a declaration.
#define COSETTE_ASSIGN_VIA(result, target, expression) \
  auto result = (expression);                          \
  if (!result.ok()) return result.status();            \
  target = std::move(*result)
// NOLINTEND(bugprone-macro-parentheses)
