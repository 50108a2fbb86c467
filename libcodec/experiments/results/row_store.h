// The rows of an experiment. They live in a temporary file, so that memory holds only an index.
#pragma once

#include <cstdio>
#include <functional>
#include <map>
#include <memory>
#include <unordered_map>

#include "libcodec/experiments/results/row.h"
#include "libtransform/status.h"

namespace cosette::experiments {

class RowStore {
 public:
  // Figures are rounded as the CSV shows them, so every output and every later report agree.
  // A row replaces an earlier one of the same file and setting.
  Status Put(const Row& row);
  // The stored row of the same file and setting, if there is one.
  Result<std::optional<Row>> Find(const Row& row) const;
  bool Contains(const Row& row) const { return places_.contains(RowKey(row)); }
  size_t size() const { return places_.size(); }

  // Visits one file's rows at a time, in the order of the grid.
  Status ForEachFile(const std::function<Status(std::span<const Row>)>& visit) const;
  Status ForEachRow(const std::function<Status(const Row&)>& visit) const;

 private:
  struct Place {
    uint64_t offset;
    uint32_t length;
    uint32_t number;
    uint32_t file;
    uint32_t grid;
  };
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  Result<Row> Read(const Place& place) const;
  std::vector<const Place*> InOrder() const;

  std::unique_ptr<std::FILE, Close> spool_;
  uint64_t spool_size_ = 0;
  std::unordered_map<uint64_t, Place> places_;
  // Numbered as they are first seen.
  std::map<std::string, uint32_t> files_;
  std::map<std::string, uint32_t> grids_;
};

}  // namespace cosette::experiments
