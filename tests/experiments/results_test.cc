#include <random>

#include "libcodec/experiments/results/merge.h"
#include "libcodec/experiments/results/results_csv.h"
#include "libcodec/experiments/results/text.h"
#include "tests/support/check.h"

namespace cosette::experiments {
namespace {

using test::RequireOk;

Row SomeRow(const std::string& path, int number = 1) {
  Row row;
  row.file = PathText(path);
  row.codec = "jpeg";
  row.quality = std::to_string(number);
  row.bytes = 1000 + number;
  row.number = number;
  row.grid_rows = 12;
  row.grid_id = "g1";
  return row;
}

Result<std::vector<Row>> Read(const std::string& csv, LastLine last_line = LastLine::kMustBeWhole) {
  std::vector<Row> rows;
  COSETTE_TRY(ReadResultsCsv(csv, last_line, [&](const Row& row) {
    rows.push_back(row);
    return Status();
  }));
  return rows;
}

TEST_CASE("any bytes in a name or an error come back from the CSV, and never start a formula") {
  constexpr std::string_view kAlphabet = "\"',;\n\r\t =+-@\\x41<\xC3\xA9\xFF\x1B\xC2\x85";
  std::mt19937 random(4);
  for (int round = 0; round < 3000; ++round) {
    std::string name(1 + random() % 8, ' ');
    for (char& c : name) c = kAlphabet[random() % kAlphabet.size()];
    Row row = SomeRow(name);
    row.error = EscapeBytes("=" + name + ".");
    INFO(row.file);
    const std::string line = CsvLine(row);
    REQUIRE(FindInvalidUtf8(line) == std::string::npos);
    REQUIRE(row.file.find_first_of("=+-@\t\r") != 0);
    REQUIRE(line.find("'=") != std::string::npos);
    const Row back = test::ValueOf(Read(CsvHeader() + line)).at(0);
    const std::string path = UnescapeBytes(back.file);
    REQUIRE((path == name || path == "./" + name));
    REQUIRE(back.error == row.error);
  }
}

TEST_CASE("results that a spreadsheet saved again read the same") {
  std::string utf16 = "\xFF\xFE";
  for (const char c : std::string("file\tcodec\tquality\tbytes\tpsnr\texact\r\n"
                                  "a;b.png\tjpeg\t50\t12345\t31,25\tFALSE\r\n")) {
    utf16 += {c, '\0'};
  }
  for (const std::string& csv : std::vector<std::string>{
           "file,codec,quality,bytes,psnr,exact\na;b.png,jpeg,50,12345,31.25,false",
           ("\xEF\xBB\xBF\"file\";codec;quality;bytes;psnr;exact\r\n"
            "\"a;b.png\";jpeg;50;12.345;31,25;FALSCH\r\n;;;;;\r\n"),
           ("My run\r\rExact,Note,PSNR,File,Codec,Quality,Bytes,,\r"
            "0,x,3.125E+01,a;b.png,jpeg,50.0,\"12,345\"\r"),
           ("file,codec,quality,bytes,psnr,exact\na;b.png,jpeg,50,12345,\"31,25\",0\n"
            "file,codec,quality,bytes,psnr,exact\n"),
           ("file,codec,quality,bytes,ratio,psnr,exact,error\n"
            "a;b.png,jpeg,50,12345,\"2,5\",31.25,FALSE,NA\n"),
           utf16}) {
    INFO(csv);
    const std::vector<Row> rows = test::ValueOf(Read(csv));
    REQUIRE(rows.size() == 1);
    CHECK(rows[0].file == "a;b.png");
    CHECK(rows[0].quality == "50");
    CHECK(rows[0].bytes == 12345);
    CHECK(rows[0].psnr == 31.25);
    CHECK(rows[0].exact == 0);
  }
}

TEST_CASE("what cannot be read for certain is refused by line") {
  const auto why = [](const std::string& rows) {
    return Read("file;codec;quality;bytes;psnr\n\"a\nb\";x;1;10;30,5\n" + rows).status().message();
  };
  CHECK(why("c;x;1;10;31,5\nd;x;1;10;3.15\n") == "line 5: psnr is \"3.15\"; expected a number");
  CHECK(why("c;x;1;10,5;\n") == "line 4: bytes is \"10,5\"; expected a whole number");
  CHECK(why("c;x;1;1") == "line 4: 4 fields where the header has 5");
  CHECK(why("\"c;x;1;1;1\n") == "line 4: a quote is never closed");
  CHECK(why("caf\xE9;x;1;1;1\n") == "line 4 is not UTF-8; save the file as CSV UTF-8");
  CHECK(!Read("name,size\na,1\n").ok());
}

TEST_CASE("a journal cut at any byte gives its whole rows") {
  const std::string first = CsvHeader() + CsvLine(SomeRow("a"));
  const std::string second = CsvLine(SomeRow("caf\xC3\xA9\n\"b\""));
  for (size_t length = 0; length < second.size(); ++length) {
    CHECK(test::ValueOf(Read(first + second.substr(0, length), LastLine::kMayBeCut)).size() == 1);
  }
  CHECK(test::ValueOf(Read(first + second, LastLine::kMayBeCut)).size() == 2);
}

TEST_CASE("merging restores the order, and names duplicates and missing shards") {
  RowStore rows;
  Merger merger(rows);
  for (const int number : {3, 6, 9, 12, 1, 4, 7, 10, 4}) {
    RequireOk(merger.Add(SomeRow(number <= 6 ? "z" : "a", number)));
  }
  std::string order;
  RequireOk(rows.ForEachRow([&](const Row& row) {
    order += row.quality + " ";
    return Status();
  }));
  CHECK(order == "1 3 4 6 7 9 10 12 ");
  CHECK(merger.duplicates() == 1);
  CHECK(merger.conflicts() == 0);
  CHECK(merger.DescribeGaps().at(0) ==
        "missing 4 of the 12 rows of grid g1 (row 2, 5, 8, 11), which is all of shard 2/3");

  Row other = SomeRow("z", 1);
  other.bytes = 7;
  RequireOk(merger.Add(other));
  CHECK(merger.conflicts() == 1);
  CHECK(test::ValueOf(rows.Find(other)).value().bytes == 1001);
}

}  // namespace
}  // namespace cosette::experiments
