#include "libtransform/catalogue/catalogue.h"

#include <algorithm>
#include <charconv>

#include "libtransform/math/dyadic.h"

namespace cosette::transform {
namespace {

// Text that may come from a damaged file, made safe for a one-line message.
std::string Quoted(std::string_view text) {
  constexpr size_t kLongest = 80;
  std::string quoted = "'";
  for (const char c : text.substr(0, kLongest)) quoted += c >= ' ' && c <= '~' ? c : '?';
  return quoted + (text.size() > kLongest ? "...'" : "'");
}

std::optional<double> ParseDecimal(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

Result<std::vector<double>> ParseParameters(std::string_view text) {
  std::vector<double> parameters;
  for (size_t start = 0; start <= text.size() && !text.empty();) {
    const std::string_view field = text.substr(start, text.find(',', start) - start);
    start += field.size() + 1;
    const size_t slash = field.find('/');
    const auto numerator = ParseDecimal(field.substr(0, slash));
    const auto denominator = slash == field.npos ? 1 : ParseDecimal(field.substr(slash + 1));
    if (!numerator || !denominator || *denominator == 0 || !AsDyadic(*numerator / *denominator) ||
        std::abs(*numerator / *denominator) > 4) {
      return InvalidArgument("the parameter " + Quoted(field) +
                             " is not a dyadic fraction from -4 to 4, such as 5/8");
    }
    parameters.push_back(*numerator / *denominator);
  }
  return parameters;
}

}  // namespace

Result<TransformName> ParseName(std::string_view text) {
  const size_t colon = text.find(':');
  const auto entry = std::ranges::find(Catalogue(), text.substr(0, colon), &Entry::name);
  if (entry == Catalogue().end()) {
    return InvalidArgument("unknown transform " + Quoted(text) +
                           "; expected a name from 'cosette transform list'");
  }
  TransformName name{&*entry, *ParseParameters(entry->defaults), std::string(entry->name)};
  if (colon == text.npos) return name;
  const size_t expected = name.parameters.size();
  COSETTE_ASSIGN(name.parameters, ParseParameters(text.substr(colon + 1)));
  if (name.parameters.size() != expected) {
    return InvalidArgument(Quoted(text) + " needs " + std::to_string(expected) + " parameters");
  }
  for (size_t i = 0; i < expected; ++i) {
    name.canonical += (i == 0 ? ":" : ",") + FormatFraction(name.parameters[i]);
  }
  return name;
}

Result<Graph> BuildGraph(const TransformName& name, size_t size, Form form) {
  return name.entry->build({size, name.parameters, form});
}

}  // namespace cosette::transform
