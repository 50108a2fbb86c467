#include "libcodec/experiments/results/merge.h"

#include <algorithm>

#include "libcodec/experiments/results/text.h"

namespace cosette::experiments {
namespace {

constexpr size_t kRowsListed = 8;
constexpr uint64_t kMostShards = 10000;

// Shard K of N holds the rows K, K + N, K + 2N... Finds the fewest shards that explain the gaps.
std::string MissingShards(uint64_t size, const std::set<uint64_t>& seen) {
  for (uint64_t count = 2; count <= std::min(size / 2, kMostShards); ++count) {
    const bool periodic = std::ranges::all_of(seen, [&](uint64_t row) {
      return (row <= count || seen.contains(row - count)) &&
             (row + count > size || seen.contains(row + count));
    });
    if (!periodic) continue;
    std::vector<std::string> shards;
    for (uint64_t shard = 1; shard <= count && shards.size() <= kRowsListed; ++shard) {
      if (!seen.contains(shard))
        shards.push_back(std::to_string(shard) + "/" + std::to_string(count));
    }
    if (shards.size() > kRowsListed) shards.back() = "...";
    return ", which is all of shard " + Join(shards, ", ");
  }
  return {};
}

}  // namespace

Status Merger::Add(const Row& row) {
  if (row.number && row.grid_rows && *row.number >= 1 && *row.number <= *row.grid_rows) {
    Grid& grid = grids_[row.grid_id];
    grid.size = std::max(grid.size, static_cast<uint64_t>(*row.grid_rows));
    grid.seen.insert(static_cast<uint64_t>(*row.number));
  }
  COSETTE_ASSIGN(const std::optional<Row> earlier, rows_.Find(row));
  if (!earlier) return rows_.Put(row);
  ++duplicates_;
  if (!earlier->ok()) return rows_.Put(row);
  if (row.ok() && row.bytes != earlier->bytes && conflicts_++ == 0) {
    first_conflict_ = OneLine(row.file + " by " + row.codec) + ": " + NumberText(earlier->bytes) +
                      " and " + NumberText(row.bytes) + " bytes";
  }
  return {};
}

std::vector<std::string> Merger::DescribeGaps() const {
  std::vector<std::string> gaps;
  for (const auto& [id, grid] : grids_) {
    if (grid.seen.size() == grid.size) continue;
    std::vector<std::string> listed;
    for (uint64_t row = 1; row <= grid.size && listed.size() <= kRowsListed; ++row) {
      if (!grid.seen.contains(row)) listed.push_back(std::to_string(row));
    }
    if (listed.size() > kRowsListed) listed.back() = "...";
    gaps.push_back("missing " + std::to_string(grid.size - grid.seen.size()) + " of the " +
                   Counted(grid.size, "row") + " of grid " + OneLine(id) + " (row " +
                   Join(listed, ", ") + ")" + MissingShards(grid.size, grid.seen));
  }
  return gaps;
}

}  // namespace cosette::experiments
