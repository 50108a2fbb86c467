// Line and scatter plots as SVG that stands alone or goes into a page.
#pragma once

#include <string>
#include <vector>

#include "libcodec/experiments/report/bd_rate.h"

namespace cosette::experiments {

struct Axis {
  std::string label;
  bool logarithmic = false;
};

struct Mark {
  Point at;
  std::string tooltip;
};

struct Trace {
  std::string label;
  std::string colour;
  // Picks the dashes and the marker among traces of one colour.
  size_t variant = 0;
  // Joined in this order.
  std::vector<Mark> marks;
  // Whether the label also stands beside the last mark, where there is room.
  bool labelled = false;
};

struct Plot {
  std::string name;  // for a file
  std::string title;
  Axis x;
  Axis y;
  std::vector<Trace> traces;
  // A Pareto front, drawn as a staircase behind the traces, from the left.
  std::vector<Point> front;
};

// Marks that an axis cannot show (infinite, or not positive on a logarithmic one) are left out.
std::string PlotSvg(const Plot& plot);

}  // namespace cosette::experiments
