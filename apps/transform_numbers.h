// Rows of numbers as people type them, and as spreadsheets, NumPy and MATLAB write them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "libtransform/status.h"

namespace cosette::cli {

enum class DecimalMark { kDetect, kPoint, kComma };

struct NumberRow {
  size_t line;  // from 1
  std::vector<double> values;
};

struct NumberTable {
  std::vector<size_t> heading_lines;  // before the first row, with no number in them
  std::vector<NumberRow> rows;
};

// `text` is UTF-8. Numbers are parted by semicolons, tabs, commas or spaces; brackets, quotes,
// blank lines and comments are ignored. Whatever could be read in two ways is an error that names
// the line and the value.
Result<NumberTable> ParseNumbers(std::string text, DecimalMark mark);

}  // namespace cosette::cli
