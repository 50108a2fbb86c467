// Every transform by name: "bindct-c", or a family with its parameters, "ict:10,9,6,2,3,1,1".
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "libtransform/catalogue/bindct.h"
#include "libtransform/graph/graph.h"
#include "libtransform/status.h"

namespace cosette::transform {

struct Request {
  size_t size = 8;
  std::vector<double> parameters;
  Form form = Form::kPrinted;  // ignored by entries that have one form
};

struct Entry {
  std::string_view name;
  std::string_view defaults;  // the parameters that the bare name stands for
  Result<Graph> (*build)(const Request&);
};

std::span<const Entry> Catalogue();

// A name that has been checked.
struct TransformName {
  const Entry* entry = nullptr;
  std::vector<double> parameters;
  std::string canonical;  // parses to the same entry and parameters
};

// `text` may come from an untrusted file.
Result<TransformName> ParseName(std::string_view text);

Result<Graph> BuildGraph(const TransformName& name, size_t size, Form form = Form::kPrinted);

}  // namespace cosette::transform
