#include "apps/transform_numbers.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>
#include <set>

#include "libtransform/catalogue/catalogue.h"

namespace cosette::cli {
namespace {

constexpr std::string_view kDigits = "0123456789";
constexpr size_t kNowhere = std::string::npos;

struct Line {
  size_t number;
  std::vector<std::string> fields;
};

std::string Replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (size_t at = text.find(from); at != kNowhere; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

// Line ends, and the signs and spaces that word processors and web pages put in.
std::string Plain(std::string text) {
  const auto replace = [&](std::initializer_list<std::string_view> variants, std::string_view to) {
    for (const std::string_view from : variants) text = Replaced(text, from, to);
  };
  replace({"\r\r\n", "\r\n", "\r"}, "\n");
  replace({"\x1A", "\uFEFF", "\u200B"}, "");
  replace({"\u2212", "\u2013"}, "-");
  replace({"\u00A0", "\u2009", "\u202F"}, " ");
  replace({"\u201C", "\u201D"}, "\"");
  return text;
}

std::string_view Trimmed(std::string_view text, std::string_view margin) {
  text.remove_prefix(std::min(text.find_first_not_of(margin), text.size()));
  return text.substr(0, text.find_last_not_of(margin) + 1);
}

// A line without its comment, its brackets and what ends a statement.
std::string_view Content(std::string_view line) {
  line = Trimmed(line, " \t");
  if (line.starts_with('%') || line.starts_with("sep=") || line.starts_with("```")) return {};
  for (size_t at = line.find_first_of("#/"); at != kNowhere;
       at = line.find_first_of("#/", at + 1)) {
    // A spreadsheet's #N/A or #DIV/0! is a value, and a bad one.
    const bool error_value = line.substr(at).starts_with("#N/A") ||
                             line.substr(at, line.find_first_of(" ,;\t", at) - at).ends_with('!');
    if (line[at] == '#' ? !error_value : line.substr(at).starts_with("//"))
      line = line.substr(0, at);
  }
  if (line.starts_with("array(")) line.remove_prefix(line.find('('));
  // "(5)" is how accountants write -5, so parentheses go only in a pair around everything.
  line = line.substr(0, line.find_last_not_of(" \t,;") + 1);
  if (line.starts_with('(') && line.find(')') + 1 == line.size()) line = Trimmed(line, "()");
  line = Trimmed(line, " \t[]{}");
  return line.substr(0, line.find_last_not_of(" \t,;]}") + 1);
}

// The first of these that occurs outside quotes. Commas between digits yield to spaces, as in
// "1,5 2,5", and so do all commas if they are decimal marks.
char Separator(std::string_view line, DecimalMark mark) {
  std::string bare;
  bool quoted = false;
  for (const char c : line) {
    quoted ^= c == '"';
    bare += quoted ? '"' : c;
  }
  const auto has = [&](std::string_view part) { return bare.find(part) != kNowhere; };
  if (has(";")) return ';';
  if (has(", ") || has(" ,") || has(",\t") || has("\",")) return ',';
  if (has("\t")) return '\t';
  return has(",") && !has(" ") && mark != DecimalMark::kComma ? ',' : ' ';
}

// People mix separators, as in "1, 2 3". A space before three digits may group thousands, and
// stays.
std::vector<std::string> SplitAtSpaces(const std::vector<std::string>& fields) {
  std::vector<std::string> parts;
  for (std::string_view field : fields) {
    for (size_t space = field.find(' '); space != kNowhere; space = field.find(' ')) {
      const std::string_view rest = Trimmed(field.substr(space), " ");
      if (std::min(rest.find_first_not_of(kDigits), rest.size()) == 3) break;
      if (kDigits.find(field[space - 1]) == kNowhere) break;
      parts.emplace_back(field.substr(0, space));
      field = rest;
    }
    parts.emplace_back(field);
  }
  return parts;
}

std::vector<std::string> Fields(std::string_view line, char separator) {
  std::vector<std::string> fields(1);
  bool quoted = false;
  for (const char c : line) {
    quoted ^= c == '"';
    if (c == separator && !quoted) {
      fields.emplace_back();
    } else {
      fields.back() += c;
    }
  }
  for (std::string& field : fields) field = Replaced(Trimmed(field, " \t\"'"), "\t", " ");
  if (separator == ' ') std::erase(fields, "");
  if (separator == ',' || separator == '\t') fields = SplitAtSpaces(fields);
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

std::optional<double> ParseDecimal(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

// A decimal, or a fraction such as 5/8. It may be infinite or NaN.
std::optional<double> ParseNumber(std::string_view text) {
  const size_t slash = text.find('/');
  const std::optional<double> numerator = ParseDecimal(text.substr(0, slash));
  if (slash == kNowhere || !numerator) return numerator;
  const std::optional<double> denominator = ParseDecimal(text.substr(slash + 1));
  return denominator ? std::optional(*numerator / *denominator) : std::nullopt;
}

// Such as 1,234 or -12,345,678.9 for a comma.
bool IsGrouped(std::string_view text, char group) {
  text = text.substr(0, text.find(group == ',' ? '.' : ','));
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  if (text.size() < 5 || text.size() % 4 == 0 || text[0] == '0') return false;
  for (size_t i = 0; i < text.size(); ++i) {
    const bool between = (text.size() - i) % 4 == 0;
    if (between ? text[i] != group : kDigits.find(text[i]) == kNowhere) return false;
  }
  return true;
}

// What a field proves: a mark is decimal if it stands where it could not group thousands.
DecimalMark MarkOf(const std::string& field) {
  const size_t last = field.find_last_of(".,");
  if (last == kNowhere) return DecimalMark::kDetect;
  const char mark = field[last];
  if (field.find_first_of(".,") == last && IsGrouped(field, mark)) return DecimalMark::kDetect;
  const bool repeated = field.find(mark) != last;
  return (mark == ',') != repeated ? DecimalMark::kComma : DecimalMark::kPoint;
}

// The mark that the file uses, if it uses only one.
DecimalMark Detect(const std::vector<Line>& lines) {
  std::set<DecimalMark> marks;
  for (const Line& line : lines) {
    for (const std::string& field : line.fields) marks.insert(MarkOf(field));
  }
  marks.erase(DecimalMark::kDetect);
  return marks.size() == 1 ? *marks.begin() : DecimalMark::kDetect;
}

Result<double> ParseField(const std::string& field, DecimalMark mark, size_t line) {
  const auto refuse = [&](const std::string& why) {
    return Corrupt("line " + std::to_string(line) + ": " + why);
  };
  if (field.empty()) return refuse("a value is missing; expected a number between the separators");
  if (mark == DecimalMark::kDetect) mark = MarkOf(field);
  if (mark == DecimalMark::kDetect && IsGrouped(field, ',')) {
    return refuse("the comma in " + transform::Quoted(field) +
                  " may mark decimals or thousands; give --decimal comma or --decimal point");
  }
  const bool comma = mark == DecimalMark::kComma;
  const std::string group = comma ? "." : ",";
  const std::string digits = IsGrouped(field, group[0]) ? Replaced(field, group, "") : field;
  const std::optional<double> value = ParseNumber(Replaced(digits, ",", "."));
  if (value && std::isfinite(*value) && digits.find(group) == kNowhere) return *value;
  return refuse("bad value " + transform::Quoted(field) + "; expected a finite number such as 3, " +
                (comma ? "-1,5" : "-1.5") + " or 2e-3");
}

std::vector<Line> SplitLines(std::string_view text, DecimalMark mark) {
  std::vector<Line> lines;
  for (size_t start = 0, number = 1; start < text.size(); ++number) {
    const size_t end = std::min(text.find('\n', start), text.size());
    // "[[1, 2], [3, 4]]" holds two vectors, but "x[0], x[1]" is one heading.
    for (std::string_view rest = Content(text.substr(start, end - start));;) {
      const size_t close = rest.find(']') < rest.find('[') ? rest.find(']') : kNowhere;
      const std::string_view content = Content(rest.substr(0, close));
      Line line{number, Fields(content, Separator(content, mark))};
      if (!line.fields.empty()) lines.push_back(std::move(line));
      if (close == kNowhere) break;
      rest = Trimmed(rest.substr(close), "[], ");
    }
    start = end + 1;
  }
  return lines;
}

bool IsHeading(const Line& line) {
  return std::ranges::none_of(line.fields, [](const std::string& field) {
    const size_t first = field.find_first_not_of("+-.,($");
    return ParseNumber(field) || (first != kNowhere && kDigits.find(field[first]) != kNowhere);
  });
}

}  // namespace

Result<NumberTable> ParseNumbers(std::string text, DecimalMark mark) {
  std::vector<Line> lines = SplitLines(Plain(std::move(text)), mark);
  NumberTable table;
  const auto first_row = std::ranges::find_if_not(lines, IsHeading);
  if (first_row != lines.end()) {
    for (auto line = lines.begin(); line != first_row; ++line) {
      table.heading_lines.push_back(line->number);
    }
    lines.erase(lines.begin(), first_row);
  }
  if (mark == DecimalMark::kDetect) mark = Detect(lines);
  for (const Line& line : lines) {
    NumberRow& row = table.rows.emplace_back(NumberRow{line.number, {}});
    for (const std::string& field : line.fields) {
      COSETTE_ASSIGN(row.values.emplace_back(), ParseField(field, mark, line.number));
    }
  }
  return table;
}

}  // namespace cosette::cli
