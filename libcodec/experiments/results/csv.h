// CSV records (RFC 4180), read as leniently as spreadsheets write them.
#pragma once

#include <string>
#include <vector>

#include "libtransform/status.h"

namespace cosette::experiments {

// `bytes` as UTF-8 without a byte-order mark. UTF-16 is converted; a legacy code page is refused,
// since nothing says which one it is.
Result<std::string> DecodeText(std::string bytes);

// Quoted if it must be.
std::string CsvField(std::string_view text);

class CsvScanner {
 public:
  CsvScanner(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  // Returns false at the end of the text.
  bool Next(std::vector<std::string>& fields);
  // Where the last record began, from 1.
  size_t line() const { return line_; }
  // Whether the last record ended with a line break, and whether it ended inside quotes.
  bool terminated() const { return terminated_; }
  bool open_quote() const { return open_quote_; }

 private:
  std::string Field();
  bool SkipLineBreak();

  std::string_view rest_;
  char separator_;
  size_t line_ = 0;
  size_t next_line_ = 1;
  bool terminated_ = false;
  bool open_quote_ = false;
};

}  // namespace cosette::experiments
