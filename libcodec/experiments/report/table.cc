#include "libcodec/experiments/report/table.h"

#include <algorithm>
#include <cmath>

#include "libcodec/experiments/results/text.h"

namespace cosette::experiments {
namespace {

// One long name or message does not widen every line.
constexpr size_t kWidestColumn = 64;

size_t CharacterCount(const std::string& text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; });
}

std::string JsonValue(const Heading& heading, const std::string& cell) {
  if (cell.empty()) return "null";
  if (!heading.numeric) return JsonString(cell);
  if (const auto number = ParseNumber(cell)) return std::isfinite(*number) ? cell : "null";
  if (cell == "true" || cell == "false") return cell;
  return cell == kUndefined ? "null" : JsonString(cell);
}

TextLayout LayOut(const Table& table) {
  TextLayout layout(table.headings);
  for (const Cells& row : table.rows) layout.Measure(row);
  return layout;
}

}  // namespace

TextLayout::TextLayout(std::vector<Heading> headings)
    : headings_(std::move(headings)), widths_(headings_.size()) {}

void TextLayout::Measure(const Cells& cells) {
  for (size_t i = 0; i < cells.size(); ++i) {
    if (cells[i].empty()) continue;
    const size_t width = std::min(CharacterCount(OneLine(cells[i])), kWidestColumn);
    widths_[i] = std::max({widths_[i], headings_[i].name.size(), width});
  }
}

std::string TextLayout::Header() const {
  Cells names;
  for (const Heading& heading : headings_) names.push_back(heading.name);
  return Line(names);
}

std::string TextLayout::Line(const Cells& cells) const {
  std::string line;
  for (size_t i = 0; i < cells.size(); ++i) {
    if (!used(i)) continue;
    const std::string cell = OneLine(cells[i]);
    const std::string padding(widths_[i] - std::min(widths_[i], CharacterCount(cell)), ' ');
    line.append(headings_[i].numeric ? padding + cell : cell + padding).append("  ");
  }
  line.erase(line.find_last_not_of(' ') + 1);
  return line + "\n";
}

std::string JsonObject(const std::vector<Heading>& headings, const Cells& cells) {
  Cells members;
  for (size_t i = 0; i < cells.size(); ++i) {
    members.push_back(JsonString(headings[i].name) + ": " + JsonValue(headings[i], cells[i]));
  }
  return "{" + Join(members, ", ") + "}";
}

std::string Table::Text() const {
  const TextLayout layout = LayOut(*this);
  std::string text = OneLine(title) + "\n" + layout.Header();
  for (const Cells& row : rows) text += layout.Line(row);
  return text;
}

std::string Table::Html() const {
  const TextLayout layout = LayOut(*this);
  const auto element = [&](const std::string& tag, size_t column, const std::string& text) {
    if (!layout.used(column)) return std::string();
    const char* attributes = headings[column].numeric ? " class=\"number\"" : "";
    return "<" + tag + attributes + ">" + EscapeMarkup(text) + "</" + tag + ">";
  };
  std::string html = "<p class=\"caption\">" + EscapeMarkup(title) +
                     "</p><div class=\"scroll\"><table class=\"sortable\" id=\"" + key +
                     "\"><thead><tr>";
  for (size_t i = 0; i < headings.size(); ++i) html += element("th", i, headings[i].name);
  html += "</tr></thead><tbody>\n";
  for (const Cells& row : rows) {
    html += "<tr>";
    for (size_t i = 0; i < row.size(); ++i) html += element("td", i, row[i]);
    html += "</tr>\n";
  }
  return html + "</tbody></table></div>\n";
}

std::string Table::Json() const {
  Cells objects;
  for (const Cells& row : rows) objects.push_back(JsonObject(headings, row));
  return "[\n    " + Join(objects, ",\n    ") + "\n  ]";
}

}  // namespace cosette::experiments
