#include "libtransform/catalogue/catalogue.h"
#include "libtransform/catalogue/dct2.h"

namespace cosette::transform {
namespace {

template <Graph (*kBuild)(std::span<const double>, Form)>
Result<Graph> Lifted(const Request& request) {
  return kBuild(request.parameters, request.form);
}

Result<Graph> Dct(const Request& request) {
  return request.form == Form::kBijective ? LiftedDct() : LoefflerDct2();
}

constexpr Entry kEntries[] = {
    {"dct", "", Dct},
    {"bindct-c", "5/8,15/16,7/16,3/4,13/16,1,1/4,1/2", Lifted<BinDctC>},
    {"bindct-l", "5/8,15/16,5/16,9/16,3/32,3/16", Lifted<BinDctL>},
    {"bindct-s", "5/8,15/16,13/16,31/32,17/32,13/16", Lifted<BinDctS>},
    {"intdct", "3/16,3/8,3/32,3/16,5/16,9/16", Lifted<IntDct>},
};

}  // namespace

std::span<const Entry> Catalogue() { return kEntries; }

}  // namespace cosette::transform
