#include "libcodec/experiments/results/csv.h"

#include <iconv.h>

#include <algorithm>
#include <cstdint>

#include "libcodec/experiments/results/text.h"

namespace cosette::experiments {
namespace {

Result<std::string> FromUtf16(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<intptr_t>(converter) == -1) return Unsupported("cannot read UTF-16 here");
  std::string text(2 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  size_t in_left = bytes.size();
  size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) return Corrupt("not a text file");
  text.resize(text.size() - out_left);
  return text;
}

}  // namespace

Result<std::string> DecodeText(std::string bytes) {
  if (bytes.starts_with("PK\3\4")) return Unsupported("a workbook or archive; save it as CSV");
  if (bytes.size() >= 2) {
    const bool little = bytes.starts_with("\xFF\xFE") || bytes[1] == '\0';
    const bool big = bytes.starts_with("\xFE\xFF") || bytes[0] == '\0';
    if (little || big) {
      COSETTE_ASSIGN(bytes, FromUtf16(bytes, little ? "UTF-16LE" : "UTF-16BE"));
    }
  }
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  while (bytes.starts_with(kByteOrderMark)) bytes.erase(0, kByteOrderMark.size());
  if (const size_t invalid = FindInvalidUtf8(bytes); invalid != std::string::npos) {
    const auto line = std::count(bytes.data(), bytes.data() + invalid, '\n') + 1;
    return Corrupt("line " + std::to_string(line) + " is not UTF-8; save the file as CSV UTF-8");
  }
  return bytes;
}

std::string CsvField(std::string_view text) {
  // Semicolons and tabs too, since spreadsheets offer to split at all three at once.
  if (text.find_first_of("\",;\t\r\n") == std::string_view::npos) return std::string(text);
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

bool CsvScanner::SkipLineBreak() {
  const size_t returns = std::min(rest_.find_first_not_of('\r'), rest_.size());
  const size_t length = rest_.substr(returns).starts_with('\n') ? returns + 1 : returns > 0 ? 1 : 0;
  rest_.remove_prefix(length);
  if (length > 0) ++next_line_;
  return length > 0;
}

std::string CsvScanner::Field() {
  std::string field;
  const size_t first = rest_.find_first_not_of(' ');
  open_quote_ = first != std::string_view::npos && rest_[first] == '"';
  if (open_quote_) rest_.remove_prefix(first + 1);
  while (open_quote_ && !rest_.empty()) {
    if (SkipLineBreak()) {
      field += '\n';
      continue;
    }
    const bool doubled = rest_.starts_with("\"\"");
    open_quote_ = doubled || rest_[0] != '"';
    if (open_quote_) field += rest_[0];
    rest_.remove_prefix(doubled ? 2 : 1);
  }
  const char ends[] = {separator_, '\r', '\n', '\0'};
  const size_t length = std::min(rest_.find_first_of(ends), rest_.size());
  field += rest_.substr(0, length);
  rest_.remove_prefix(length);
  return field;
}

bool CsvScanner::Next(std::vector<std::string>& fields) {
  if (rest_.empty()) return false;
  line_ = next_line_;
  fields.assign(1, Field());
  while (rest_.starts_with(separator_)) {
    rest_.remove_prefix(1);
    fields.push_back(Field());
  }
  terminated_ = SkipLineBreak();
  return true;
}

}  // namespace cosette::experiments
