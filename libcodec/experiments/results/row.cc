#include "libcodec/experiments/results/row.h"

#include "libcodec/core/hash.h"
#include "libcodec/experiments/results/text.h"

namespace cosette::experiments {
namespace {

using Type = Column::Type;

constexpr Column Text(std::string_view name, std::string Row::*text) {
  return {name, Type::kText, text};
}
constexpr Column Integer(std::string_view name, Figure Row::*figure) {
  return {name, Type::kInteger, nullptr, figure};
}
constexpr Column Real(std::string_view name, Figure Row::*figure, int decimals) {
  return {name, Type::kReal, nullptr, figure, decimals};
}
constexpr Column Bookkeeping(Column column) {
  column.bookkeeping = true;
  return column;
}

constexpr Column kColumns[] = {
    Text("file", &Row::file),
    Text("codec", &Row::codec),
    Text("transform", &Row::transform),
    Integer("keep", &Row::keep),
    {"quality", Type::kQuality, &Row::quality},
    Real("bitrate", &Row::bitrate, kShortest),
    Integer("effort", &Row::effort),
    Text("tune", &Row::tune),
    Integer("bytes", &Row::bytes),
    Real("bits_per_pixel", &Row::bits_per_pixel, 4),
    Real("kbps", &Row::kbps, 2),
    Real("ratio", &Row::ratio, 4),
    Real("psnr", &Row::psnr, 4),
    Real("ssim", &Row::ssim, 6),
    Real("ms_ssim", &Row::ms_ssim, 6),
    Real("segmental_snr", &Row::segmental_snr, 4),
    Real("nmr", &Row::nmr, 4),
    Real("score", &Row::score, 4),
    Real("max_error", &Row::max_error, kShortest),
    {"exact", Type::kFlag, nullptr, &Row::exact},
    Real("encode_seconds", &Row::encode_seconds, 5),
    Real("decode_seconds", &Row::decode_seconds, 5),
    Text("error", &Row::error),
    Bookkeeping(Integer("pixels", &Row::pixels)),
    Bookkeeping(Real("duration", &Row::duration, 6)),
    Bookkeeping(Text("version", &Row::version)),
    Bookkeeping(Integer("row", &Row::number)),
    Bookkeeping(Integer("grid_rows", &Row::grid_rows)),
    Bookkeeping(Text("grid_id", &Row::grid_id)),
    Integer("zigzag", &Row::zigzag),
    Integer("retain", &Row::retain),
    Integer("block", &Row::block),
    Text("zone", &Row::zone),
    Integer("multiplications", &Row::multiplications),
    Integer("additions", &Row::additions),
    Integer("shifts", &Row::shifts),
    Integer("error_bound", &Row::error_bound),
};

}  // namespace

std::span<const Column> Columns() { return kColumns; }

std::string Column::Cell(const Row& row) const {
  if (text != nullptr) return row.*text;
  const Figure& value = row.*figure;
  if (type == Type::kFlag && value) return *value != 0 ? "true" : "false";
  return NumberText(value, decimals);
}

uint64_t RowKey(const Row& row) {
  std::string key = Join({row.file, row.codec, row.transform, NumberText(row.keep), row.quality,
                          NumberText(row.bitrate), NumberText(row.effort), row.tune},
                         "\r");
  // Other rows keep their keys, and so their grids' ids, from release to release.
  if (row.zigzag || row.retain) {
    key +=
        Join({"", NumberText(row.zigzag), NumberText(row.retain), NumberText(row.block), row.zone},
             "\r");
  }
  if (row.error_bound) key += "\n" + NumberText(row.error_bound);
  return Hash({reinterpret_cast<const uint8_t*>(key.data()), key.size()});
}

}  // namespace cosette::experiments
