#include "libcodec/media/seekable.h"

#include "libcodec/system/spool.h"

namespace cosette {

Result<MediaSource> OpenSeekable(BufferedInput& in,
                                 const std::function<Result<MediaSource>(BufferedInput&)>& open) {
  if (in.CanMove()) return open(in);
  struct Copy {
    Spool spool;
    BufferedInput in{spool};
    // The source may read from a further copy of its own.
    std::shared_ptr<void> inner;
  };
  const auto copy = std::make_shared<Copy>();
  COSETTE_TRY(CopyStream(in, copy->spool));
  COSETTE_ASSIGN(MediaSource source, open(copy->in));
  copy->inner = std::move(source.owned_input);
  source.owned_input = copy;
  return source;
}

Result<Bytes> PeekAt(BufferedInput& in, uint64_t offset, size_t count) {
  offset = std::min(offset, in.Remaining().value_or(offset));
  const bool moved = in.CanMove() && in.Move(static_cast<int64_t>(offset));
  COSETTE_ASSIGN(ByteView view, in.Peek(moved ? count : offset + count));
  if (!moved) view = view.subspan(std::min<uint64_t>(offset, view.size()));
  Bytes bytes(view.begin(), view.end());
  if (moved) in.Move(-static_cast<int64_t>(offset));
  return bytes;
}

}  // namespace cosette
