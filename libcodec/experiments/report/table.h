// A table of finished cells, so that the terminal, JSON and the page cannot disagree.
#pragma once

#include <string>
#include <vector>

namespace cosette::experiments {

struct Heading {
  std::string name;
  bool numeric = true;
};

using Cells = std::vector<std::string>;

inline constexpr std::string_view kUndefined = "undefined";

struct Table {
  std::string key;  // in JSON
  std::string title;
  std::vector<Heading> headings;
  std::vector<Cells> rows;

  // With its title; columns without a value are left out.
  std::string Text() const;
  std::string Html() const;
  // An array of objects.
  std::string Json() const;
};

// Lines up rows that are too many to hold: all are measured first, and then printed one by one.
class TextLayout {
 public:
  explicit TextLayout(std::vector<Heading> headings);

  void Measure(const Cells& cells);
  // Whether any measured cell of the column had a value.
  bool used(size_t column) const { return widths_[column] > 0; }
  std::string Header() const;
  std::string Line(const Cells& cells) const;

 private:
  std::vector<Heading> headings_;
  std::vector<size_t> widths_;
};

// Empty cells and numbers that JSON lacks (infinite, undefined) are null.
std::string JsonObject(const std::vector<Heading>& headings, const Cells& cells);

}  // namespace cosette::experiments
