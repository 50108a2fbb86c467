#include "libcodec/experiments/results/row_store.h"

#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <tuple>

#include "libcodec/experiments/results/results_csv.h"

namespace cosette::experiments {
namespace {

Status SpoolError() {
  return IoError(std::string("cannot keep rows in a temporary file: ") + std::strerror(errno));
}

uint32_t Intern(std::map<std::string, uint32_t>& numbers, const std::string& name) {
  return numbers.emplace(name, numbers.size()).first->second;
}

}  // namespace

Status RowStore::Put(const Row& row) {
  if (!spool_) spool_.reset(std::tmpfile());
  const std::string line = CsvLine(row);
  if (!spool_ || pwrite(fileno(spool_.get()), line.data(), line.size(),
                        static_cast<off_t>(spool_size_)) != std::ssize(line)) {
    return SpoolError();
  }
  const double number = std::min<double>(row.number.value_or(size()), UINT32_MAX);
  places_[RowKey(row)] = {spool_size_, static_cast<uint32_t>(line.size()),
                          static_cast<uint32_t>(number), Intern(files_, row.file),
                          Intern(grids_, row.grid_id)};
  spool_size_ += line.size();
  return {};
}

Result<Row> RowStore::Read(const Place& place) const {
  std::string line(place.length, '\0');
  if (pread(fileno(spool_.get()), line.data(), line.size(), static_cast<off_t>(place.offset)) !=
      std::ssize(line)) {
    return SpoolError();
  }
  return ParseCsvLine(line);
}

Result<std::optional<Row>> RowStore::Find(const Row& row) const {
  const auto found = places_.find(RowKey(row));
  if (found == places_.end()) return std::optional<Row>();
  COSETTE_ASSIGN(Row stored, Read(found->second));
  return std::optional(std::move(stored));
}

// A file may be in several grids; all its rows go where its first one is.
std::vector<const RowStore::Place*> RowStore::InOrder() const {
  using Rank = std::pair<uint32_t, uint32_t>;
  std::vector<Rank> first_of_file(files_.size(), {UINT32_MAX, UINT32_MAX});
  std::vector<const Place*> order;
  order.reserve(places_.size());
  for (const auto& [key, place] : places_) {
    first_of_file[place.file] = std::min(first_of_file[place.file], {place.grid, place.number});
    order.push_back(&place);
  }
  std::ranges::sort(order, {}, [&](const Place* place) {
    return std::tuple(first_of_file[place->file], place->file, place->grid, place->number,
                      place->offset);
  });
  return order;
}

Status RowStore::ForEachFile(const std::function<Status(std::span<const Row>)>& visit) const {
  const std::vector<const Place*> order = InOrder();
  std::vector<Row> rows;
  for (size_t i = 0; i < order.size(); ++i) {
    COSETTE_ASSIGN(rows.emplace_back(), Read(*order[i]));
    if (i + 1 < order.size() && order[i + 1]->file == order[i]->file) continue;
    COSETTE_TRY(visit(rows));
    rows.clear();
  }
  return {};
}

Status RowStore::ForEachRow(const std::function<Status(const Row&)>& visit) const {
  return ForEachFile([&](std::span<const Row> rows) -> Status {
    for (const Row& row : rows) COSETTE_TRY(visit(row));
    return {};
  });
}

}  // namespace cosette::experiments
