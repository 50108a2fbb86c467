#include "libcodec/experiments/report/plot.h"

#include <algorithm>
#include <cmath>

#include "libcodec/experiments/results/text.h"

namespace cosette::experiments {
namespace {

// The frame, in pixels. The legend is to its right.
constexpr double kLeft = 62;
constexpr double kRight = 702;
constexpr double kTop = 42;
constexpr double kBottom = 402;
constexpr double kHeight = 452;
constexpr double kLegendLeft = kRight + 16;
constexpr double kLegendLine = 19;
constexpr double kLegendKey = 36;
constexpr double kCharacterWidth = 6.6;
constexpr double kMargin = 0.05;  // of an axis, on each side of the data
constexpr double kLargestValue = 1e15;
constexpr int kWantedTicks = 8;

constexpr const char* kDashes[] = {"none", "7 3", "2 3", "9 3 2 3"};
// Relative paths about the point: a circle, a square, a triangle, a diamond, a triangle on its tip.
constexpr const char* kMarkers[] = {"m-3.6 0a3.6 3.6 0 1 0 7.2 0a3.6 3.6 0 1 0-7.2 0z",
                                    "m-3.2-3.2h6.4v6.4h-6.4z", "m0-4.6l4.4 7.6h-8.8z",
                                    "m0-4.6l4.6 4.6-4.6 4.6-4.6-4.6z", "m0 4.6l4.4-7.6h-8.8z"};

std::string Pixels(double value) { return NumberText(value, 1); }
std::string Pair(double x, double y) { return Pixels(x) + " " + Pixels(y); }

bool Shows(const Axis& axis, double value) {
  return std::abs(value) < kLargestValue && (!axis.logarithmic || value > 1 / kLargestValue);
}

class Scale {
 public:
  Scale(const Axis& axis, const std::vector<double>& values, double start, double end)
      : logarithmic_(axis.logarithmic), start_(start), end_(end) {
    if (values.empty()) return;
    low_ = Warp(std::ranges::min(values));
    high_ = Warp(std::ranges::max(values));
    const double least = logarithmic_ ? 0.01 : 1e-3 * std::max(1.0, std::abs(high_));
    const double margin = high_ - low_ > least ? kMargin * (high_ - low_) : 10 * least;
    low_ -= margin;
    high_ += margin;
  }

  double Place(double value) const {
    return start_ + (end_ - start_) * (Warp(value) - low_) / (high_ - low_);
  }

  std::vector<double> Ticks() const {
    if (!logarithmic_) return EvenTicks(low_, high_);
    if (high_ - low_ < 0.7) return EvenTicks(std::pow(10, low_), std::pow(10, high_));
    std::vector<double> ticks;
    for (int decade = static_cast<int>(std::floor(low_)); decade < high_; ++decade) {
      for (const int digit : {1, 2, 3, 5}) {
        const double tick = digit * std::pow(10, decade);
        const bool crowded = high_ - low_ > (digit == 1 ? INFINITY : digit == 3 ? 2 : 4);
        if (!crowded && Warp(tick) >= low_ && Warp(tick) <= high_) ticks.push_back(tick);
      }
    }
    return ticks;
  }

 private:
  double Warp(double value) const { return logarithmic_ ? std::log10(value) : value; }

  // Multiples of 1, 2 or 5 times a power of ten.
  static std::vector<double> EvenTicks(double low, double high) {
    const double rough = (high - low) / kWantedTicks;
    const double power = std::pow(10, std::floor(std::log10(rough)));
    const double leading = rough / power;
    const double step = power * (leading > 7 ? 10 : leading > 3 ? 5 : leading > 1.4 ? 2 : 1);
    std::vector<double> ticks;
    for (int64_t i = std::llround(std::ceil(low / step)); i * step <= high; ++i) {
      ticks.push_back(i * step);
    }
    return ticks;
  }

  bool logarithmic_;
  double start_;
  double end_;
  double low_ = 0;
  double high_ = 1;
};

std::string Text(double x, double y, const std::string& attributes, const std::string& text) {
  return "<text x=\"" + Pixels(x) + "\" y=\"" + Pixels(y) + "\" " + attributes + ">" +
         EscapeMarkup(text) + "</text>\n";
}

std::string Path(const std::string& data, const std::string& attributes) {
  return "<path d=\"" + data + "\" " + attributes + "/>\n";
}

std::string Frame(const Plot& plot, const Scale& x, const Scale& y) {
  const std::string centred = "text-anchor=\"middle\"";
  std::string grid;
  std::string svg = Text(kLeft, kTop - 16, R"(font-size="15" font-weight="600")", plot.title);
  for (const double tick : x.Ticks()) {
    grid += "M" + Pair(x.Place(tick), kTop) + "V" + Pixels(kBottom);
    svg += Text(x.Place(tick), kBottom + 17, centred, NumberText(tick));
  }
  for (const double tick : y.Ticks()) {
    grid += "M" + Pair(kLeft, y.Place(tick)) + "H" + Pixels(kRight);
    svg += Text(kLeft - 7, y.Place(tick) + 4, "text-anchor=\"end\"", NumberText(tick));
  }
  svg += Text((kLeft + kRight) / 2, kBottom + 38, centred, plot.x.label);
  svg += Text(-(kTop + kBottom) / 2, 17, centred + " transform=\"rotate(-90)\"", plot.y.label);
  return svg + Path(grid, "stroke=\"#e6e9ed\"") +
         Path("M" + Pair(kLeft, kTop) + "V" + Pixels(kBottom) + "H" + Pixels(kRight),
              R"(fill="none" stroke="#8a94a0")");
}

// Left of each point of the front nothing is gained by its size; below it, nothing by its speed.
std::string Staircase(const std::vector<Point>& front, const Scale& x, const Scale& y) {
  if (front.empty()) return {};
  std::string data = "M" + Pair(kLeft, kTop);
  for (const Point& point : front) {
    data.append("V").append(Pixels(y.Place(point.y))).append("H").append(Pixels(x.Place(point.x)));
  }
  return Path(data + "V" + Pixels(kTop), R"(class="front" fill="#1f2933" fill-opacity=".06")");
}

std::string Marker(const Trace& trace, double x, double y, const std::string& tooltip) {
  const char* stroke = trace.marks.size() == 1 ? "3.5" : "0";
  return "<path d=\"M" + Pair(x, y) + kMarkers[trace.variant % std::size(kMarkers)] +
         "\" stroke-width=\"" + stroke + "\"><title>" + EscapeMarkup(tooltip) + "</title></path>\n";
}

// Below the last mark and towards the middle of the frame, unless an earlier label is there.
std::string LabelInPlace(const Trace& trace, const Scale& x, const Scale& y,
                         std::vector<Point>& taken) {
  if (!trace.labelled || trace.marks.empty()) return {};
  constexpr double kOffset = 8;
  constexpr double kClearWidth = 150;
  const Point at{x.Place(trace.marks.back().at.x), y.Place(trace.marks.back().at.y)};
  const auto near = [&](const Point& other) {
    return std::abs(other.x - at.x) < kClearWidth && std::abs(other.y - at.y) < 2 * kOffset;
  };
  if (std::ranges::any_of(taken, near)) return {};
  taken.push_back(at);
  const bool leftwards = at.x + kCharacterWidth * trace.label.size() + kOffset > kRight;
  return Text(at.x + (leftwards ? -kOffset : kOffset), at.y + 1.5 * kOffset,
              std::string(R"(class="label" stroke="none" text-anchor=")") +
                  (leftwards ? "end\"" : "start\""),
              trace.label);
}

std::string TraceSvg(const Trace& trace, double legend_y, const Scale& x, const Scale& y,
                     std::vector<Point>& labels) {
  std::string line;
  std::string markers = Marker(trace, kLegendLeft + 14, legend_y, trace.label);
  for (const Mark& mark : trace.marks) {
    line.append(line.empty() ? "M" : "L").append(Pair(x.Place(mark.at.x), y.Place(mark.at.y)));
    markers += Marker(trace, x.Place(mark.at.x), y.Place(mark.at.y), mark.tooltip);
  }
  if (trace.marks.size() > 1) line += "M" + Pair(kLegendLeft, legend_y) + "h28";
  const std::string dashes = kDashes[trace.variant % std::size(kDashes)];
  return R"(<g class="trace" stroke-linejoin="round" fill=")" + trace.colour + "\" stroke=\"" +
         trace.colour + "\">\n" +
         Path(line, R"(fill="none" stroke-width="1.8" stroke-dasharray=")" + dashes + "\"") +
         markers + LabelInPlace(trace, x, y, labels) +
         Text(kLegendLeft + kLegendKey, legend_y + 4, R"(fill="#1f2933" stroke="none")",
              trace.label) +
         "</g>\n";
}

}  // namespace

std::string PlotSvg(const Plot& plot) {
  std::vector<Trace> traces = plot.traces;
  std::vector<double> xs;
  std::vector<double> ys;
  size_t longest_label = 0;
  for (Trace& trace : traces) {
    std::erase_if(trace.marks, [&](const Mark& mark) {
      return !Shows(plot.x, mark.at.x) || !Shows(plot.y, mark.at.y);
    });
    for (const Mark& mark : trace.marks) {
      xs.push_back(mark.at.x);
      ys.push_back(mark.at.y);
    }
    longest_label = std::max(longest_label, trace.label.size());
  }
  const Scale x(plot.x, xs, kLeft, kRight);
  const Scale y(plot.y, ys, kBottom, kTop);
  const double width = kLegendLeft + kLegendKey + kCharacterWidth * (longest_label + 2);
  const double height = std::max(kHeight, kTop + kLegendLine * (traces.size() + 1));
  std::string svg = R"(<svg xmlns="http://www.w3.org/2000/svg" role="img" viewBox="0 0 )" +
                    Pair(width, height) + "\" width=\"" + Pixels(width) + "\" height=\"" +
                    Pixels(height) + "\" aria-label=\"" + EscapeMarkup(plot.title) +
                    R"(" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#1f2933">)"
                    "\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n";
  svg += Frame(plot, x, y) + Staircase(plot.front, x, y);
  std::vector<Point> labels;
  for (size_t i = 0; i < traces.size(); ++i) {
    svg += TraceSvg(traces[i], kTop + 8 + kLegendLine * i, x, y, labels);
  }
  return svg + "</svg>\n";
}

}  // namespace cosette::experiments
