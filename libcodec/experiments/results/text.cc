#include "libcodec/experiments/results/text.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <cstdint>

namespace cosette::experiments {
namespace {

constexpr size_t kEscapeLength = 4;

// The length of the UTF-8 sequence that starts `bytes`; 0 if it is not a valid one.
size_t SequenceLength(std::string_view bytes) {
  const auto lead = static_cast<uint8_t>(bytes[0]);
  if (lead < 0x80) return 1;
  const size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC0 || lead > 0xF4 || bytes.size() < length) return 0;
  uint32_t code = lead & (0x7FU >> length);
  for (size_t i = 1; i < length; ++i) {
    if ((bytes[i] & 0xC0) != 0x80) return 0;
    code = code << 6 | (bytes[i] & 0x3F);
  }
  constexpr uint32_t kSmallest[] = {0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code < 0xE000;
  return code < kSmallest[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

bool IsControl(std::string_view character) {
  const auto lead = static_cast<uint8_t>(character[0]);
  if (lead == 0xC2) return static_cast<uint8_t>(character[1]) < 0xA0;
  return (lead < ' ' && lead != '\t' && lead != '\n') || lead == 0x7F;
}

std::optional<char> LeadingEscape(std::string_view text) {
  if (text.size() < kEscapeLength || !text.starts_with("\\x")) return std::nullopt;
  uint8_t byte = 0;
  const char* end = text.data() + kEscapeLength;
  if (std::from_chars(text.data() + 2, end, byte, 16).ptr != end) return std::nullopt;
  return static_cast<char>(byte);
}

std::string Hex(char byte) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  return {kDigits[(byte >> 4) & 15], kDigits[byte & 15]};
}

}  // namespace

std::string EscapeBytes(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    const size_t length = SequenceLength(bytes);
    if (length == 0 || IsControl(bytes) || LeadingEscape(bytes)) {
      text += "\\x" + Hex(bytes[0]);
      bytes.remove_prefix(1);
    } else {
      text += bytes.substr(0, length);
      bytes.remove_prefix(length);
    }
  }
  return text;
}

std::string UnescapeBytes(std::string_view text) {
  std::string bytes;
  while (!text.empty()) {
    const std::optional<char> escaped = LeadingEscape(text);
    bytes += escaped.value_or(text[0]);
    text.remove_prefix(escaped ? kEscapeLength : 1);
  }
  return bytes;
}

size_t FindInvalidUtf8(std::string_view bytes) {
  for (size_t offset = 0; offset < bytes.size();) {
    const size_t length = SequenceLength(bytes.substr(offset));
    if (length == 0) return offset;
    offset += length;
  }
  return std::string_view::npos;
}

std::string PathText(std::string_view path) {
  const bool formula = path.find_first_of("=+-@' \t\r\n") == 0;
  const bool number = path.find_first_of("0123456789") == 0 &&
                      path.find_first_not_of("0123456789.,:/-+eE") == std::string_view::npos;
  return (formula || number ? "./" : "") + EscapeBytes(path);
}

std::string OneLine(std::string_view text) {
  std::string line;
  for (const char c : text) line += c == '\n' || c == '\t' ? "\\x" + Hex(c) : std::string(1, c);
  return line;
}

std::string EscapeMarkup(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    const bool special = c == '<' || c == '>' || c == '&' || c == '"' || c == '\'';
    escaped += special ? "&#x" + Hex(c) + ";" : std::string(1, c);
  }
  return escaped;
}

std::string JsonString(std::string_view text) {
  std::string json = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') json += '\\';
    const bool special = c == '<' || static_cast<uint8_t>(c) < ' ';
    json += special ? "\\u00" + Hex(c) : std::string(1, c);
  }
  return json + '"';
}

std::string NumberText(std::optional<double> value, int decimals) {
  if (!value || std::isnan(*value)) return {};
  constexpr int kSignificantDigits = 9;
  constexpr double kLargestFixed = 1e15;
  std::array<char, 64> buffer{};
  const bool fixed =
      std::abs(*value) < kLargestFixed && (decimals != kShortest || *value == std::round(*value));
  char* end = std::to_chars(buffer.begin(), buffer.end(), *value,
                            fixed ? std::chars_format::fixed : std::chars_format::general,
                            fixed ? std::max(decimals, 0) : kSignificantDigits)
                  .ptr;
  const std::string text(buffer.begin(), end);
  return text.starts_with('-') && ParseNumber(text) == 0 ? text.substr(1) : text;
}

std::optional<double> ParseNumber(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || std::isnan(value)) {
    return std::nullopt;
  }
  return value;
}

std::string_view Trim(std::string_view text) {
  constexpr std::string_view kSpace = " \t\r\n";
  const size_t first = text.find_first_not_of(kSpace);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(kSpace) - first + 1);
}

std::string Lowercase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<uint8_t>(c)));
  return lower;
}

std::vector<std::string> Split(std::string_view text, std::string_view separators) {
  std::vector<std::string> pieces;
  for (size_t start = 0; start < text.size();) {
    const size_t end = std::min(text.find_first_of(separators, start), text.size());
    if (end > start) pieces.emplace_back(text.substr(start, end - start));
    start = end + 1;
  }
  return pieces;
}

std::string Join(const std::vector<std::string>& pieces, std::string_view separator) {
  std::string joined;
  for (size_t i = 0; i < pieces.size(); ++i)
    joined.append(i > 0 ? separator : "").append(pieces[i]);
  return joined;
}

std::string Counted(size_t count, std::string_view noun) {
  return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

Status WriteText(OutputStream& out, std::string_view text) {
  return out.Write({reinterpret_cast<const uint8_t*>(text.data()), text.size()});
}

}  // namespace cosette::experiments
