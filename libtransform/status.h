// How both libraries report bad input. They neither print, exit nor throw for it.
#pragma once

#include <optional>
#include <string>
#include <utility>

namespace cosette {

enum class ErrorKind {
  kNone,
  kInvalidArgument,  // the request makes no sense, whatever the file
  kTruncated,
  kCorrupt,
  kUnsupported,
  kLimit,
  kIo,
};

// The message gives the cause in lower case with no full stop; the caller adds the file's name.
class [[nodiscard]] Status {
 public:
  Status() = default;
  Status(ErrorKind kind, std::string message) : kind_(kind), message_(std::move(message)) {}

  bool ok() const { return kind_ == ErrorKind::kNone; }
  ErrorKind kind() const { return kind_; }
  const std::string& message() const { return message_; }

 private:
  ErrorKind kind_ = ErrorKind::kNone;
  std::string message_;
};

inline Status InvalidArgument(std::string why) {
  return {ErrorKind::kInvalidArgument, std::move(why)};
}
inline Status Truncated(std::string why) { return {ErrorKind::kTruncated, std::move(why)}; }
inline Status Corrupt(std::string why) { return {ErrorKind::kCorrupt, std::move(why)}; }
inline Status Unsupported(std::string why) { return {ErrorKind::kUnsupported, std::move(why)}; }
inline Status OverLimit(std::string why) { return {ErrorKind::kLimit, std::move(why)}; }
inline Status IoError(std::string why) { return {ErrorKind::kIo, std::move(why)}; }

// A value, or the reason why there is none.
template <typename T>
class [[nodiscard]] Result {
 public:
  Result(T value) : value_(std::move(value)) {}
  Result(Status error) : status_(std::move(error)) {}

  bool ok() const { return value_.has_value(); }
  const Status& status() const { return status_; }
  T& operator*() { return *value_; }
  const T& operator*() const { return *value_; }
  T* operator->() { return &*value_; }
  const T* operator->() const { return &*value_; }

 private:
  Status status_;
  std::optional<T> value_;
};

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
