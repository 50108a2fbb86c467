// Where the tests' files are.
#pragma once

#include <string>
#include <vector>

namespace cosette::test {

// The path of testdata/`name`.
std::string TestData(const std::string& name);

// The sorted paths of the files in a folder of the corpus, such as "kodak", whose names end in
// `suffix`. The corpus is optional, so this is empty unless ../shared/corpus is beside the checkout
// or the COSETTE_CORPUS environment variable says where it is.
std::vector<std::string> CorpusFiles(const std::string& folder, const std::string& suffix = "");

// A new, empty folder that is deleted with this object.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  const std::string& path() const { return path_; }
  std::string operator/(const std::string& name) const { return path_ + "/" + name; }
  // The names in the folder, sorted.
  std::vector<std::string> Names() const;

 private:
  std::string path_;
};

}  // namespace cosette::test
