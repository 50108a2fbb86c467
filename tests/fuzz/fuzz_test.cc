// A short seeded pass over every fuzz target, of most use in the sanitizer builds.
#include <cstdlib>
#include <random>

#include "tests/fuzz/seeds.h"
#include "tests/fuzz/targets.h"
#include "tests/support/check.h"
#include "tests/support/media_files.h"

namespace cosette::fuzz {
namespace {

constexpr int kDefaultRounds = 200;

void Mutate(Bytes& bytes, std::mt19937& random) {
  if (bytes.empty()) return;
  // Headers decide the most, so half of the changes go there.
  const size_t reach = random() % 2 == 0 ? bytes.size() : std::min<size_t>(bytes.size(), 64);
  const auto at = bytes.begin() + static_cast<ptrdiff_t>(random() % reach);
  const ptrdiff_t run = std::min<ptrdiff_t>(1 + random() % 8, bytes.end() - at);
  switch (random() % 8) {
    case 0:
      bytes.erase(at, at + run);
      break;
    case 1:
      bytes.insert(at, run, static_cast<uint8_t>(random()));
      break;
    case 2:
      std::fill_n(at, run, random() % 2 == 0 ? 0 : 255);
      break;
    case 3:
      *at = static_cast<uint8_t>(random());
      break;
    default:
      *at ^= 1 << random() % 8;
  }
}

TEST_CASE("every target accepts its seeds and survives their mutants") {
  const char* const chosen = std::getenv("COSETTE_FUZZ_ROUNDS");
  const int rounds = chosen != nullptr ? std::stoi(chosen) : kDefaultRounds;
  for (const Target& target : Targets()) {
    SUBCASE(target.name.data()) {
      const std::vector<Bytes> seeds = target.seeds();
      REQUIRE(!seeds.empty());
      for (const Bytes& seed : seeds) CHECK(target.run(seed));
      for (int round = 0; round < rounds; ++round) {
        INFO("round ", round);
        std::mt19937 random(round);
        Bytes input = seeds[round % seeds.size()];
        for (unsigned changes = 1 + random() % 3; changes > 0; --changes) Mutate(input, random);
        target.run(input);
      }
    }
  }
}

}  // namespace
}  // namespace cosette::fuzz
