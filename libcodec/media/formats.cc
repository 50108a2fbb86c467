#include "libcodec/media/formats.h"

#include <array>
#include <cctype>

#include "libcodec/media/fields.h"

namespace cosette {
namespace {

using namespace std::string_view_literals;

struct Magic {
  FileFormat format;
  std::string_view start;
  std::string_view at_byte_8 = {};
};

constexpr size_t kLongestMagic = 16;
constexpr Magic kMagics[] = {
    {FileFormat::kPng, "\x89PNG"},
    {FileFormat::kJpeg, "\xFF\xD8\xFF"},
    {FileFormat::kWav, "RIFF", "WAVE"},
    {FileFormat::kWav, "RIFX", "WAVE"},
    {FileFormat::kRf64, "RF64", "WAVE"},
    {FileFormat::kRf64, "BW64", "WAVE"},
    {FileFormat::kW64, "riff\x2E\x91\xCF\x11"},
    {FileFormat::kAiff, "FORM", "AIFF"},
    {FileFormat::kAiff, "FORM", "AIFC"},
    {FileFormat::kFlac, "fLaC"},
    // The rest of what libsndfile knows by a signature.
    {FileFormat::kOtherAudio, "OggS"},
    {FileFormat::kOtherAudio, "caff"},
    {FileFormat::kOtherAudio, ".snd"},
    {FileFormat::kOtherAudio, "dns."},
    {FileFormat::kOtherAudio, "FORM", "8SVX"},
    {FileFormat::kOtherAudio, "FORM", "16SV"},
    {FileFormat::kOtherAudio, "NIST_1A"},
    {FileFormat::kOtherAudio, "Creative Voice"},
    {FileFormat::kOtherAudio, "Extended Instrum"},
    {FileFormat::kOtherAudio, "ALawSoundFile"},
    {FileFormat::kOtherAudio, " paf"},
    {FileFormat::kOtherAudio, "fap "},
    {FileFormat::kOtherAudio, "PVF1"},
    {FileFormat::kOtherAudio, "2BIT"},
    {FileFormat::kOtherAudio, "\x64\xA3"},  // IRCAM
};

bool IsNetpbm(std::string_view start) {
  return start.size() >= 3 && start[0] == 'P' && start[1] >= '1' && start[1] <= '7' &&
         (std::isspace(static_cast<uint8_t>(start[2])) != 0 || start[2] == '#');
}

// A frame of MPEG audio layer II or III. Layer I is left out: its header is UTF-16's byte-order
// mark.
bool IsMpegAudio(ByteView start) {
  if (start.size() < 4 || start[0] != 0xFF || (start[1] & 0xE0) != 0xE0) return false;
  const int layer = (start[1] >> 1) & 3;
  return (layer == 1 || layer == 2) && (start[2] >> 4) != 15 && ((start[2] >> 2) & 3) != 3;
}

struct NamedFormat {
  std::string_view name;
  OutputFormat format;
  FileFormat family;
};

// In the order of OutputFormat, then other spellings.
constexpr NamedFormat kOutputFormats[] = {
    {"png", OutputFormat::kPng, FileFormat::kPng},
    {"pnm", OutputFormat::kPnm, FileFormat::kPnm},
    {"pbm", OutputFormat::kPbm, FileFormat::kPnm},
    {"pgm", OutputFormat::kPgm, FileFormat::kPnm},
    {"ppm", OutputFormat::kPpm, FileFormat::kPnm},
    {"pam", OutputFormat::kPam, FileFormat::kPnm},
    {"wav", OutputFormat::kWav, FileFormat::kWav},
    {"rf64", OutputFormat::kRf64, FileFormat::kRf64},
    {"w64", OutputFormat::kW64, FileFormat::kW64},
    {"aiff", OutputFormat::kAiff, FileFormat::kAiff},
    {"flac", OutputFormat::kFlac, FileFormat::kFlac},
    {"wave", OutputFormat::kWav, FileFormat::kWav},
    {"bwf", OutputFormat::kWav, FileFormat::kWav},
    {"aif", OutputFormat::kAiff, FileFormat::kAiff},
    {"aifc", OutputFormat::kAiff, FileFormat::kAiff},
};

}  // namespace

Result<FileFormat> DetectFormat(BufferedInput& in) {
  COSETTE_ASSIGN(const ByteView bytes, in.Peek(kLongestMagic));
  const std::string_view start = AsText(bytes);
  const std::string_view from_byte_8 = start.substr(std::min<size_t>(8, start.size()));
  for (const Magic& magic : kMagics) {
    if (start.starts_with(magic.start) && from_byte_8.starts_with(magic.at_byte_8)) {
      return magic.format;
    }
  }
  if (IsNetpbm(start)) return FileFormat::kPnm;
  if (IsMpegAudio(bytes)) return FileFormat::kOtherAudio;
  COSETTE_ASSIGN(const size_t tag_bytes, Id3TagBytes(in));
  if (tag_bytes == 0) return FileFormat::kNone;
  COSETTE_ASSIGN(const ByteView tagged, in.Peek(tag_bytes + 4));
  return AsText(tagged).ends_with("fLaC") ? FileFormat::kFlac : FileFormat::kOtherAudio;
}

Result<size_t> Id3TagBytes(BufferedInput& in) {
  constexpr size_t kHeadBytes = 10;
  constexpr uint8_t kNewestVersion = 4;
  COSETTE_ASSIGN(const ByteView head, in.Peek(kHeadBytes));
  size_t size = 0;
  if (head.size() < kHeadBytes || !AsText(head).starts_with("ID3") || head[3] > kNewestVersion) {
    return size;
  }
  for (const uint8_t byte : head.last(4)) size = size << 7 | (byte & 127);
  return kHeadBytes + size;
}

std::string_view FormatName(FileFormat format) {
  constexpr std::array kNames = {"none"sv, "PNG"sv, "PNM"sv,  "JPEG"sv, "WAV"sv,
                                 "RF64"sv, "W64"sv, "AIFF"sv, "FLAC"sv, "other audio"sv};
  const auto index = static_cast<size_t>(format);
  return index < kNames.size() ? kNames[index] : "unknown";
}

std::optional<OutputFormat> OutputFormatNamed(std::string_view name) {
  const auto same_letter = [](uint8_t a, uint8_t b) { return std::tolower(a) == b; };
  for (const NamedFormat& known : kOutputFormats) {
    if (std::ranges::equal(name, known.name, same_letter)) return known.format;
  }
  return std::nullopt;
}

std::optional<OutputFormat> OutputFormatOfPath(std::string_view path,
                                               std::optional<OutputFormat> source) {
  const size_t dot = path.rfind('.');
  if (dot == std::string_view::npos) return std::nullopt;
  const std::optional<OutputFormat> named = OutputFormatNamed(path.substr(dot + 1));
  return named == OutputFormat::kWav && source == OutputFormat::kRf64 ? source : named;
}

std::string_view Extension(OutputFormat format) {
  return kOutputFormats[static_cast<size_t>(format)].name;
}

FileFormat FamilyOf(OutputFormat format) {
  return kOutputFormats[static_cast<size_t>(format)].family;
}

}  // namespace cosette
