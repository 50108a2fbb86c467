// The real transforms beside FFTW, and the pruned block kernel beside the full one. Each row runs
// both sides by turns on one thread, and `speedup` is the ratio of their CPU times.
//
// FFTW_MEASURE takes minutes. If COSETTE_WISDOM is set, plans are kept in files with that prefix.
#include <benchmark/benchmark.h>

#include <cstdlib>
#include <ctime>
#include <random>
#include <string>

#include "cosette/transform.h"
#include "libtransform/aligned_buffer.h"
#include "libtransform/real/real_transform.h"
#include "tests/transform/fftw_peer.h"

namespace cosette::transform {
namespace {

template <typename T>
struct Fftw;

template <>
struct Fftw<float> {
  static constexpr auto kPlan = fftwf_plan_many_r2r;
  static constexpr auto kExecute = fftwf_execute;
  static constexpr auto kDestroy = fftwf_destroy_plan;
  static constexpr auto kImport = fftwf_import_wisdom_from_filename;
  static constexpr auto kExport = fftwf_export_wisdom_to_filename;
  static constexpr const char* kName = "float";
};

template <>
struct Fftw<double> {
  static constexpr auto kPlan = fftw_plan_many_r2r;
  static constexpr auto kExecute = fftw_execute;
  static constexpr auto kDestroy = fftw_destroy_plan;
  static constexpr auto kImport = fftw_import_wisdom_from_filename;
  static constexpr auto kExport = fftw_export_wisdom_to_filename;
  static constexpr const char* kName = "double";
};

template <typename T>
void FillWithNoise(AlignedBuffer<T>& buffer) {
  std::mt19937 random(1);
  for (size_t i = 0; i < buffer.size(); ++i) buffer[i] = static_cast<T>(random() % 256) - 128;
}

template <typename Work>
double CpuNanoseconds(size_t repeats, Work work) {
  const auto now = [] {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return 1e9 * time.tv_sec + time.tv_nsec;
  };
  work();
  const double start = now();
  for (size_t i = 0; i < repeats; ++i) work();
  return now() - start;
}

// Each call of either side transforms `items` items of `values` values.
template <typename Ours, typename Peer>
void Race(benchmark::State& state, size_t values, size_t items, Ours ours, Peer peer) {
  constexpr size_t kValuesPerTurn = 1 << 17;
  const size_t repeats = 1 + kValuesPerTurn / (values * items);
  double our_time = 0;
  double peer_time = 0;
  for ([[maybe_unused]] const auto turn : state) {
    our_time += CpuNanoseconds(repeats, ours);
    peer_time += CpuNanoseconds(repeats, peer);
  }
  const auto total = static_cast<double>(state.iterations() * repeats * items);
  state.counters["ours_ns"] = our_time / total;
  state.counters["peer_ns"] = peer_time / total;
  state.counters["speedup"] = peer_time / our_time;
}

// `count` arrays of `rank` dimensions that are each `size` long, out of place.
template <typename T, typename Plan>
void RaceFftw(benchmark::State& state, Plan plan, Kind kind, int rank, int size, int count) {
  const char* prefix = std::getenv("COSETTE_WISDOM");
  const std::string wisdom = prefix != nullptr ? prefix + std::string(Fftw<T>::kName) : "";
  if (prefix != nullptr) Fftw<T>::kImport(wisdom.c_str());
  const int values = rank == 1 ? size : size * size;
  const std::array sizes = {size, size};
  const std::array kinds = {FftwKind(kind), FftwKind(kind)};
  AlignedBuffer<T> input(values * count);
  AlignedBuffer<T> output(values * count);
  const auto peer = Fftw<T>::kPlan(rank, sizes.data(), count, input.data(), nullptr, 1, values,
                                   output.data(), nullptr, 1, values, kinds.data(), FFTW_MEASURE);
  if (prefix != nullptr) Fftw<T>::kExport(wisdom.c_str());
  FillWithNoise(input);
  Race(
      state, values, count, [&] { plan->Run(input.data(), output.data(), count); },
      [&] { Fftw<T>::kExecute(peer); });
  Fftw<T>::kDestroy(peer);
}

template <typename T, Kind kKind>
void Line(benchmark::State& state) {
  const auto size = static_cast<int>(state.range(0));
  RaceFftw<T>(state, RealTransform<T>::Create(kKind, size), kKind, 1, size, 1);
}

void Blocks8x8(benchmark::State& state) {
  RaceFftw<float>(state, RealTransform2d<float>::Create(Kind::kDct2, 8, 8), Kind::kDct2, 2, 8,
                  static_cast<int>(state.range(0)));
}

// The peer is the full kernel. Both work in place, and zeros are the input that stays the same.
void Pruned2x2(benchmark::State& state, const char* name) {
  constexpr size_t kGroups = 4;
  const auto pruned = BlockTransform::Create(name, 2, Use::kLossy);
  const auto full = BlockTransform::Create(name, 8, Use::kLossy);
  AlignedBuffer<float> data;
  data.ResetToZero(kGroups * BlockTransform::kGroupValues);
  Race(
      state, 64, kGroups * BlockTransform::kLanes, [&] { pruned->Forward(data.data(), kGroups); },
      [&] { full->Forward(data.data(), kGroups); });
}

void Lengths(benchmark::internal::Benchmark* benchmark) {
  benchmark->RangeMultiplier(2)->Range(64, 65536);
  // Short, smooth, odd, with one large factor, and prime.
  for (const int size : {3,    8,   12,   16,   30,   32, 45, 100, 360, 1000, 1080, 44100, 48000,
                         75,   243, 1001, 3125, 49,   50, 63, 65,  66,  98,   121,  169,   289,
                         2209, 74,  202,  1006, 4094, 31, 67, 97,  257, 1009, 4099, 12289, 65521}) {
    benchmark->Arg(size);
  }
}

BENCHMARK(Blocks8x8)->Arg(64)->Arg(4096);
BENCHMARK_CAPTURE(Pruned2x2, dct, "dct");
BENCHMARK_CAPTURE(Pruned2x2, bindct_c, "bindct-c");
BENCHMARK(Line<float, Kind::kDct2>)->Name("dct2/float")->Apply(Lengths);
BENCHMARK(Line<double, Kind::kDct2>)->Name("dct2/double")->Apply(Lengths);
BENCHMARK(Line<float, Kind::kDct4>)->Name("dct4/float")->Apply(Lengths);
BENCHMARK(Line<double, Kind::kDct4>)->Name("dct4/double")->Apply(Lengths);

}  // namespace
}  // namespace cosette::transform

BENCHMARK_MAIN();
