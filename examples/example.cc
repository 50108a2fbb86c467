// Uses both libraries: a DCT of a few numbers, then an image through the codec and back.
#include <cosette/codec.h>
#include <cosette/transform.h>

#include <cstdio>

namespace {

cosette::Status Run() {
  std::vector<double> values = {1, 1, 1, 1};
  cosette::Status status = cosette::transform::Transform("dct2", values.size(), values);
  if (!status.ok()) return status;
  std::printf("DC coefficient: %.3f\n", values[0]);

  cosette::Image image;
  image.info.width = 64;
  image.info.height = 64;
  image.info.format.channels = 1;
  for (int i = 0; i < 64 * 64; ++i) image.pixels.push_back(i / 64 + i % 64);

  const cosette::Result<cosette::Bytes> file = cosette::Compress(image);
  if (!file.ok()) return file.status();
  const auto decoded = cosette::Decompress(*file);
  if (!decoded.ok()) return decoded.status();
  const bool exact = std::get<cosette::Image>(*decoded) == image;
  std::printf("%zu pixels in %zu bytes, %s\n", image.pixels.size(), file->size(),
              exact ? "exact" : "changed");
  return {};
}

}  // namespace

int main() {
  const cosette::Status status = Run();
  if (!status.ok()) std::fprintf(stderr, "%s\n", status.message().c_str());
  return status.ok() ? 0 : 1;
}
