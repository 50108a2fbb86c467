// Sequential byte streams: files, pipes and memory look alike to the codecs.
#pragma once

#include <algorithm>

#include "libcodec/base/bytes.h"
#include "libtransform/status.h"

namespace cosette {

class InputStream {
 public:
  virtual ~InputStream() = default;
  // Fills `buffer` and returns the count, which is short only at the end of the stream.
  virtual Result<size_t> Read(std::span<uint8_t> buffer) = 0;
};

class OutputStream {
 public:
  virtual ~OutputStream() = default;
  virtual Status Write(ByteView bytes) = 0;
};

// Reads bytes that the caller keeps alive.
class MemoryInput final : public InputStream {
 public:
  explicit MemoryInput(ByteView bytes) : rest_(bytes) {}

  Result<size_t> Read(std::span<uint8_t> buffer) override {
    const size_t count = std::min(buffer.size(), rest_.size());
    std::copy_n(rest_.begin(), count, buffer.begin());
    rest_ = rest_.subspan(count);
    return count;
  }

 private:
  ByteView rest_;
};

class MemoryOutput final : public OutputStream {
 public:
  Status Write(ByteView bytes) override {
    ByteWriter(bytes_).Raw(bytes);
    return {};
  }
  Bytes& bytes() { return bytes_; }

 private:
  Bytes bytes_;
};

}  // namespace cosette
