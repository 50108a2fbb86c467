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
  kExists,  // the output, and overwriting was not asked for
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

// A value, or the reason why there is none. As with std::optional, * and -> need ok().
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
