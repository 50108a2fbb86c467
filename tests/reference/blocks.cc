// docs/format/blocks.md.
#include <algorithm>

#include "tests/reference/entropy.h"
#include "tests/reference/transforms.h"

namespace reference {
namespace {

constexpr int kBlockLanes = 32;
constexpr int kCarries = 16;
constexpr int kClasses = 9;
constexpr float kFloor = 0.1875F;  // k
constexpr float kTiny = 0x1p-20F;

struct Frequency {
  int Index() const { return 8 * v + u; }
  float Ac() const { return u + v == 0 ? 0 : 1; }
  int Class() const {
    const int low = std::min(u, v);
    const int high = std::max(u, v);
    if (low == 0) return Width(high);
    if (low == 1) return high <= 2 ? 4 : 5;
    return u + v <= 7 ? 6 : u + v <= 10 ? 7 : 8;
  }

  int u;
  int v;
};

// A number for each frequency; 0 outside the block.
struct Spectrum {
  float operator()(int u, int v) const {
    return u >= 0 && u < 8 && v >= 0 && v < 8 ? values[8 * v + u] : 0;
  }
  float operator()(Frequency at) const { return values[at.Index()]; }
  float& operator[](Frequency at) { return values[at.Index()]; }

  FloatBlock values{};
};

// The three sums over a frequency's neighbours, of magnitudes.
float FarSum(const Spectrum& z, Frequency at) {
  const auto e = [&](int du, int dv) { return std::abs(z(at.u + du, at.v + dv)); };
  return e(-2, 0) + e(0, -2) + e(-2, -1) + e(-1, -2) + e(1, -2);
}
float NearSum(const Spectrum& z, Frequency at) {
  const auto e = [&](int du, int dv) { return std::abs(z(at.u + du, at.v + dv)); };
  return e(-1, 0) + e(0, -1) + (e(-1, -1) + e(1, -1)) * 0.5F;
}
float BlurSum(const Spectrum& z, Frequency at) {
  const auto e = [&](int du, int dv) { return std::abs(z(at.u + du, at.v + dv)); };
  return e(0, 0) * 2 + (e(-1, 0) + e(1, 0) + e(0, -1) + e(0, 1));
}

struct ClassModel {
  Floats mean_weights;
  Floats scale_weights;
  StepShape shape{};
};

struct PlaneModel {
  Spectrum coded;                // 1 or 0
  std::vector<Frequency> order;  // of those that are coded
  std::array<ClassModel, kClasses> classes;
};

PlaneModel ReadPlaneModel(Reader& in, int plane) {
  PlaneModel model;
  const uint64_t mask = in.Varint();
  const uint64_t wide = in.Varint();
  std::array<bool, kClasses> present{};
  for (int sum = 0; sum <= 14; ++sum) {
    for (int v = std::max(0, sum - 7); v <= std::min(sum, 7); ++v) {
      const Frequency at{sum - v, v};
      if ((mask >> at.Index() & 1) == 0) continue;
      model.coded[at] = 1;
      model.order.push_back(at);
      present[at.Class()] = true;
    }
  }
  for (int k = 0; k < kClasses; ++k) {
    if (!present[k]) continue;
    ClassModel& each = model.classes[k];
    each.mean_weights =
        ReadWeights(in, plane == 0 ? 5 : 6 + 2 * plane, 1.0F / (k == 0 ? 2048 : 128));
    each.scale_weights = ReadWeights(in, plane == 0 ? 8 : 11, 1.0F / 32);
    each.shape = {ReadWeights(in, 1, 1.0F / 4)[0], (wide >> k & 1) != 0, {}};
  }
  return model;
}

using Edges = std::array<std::array<std::array<float, 8>, 2>, 2>;  // by dir, depth and k

// One plane of one block.
struct BlockPlane {
  IntegerBlock integers{};
  Spectrum x, error, usual, blurred, running;
  Spectrum blurred_around;  // both(blurred)
  Edges gap{}, edge{};
  std::array<bool, 2> has_neighbour{};
  float seen = 0;
  float expected = 0;
};
using Block = std::array<BlockPlane, 3>;

// What a lane carries from block to block, in one plane.
struct Correlation {
  float cross = 0;
  float power = 0;
};

// A missing neighbour is null.
void StartPlane(BlockPlane& plane, const BlockPlane* north, const BlockPlane* west) {
  plane.has_neighbour = {north != nullptr, west != nullptr};
  const float share = north && west ? 0.5F : 1;
  const BlockPlane missing;
  if (!north) north = &missing;
  if (!west) west = &missing;
  plane.gap = {north->edge[0], west->edge[1]};
  for (int i = 0; i < 64; ++i) {
    plane.usual.values[i] = (north->running.values[i] + west->running.values[i]) * share;
    plane.blurred_around.values[i] = (north->blurred.values[i] + west->blurred.values[i]) * share;
  }
}

Floats CoefficientMeanTerms(const Block& block, int p, Frequency at, Correlation lane) {
  const BlockPlane& plane = block[p];
  const auto gap = [&](int dir, int depth) {
    if (plane.has_neighbour[dir]) return plane.gap[dir][depth][dir == 0 ? at.u : at.v];
    return at.Index() == 0 ? plane.gap[1 - dir][depth][0] : 0;
  };
  const int first = at.v <= at.u ? 0 : 1;
  Floats terms = {gap(first, 0), gap(first, 1), gap(1 - first, 0), gap(1 - first, 1),
                  first == 0 ? plane.error(at.u, at.v - 2) : plane.error(at.u - 2, at.v)};
  for (int earlier = 0; earlier < p; ++earlier) {
    terms.push_back(block[earlier].error(at));
    terms.push_back(block[earlier].x(at) * at.Ac());
  }
  if (p > 0) terms.push_back(lane.cross / (lane.power + 1) * block[0].error(at));
  return terms;
}

Floats CoefficientScaleTerms(const Block& block, int p, Frequency at, const Spectrum& coded,
                             float m) {
  const BlockPlane& plane = block[p];
  const float far = 1 / std::max(FarSum(coded, at), 1.0F);
  const float near = 1 / std::max(NearSum(coded, at), 1.0F);
  Floats terms = {Lg(plane.usual(at) + kFloor), Lg(plane.blurred_around(at) + kFloor),
                  Lg(FarSum(plane.error, at) * far + 2 * kFloor)};
  if (p > 0) {
    const BlockPlane& before = block[p - 1];
    terms.push_back(Lg(std::abs(before.error(at)) + 0.5F));
    terms.push_back(Lg(before.blurred(at) + kFloor));
    terms.push_back(Lg(before.usual(at) + kFloor));
  }
  terms.push_back(Lg(NearSum(plane.error, at) * near + 2 * kFloor));
  terms.push_back(Lg(plane.expected + 0.5F));
  terms.push_back(Lg(plane.seen + 0.5F));
  terms.push_back(Lg(std::abs(m) * at.Ac() + 0.5F));
  return terms;
}

void UpdatePlane(BlockPlane& plane, Frequency at, int32_t integer, float mean, float unit) {
  constexpr std::array<std::array<float, 8>, 2> kBasis = {
      {{362, 502, 473, 426, 362, 284, 196, 100}, {362, 426, 196, -100, -362, -502, -473, -284}}};
  const float x = static_cast<float>(integer) * unit;
  plane.integers[at.Index()] = integer;
  plane.x[at] = x;
  plane.error[at] = Clamp(x - mean * unit, -0x1p24F, 0x1p24F);
  plane.seen = plane.seen * 0.875F + std::abs(plane.error(at));
  plane.expected = plane.expected * 0.875F + (plane.usual(at) + kFloor);
  for (int dir = 0; dir < 2; ++dir) {
    const int along = dir == 0 ? at.u : at.v;
    const int across = dir == 0 ? at.v : at.u;
    for (int depth = 0; depth < 2; ++depth) {
      const float share = x * (kBasis[depth][across] / 1024);
      plane.gap[dir][depth][along] -= share;
      plane.edge[dir][depth][along] += across % 2 == 0 ? share : -share;
    }
  }
}

void UpdateCorrelation(Correlation& lane, float x, float first_error, Frequency at) {
  lane.cross = lane.cross * 0.9375F + (x * first_error * at.Ac() + kTiny);
  lane.power = lane.power * 0.9375F + (first_error * first_error + kTiny);
}

void FinishPlane(BlockPlane& plane, const PlaneModel& model) {
  for (const Frequency at : model.order) {
    plane.blurred[at] = BlurSum(plane.error, at) * (1 / BlurSum(model.coded, at));
    plane.running[at] = plane.usual(at) * 0.875F +
                        (std::abs(plane.error(at)) + plane.blurred(at)) * 0.0625F + kTiny;
  }
}

FloatBlock ToFloats(const IntegerBlock& integers, float factor = 1) {
  FloatBlock floats;
  for (int i = 0; i < 64; ++i) floats[i] = static_cast<float>(integers[i]) * factor;
  return floats;
}

// Returns x, and replaces the carry s.
FloatBlock Unlift(const BlockCoding& coding, const FloatBlock& y, FloatBlock& s) {
  FloatBlock minus_s, a, x;
  for (int i = 0; i < 64; ++i) minus_s[i] = -s[i];
  const FloatBlock first = coding.Forward(minus_s);
  for (int i = 0; i < 64; ++i) a[i] = y[i] - Near(first[i]);
  const FloatBlock second = coding.Inverse(a);
  for (int i = 0; i < 64; ++i) x[i] = minus_s[i] + Near(second[i]);
  const FloatBlock third = coding.Forward(x);
  for (int i = 0; i < 64; ++i) s[i] = a[i] - Near(third[i]);
  return x;
}

std::array<float, 3> ToColours(float p, float q, float r, bool lossless) {
  if (lossless) return {p + q, p, p + r};
  const float m = p * 0.57735027F - r * 0.40824829F;
  return {m + q * 0.70710678F, p * 0.57735027F + r * (2 * 0.40824829F), m - q * 0.70710678F};
}

class BlockTile {
 public:
  BlockTile(const Header& header, Raster& tile)
      : tile_(tile),
        lossless_(header.lossless),
        planes_(tile.channels < 3 ? 1 : 3),
        columns_((tile.width + 7) / 8),
        rows_((tile.height + 7) / 8),
        blocks_(columns_ * rows_),
        coding_(header) {}

  void Decode(Reader in) {
    if (tile_.channels > planes_) DecodeAlpha(in, tile_);
    if (!lossless_) step_ = std::bit_cast<float>(static_cast<uint32_t>(in.Unsigned(4)));
    for (int p = 0; p < planes_; ++p) models_.push_back(ReadPlaneModel(in, p));
    LaneDecoder coder(in.Rest(), kBlockLanes);
    if (coding_.scheme == BlockCoding::kLifted) DecodeCarries(coder);
    for (stage_ = 0; stage_ < columns_ + rows_ - 1; ++stage_) {
      for (int p = 0; p < planes_; ++p) DecodePlane(coder, p);
      for (int lane = 0; lane < rows_; ++lane) {
        if (const Block* block = BlockOf(lane)) Reconstruct(*block, lane);
      }
    }
    coder.Finish();
  }

 private:
  Block* BlockAt(int row, int column) {
    const bool inside = row >= 0 && row < rows_ && column >= 0 && column < columns_;
    return inside ? &blocks_[row * columns_ + column] : nullptr;
  }
  Block* BlockOf(int lane) { return BlockAt(lane, stage_ - lane); }

  void DecodeCarries(LaneDecoder& coder) {
    std::vector<Forecast> forecasts(kBlockLanes);
    for (int r = 0; r < kCarries; ++r) {
      const int n = ((r < rows_) + (r + kCarries < rows_)) * columns_ * planes_;
      forecasts[r].scale = 0.3125F * std::sqrt(static_cast<float>(n));
    }
    for (int i = 0; i < 64; ++i) {
      const std::vector<int32_t> values = coder.Step(forecasts, {6, true, {}});
      for (int r = 0; r < kCarries; ++r) carries_[r][i] = static_cast<float>(values[r]);
    }
  }

  void DecodePlane(LaneDecoder& coder, int p) {
    for (int lane = 0; lane < rows_; ++lane) {
      Block* block = BlockOf(lane);
      if (!block) continue;
      const Block* north = BlockAt(lane - 1, stage_ - lane);
      const Block* west = BlockAt(lane, stage_ - lane - 1);
      StartPlane((*block)[p], north ? &(*north)[p] : nullptr, west ? &(*west)[p] : nullptr);
    }
    for (const Frequency at : models_[p].order) DecodeFrequency(coder, p, at);
    for (int lane = 0; lane < rows_; ++lane) {
      if (Block* block = BlockOf(lane)) FinishPlane((*block)[p], models_[p]);
    }
  }

  void DecodeFrequency(LaneDecoder& coder, int p, Frequency at) {
    const ClassModel& model = models_[p].classes[at.Class()];
    const float unit = coding_.scales[at.u] * coding_.scales[at.v];
    std::vector<Forecast> forecasts(kBlockLanes);
    for (int lane = 0; lane < rows_; ++lane) {
      const Block* block = BlockOf(lane);
      if (!block) continue;
      const Floats mean_terms = CoefficientMeanTerms(*block, p, at, correlations_[lane][p]);
      const float m = Sum2(0, Weighted(mean_terms, model.mean_weights));
      const Floats scale_terms = CoefficientScaleTerms(*block, p, at, models_[p].coded, m);
      const float z = Sum2(model.scale_weights[0], Weighted(scale_terms, model.scale_weights, 1));
      forecasts[lane] = {m * (1 / unit), Ex(Clamp(z, -6.0F, 17.0F)) * (1 / unit)};
    }
    const std::vector<int32_t> integers = coder.Step(forecasts, model.shape);
    for (int lane = 0; lane < rows_; ++lane) {
      Block* block = BlockOf(lane);
      if (block) UpdatePlane((*block)[p], at, integers[lane], forecasts[lane].mean, unit);
      if (p == 0) continue;
      UpdateCorrelation(correlations_[lane][p], block ? (*block)[p].x(at) : 0,
                        block ? (*block)[0].error(at) : 0, at);
    }
  }

  FloatBlock Invert(const IntegerBlock& integers, int lane) {
    if (!lossless_) return coding_.Inverse(ToFloats(integers, step_));
    if (coding_.scheme == BlockCoding::kIntegers) return ToFloats(coding_.Inverse(integers));
    return Unlift(coding_, ToFloats(integers), carries_[lane % kCarries]);
  }

  void Reconstruct(const Block& block, int lane) {
    std::array<FloatBlock, 3> planes{};
    for (int p = 0; p < planes_; ++p) planes[p] = Invert(block[p].integers, lane);
    const auto middle = static_cast<float>((tile_.max_value + 1) >> 1);
    for (int i = 0; i < 64; ++i) {
      const int x = 8 * (stage_ - lane) + i % 8;
      const int y = 8 * lane + i / 8;
      if (x >= tile_.width || y >= tile_.height) continue;
      std::array<float, 3> colours = {planes[0][i]};
      if (planes_ == 3) colours = ToColours(planes[0][i], planes[1][i], planes[2][i], lossless_);
      for (int c = 0; c < planes_; ++c) {
        const float sample = Clamp(colours[c] + middle, 0.0F, static_cast<float>(tile_.max_value));
        tile_.At(x, y, c) = static_cast<int>(Near(sample));
      }
    }
  }

  Raster& tile_;
  bool lossless_;
  int planes_;
  int columns_;
  int rows_;
  std::vector<Block> blocks_;
  BlockCoding coding_;
  float step_ = 1;
  std::vector<PlaneModel> models_;
  std::array<FloatBlock, kCarries> carries_{};
  std::array<std::array<Correlation, 3>, kBlockLanes> correlations_{};
  int stage_ = 0;
};

}  // namespace

void DecodeBlocks(Reader in, const Header& header, Raster& tile) {
  BlockTile(header, tile).Decode(in);
}

}  // namespace reference
