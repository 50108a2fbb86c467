#include <set>

#include "libcodec/experiments/results/text.h"
#include "libcodec/experiments/running/grid.h"
#include "tests/support/check.h"

namespace cosette::experiments {
namespace {

Shape ShapeOf(MediaKind kind, int channels) {
  return {
      kind, kind == MediaKind::kImage ? "pnm" : "wav", 0, 64, 64, {channels, 255}, 44100, channels,
      16};
}

Grid SomeGrid(const Toolbox& toolbox, Shard shard) {
  Axes axes{{"dct", "bindct-c"}, {4, 8}, {"50", "lossless"}, {96}, {5}, {"psnr"}, {}};
  for (const char* peer : {"jpeg", "webp:9", "opus"}) {
    axes.peers.push_back(test::ValueOf(toolbox.ParsePeer(peer)));
  }
  return {{{"rgb", "", ShapeOf(MediaKind::kImage, 3)},
           {"rgba", "", ShapeOf(MediaKind::kImage, 4)},
           {"bad", "", Corrupt("broken")},
           {"song", "", ShapeOf(MediaKind::kAudio, 2)}},
          Combinations(axes),
          toolbox,
          shard};
}

TEST_CASE("combinations that do not apply are skipped and counted") {
  const Toolbox toolbox({"cosette"});
  const Grid grid = SomeGrid(toolbox, {});
  // Each transform lossy at two keeps and lossless at one; JPEG lossy; WebP's level 9 lossless.
  CHECK(grid.RowsOf(0).size() == 2 * 3 + 1 + 1);
  CHECK(grid.RowsOf(1).size() == 2 * 3 + 1);
  CHECK(grid.RowsOf(2).at(0).error == "broken");
  // No transforms; two goals at two keeps, lossless, and Opus at its bit rate.
  CHECK(grid.RowsOf(3).size() == 2 * 2 + 1 + 1);
  CHECK(grid.size() == 22);
  CHECK(grid.skipped() == 3 * (4 + 3) * 3 - 21);
}

TEST_CASE("shards share out every row once, and evenly") {
  const Toolbox toolbox({"cosette"});
  for (const uint64_t count : {2, 3, 30}) {
    std::set<uint64_t> keys;
    for (uint64_t index = 1; index <= count; ++index) {
      const Grid grid = SomeGrid(toolbox, {index, count});
      const size_t before = keys.size();
      for (size_t file = 0; file < grid.files().size(); ++file) {
        for (const Row& row : grid.RowsOf(file)) CHECK(keys.insert(RowKey(row)).second);
      }
      CHECK(keys.size() - before <= CeilDiv(22, count));
    }
    CHECK(keys.size() == 22);
  }
}

TEST_CASE("a placeholder's value stays one word, and is not expanded again") {
  const CommandTemplate line = test::ValueOf(CommandTemplate::Parse(
      "tool 'a b' \"{print $1}\" --in={input.png} > {output}", {"input", "output"}, {}));
  const Command command = line.Fill([](const std::string& name) { return name + " {output};"; });
  CHECK(Join(command.arguments, "|") == "tool|a b|{print $1}|--in=input {output};");
  CHECK(command.output == "output {output};");
  for (const char* bad : {"", "a {input}", "a {input} {output} {qualty}", "a '{input} {output}",
                          "a {input} | b {output}", "a {input} {output} >"}) {
    CHECK(!CommandTemplate::Parse(bad, {"input", "output"}, {}).ok());
  }
}

TEST_CASE("a process's failure is told with its cause") {
  const auto why = [](const std::string& script, ProcessLimits limits = {}) {
    return RunProcess({{"sh", "-c", script}, {}, {}}, limits).status.message();
  };
  CHECK(why("true").empty());
  CHECK(why("echo no >&2; exit 3") == "sh exited with status 3: no");
  CHECK(why("kill -KILL $$") == "sh died: Killed");
  CHECK(why("sleep 100", {0.05}) == "sh ran past the time limit of 0.05 s");
  CHECK(why("yes", {0.05}) == "sh ran past the time limit of 0.05 s");
  CHECK(why("exec >&- 2>&-; sleep 100", {0.05}) == "sh ran past the time limit of 0.05 s");
  const std::atomic<bool> stop = true;
  CHECK(why("sleep 100", {100, &stop}) == "sh was interrupted");
  CHECK(RunProcess({{"/no/such/tool"}, {}, {}}, {}).status.message().starts_with("tool could not"));
}

}  // namespace
}  // namespace cosette::experiments
