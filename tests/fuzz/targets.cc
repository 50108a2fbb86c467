#include "tests/fuzz/targets.h"

#include "cosette/codec.h"
#include "cosette/transform.h"
#include "libcodec/codec.h"
#include "libcodec/core/byte_order.h"
#include "libcodec/core/samples.h"
#include "libcodec/experiments/results/results_csv.h"
#include "libcodec/media/other_audio.h"
#include "libcodec/media/strip_audio.h"
#include "libtransform/catalogue/own_matrix.h"
#include "libtransform/integer/prototypes.h"
#include "libtransform/simd/dispatch.h"
#include "tests/fuzz/framing.h"
#include "tests/fuzz/seeds.h"
#include "tests/support/media_files.h"

namespace cosette::fuzz {
namespace {

// Small, so that each input is quick.
constexpr Limits kLimits = {
    .pixels = 1 << 16, .side = 1 << 11, .channels = 9, .metadata_bytes = 1 << 16};

// Salvage fills in as much silence as a header claims.
class SmallDisk final : public OutputStream {
 public:
  Status Write(ByteView bytes) override {
    used_ += bytes.size();
    return used_ < (1 << 20) ? Status() : IoError("full");
  }

 private:
  size_t used_ = 0;
};

bool ReadContainer(ByteView input) {
  MemoryInput in(input);
  CosReader reader(in, kLimits);
  // Mending a header is slow, so few inputs get it.
  std::function<void(const std::string&)> on_damage;
  if (input.size() % 16 == 0) on_damage = [](const std::string&) {};
  if (!reader.ReadHeader(on_damage).ok()) return false;
  for (Segment segment;;) {
    const Result<bool> more = reader.ReadSegment(segment);
    if (!more.ok() || !*more) return more.ok();
  }
}

// The first byte chooses the options; the rest is a bare .cos file.
bool DecodeBare(ByteView input) {
  ByteReader fields(input);
  const uint8_t choice = fields.Byte();
  // Undefined arithmetic shows in the scalar twins, and a stray access more in the vector kernels.
  SelectTarget(choice >= 224 ? cosette::Target::kScalar : AvailableTargets().back());
  const Bytes file = FramedCos(fields.Rest());
  MemoryInput in(file);
  CosReader reader(in, kLimits);
  DecodeOptions options;
  options.threads = 1;
  if ((choice & 1) != 0) options.on_damage = [](const std::string&) {};
  if (!reader.ReadHeader(options.on_damage).ok()) return false;

  const bool image = std::holds_alternative<ImageInfo>(reader.header().media);
  const int part = choice >> 1 & 3;
  if (image) options.scale = 1 << part;
  if (!image && part > 0) options.start = options.duration = 0.004 * part;
  if (image && part == 3 && choice >= 128) options.crop = Rectangle{0, 32, 1, 1};
  const int format = static_cast<int>(image ? OutputFormat::kPng : OutputFormat::kWav);
  SmallDisk out;
  return Decode(reader, options, {static_cast<OutputFormat>(format + (choice >> 3) % 5), true, {}},
                out)
      .ok();
}

// A source file is restored too, which runs the scan writer on whatever the coefficients are.
bool RestoreBare(ByteView input) {
  const Bytes file = FramedCos(input.subspan(input.empty() ? 0 : 1));
  MemoryInput in(file);
  CosReader reader(in, kLimits);
  if (!reader.ReadHeader().ok() || !reader.header().source_traits) return false;
  DecodeOptions options;
  options.threads = 1;
  SmallDisk out;
  const bool restored = RestoreSource(reader, options, out).ok();
  return DecodeBare(input) && restored;
}

// Keeps a target's time on the files whose first segment has one of its methods.
template <Method... kMethods>
bool DecodeBy(ByteView input) {
  const Method method = FirstMethod(input.subspan(input.empty() ? 0 : 1));
  return ((method == kMethods) || ...) && DecodeBare(input);
}

template <Method... kMethods>
std::vector<Bytes> SeedsOf() {
  std::vector<Bytes> seeds;
  for (const Bytes& file : CosFiles(kLimits)) {
    Bytes bare = BareCos(file);
    if (((FirstMethod(bare) != kMethods) && ...)) continue;
    bare.insert(bare.begin(), 0);
    seeds.push_back(bare);
  }
  return seeds;
}

template <Method... kMethods>
constexpr Target DecoderTarget(std::string_view name) {
  return {name, DecodeBy<kMethods...>, SeedsOf<kMethods...>};
}

// Whatever is accepted must be restored as it promises, and survive a change of format.
bool ReadAndRewrite(ByteView input, FileFormat wanted) {
  test::PipeInput pipe(input);
  BufferedInput in(pipe);
  const FileFormat format = *DetectFormat(in);
  const bool chunked = format >= FileFormat::kWav && format <= FileFormat::kAiff;
  if ((chunked ? FileFormat::kWav : format) != wanted) return false;
  // Other codings go to libsndfile, which is not ours to fuzz.
  const std::optional<Framing> framing = FramingOf(in, format, kLimits);
  if (framing && framing->coding == Coding::kOther) return false;
  Trailer trailer;
  const bool salvage = input.size() % 4 == 0;
  const ReadOptions reading = {
      kLimits, {}, salvage, [&](const std::string& what) { trailer.omissions = what; }};
  const Result<Media> media = ReadMedia(in, reading);
  if (!media.ok()) return false;

  test::PipeOutput restored;
  MemoryOutput converted;
  Header header;
  if (const auto* image = std::get_if<Image>(&*media)) {
    header.media = image->info;
    MemoryImageSource source(*image);
    Expect(Copy(source, *MakeRestorer(image->info, {}, restored)).ok(),
           "an image can be written in its own format");
    const Result<Media> again = test::Parse(restored.bytes());
    Expect(again.ok() && std::get<Image>(*again).pixels == image->pixels, "the same pixels");
    const OutputFormat other =
        format == FileFormat::kPng ? OutputFormat::kTiff : OutputFormat::kPng;
    Expect(WriteImage(*image, {other, true, {}}, converted).ok(), "an image can be converted");
  } else {
    const auto& audio = std::get<Audio>(*media);
    header.media = audio.info;
    MemoryAudioSource source(audio);
    if (CanRestore(header))
      static_cast<void>(Copy(source, *MakeRestorer(audio.info, {}, restored)));
    const auto other =
        static_cast<OutputFormat>(static_cast<size_t>(OutputFormat::kWav) + input.size() % 5);
    static_cast<void>(WriteAudio(audio, {other, true, {}, true}, converted));
    if (audio.info.metadata.leading.empty() && format != FileFormat::kFlac)
      StripAudio(input, reading);
  }
  if (FidelityOf(header, trailer).level == Fidelity::kBytes)
    Expect(std::ranges::equal(restored.bytes(), input), "the same bytes");
  return true;
}

// Refused, or restored exactly. The first byte chooses the options.
bool RecompressJpeg(ByteView input) {
  ByteReader fields(input);
  const uint8_t choice = fields.Byte();
  const ByteView jpeg = fields.Rest();
  if (!AsText(jpeg).starts_with("\xFF\xD8\xFF")) return false;
  EncodeOptions options;
  options.effort = 1 + (choice & 15) % 9;
  options.salvage = (choice & 16) != 0;
  options.strip = choice >= 224;
  options.threads = 1;
  options.limits = kLimits;
  const Result<Bytes> file = test::EncodeBytes(jpeg, options);
  if (!file.ok()) return false;
  const Result<Bytes> restored = test::RestoreBytes(*file);
  Expect(restored.ok() && (options.strip || std::ranges::equal(*restored, jpeg)), "the same bytes");
  Expect(file->size() <= jpeg.size() + 100, "at most 100 bytes more");
  return true;
}

EncodeOptions ReadOptionsFrom(ByteReader& fields, const char* transform) {
  EncodeOptions options;
  const uint8_t choice = fields.Byte();
  options.effort = 1 + (choice & 15) % 9;
  if ((choice & 16) != 0) options.transform = transform;
  if ((choice & 32) != 0) options.quality = 1 + 33 * (choice >> 6);
  options.threads = 1;
  options.verify = true;
  return options;
}

// Four bytes of shape and options, then samples.
bool RoundTripImage(ByteView input) {
  ByteReader fields(input);
  const EncodeOptions options = ReadOptionsFrom(fields, "dct");
  const uint8_t shape = fields.Byte();
  const PixelFormat format = {1 + (shape & 3), static_cast<uint16_t>(0xFFFF >> (shape >> 2 & 15))};
  const auto width = static_cast<uint32_t>(1 + fields.Fixed(2) % 1100);
  const auto height = static_cast<uint32_t>(fields.remaining() / (width * format.pixel_bytes()));
  if (height == 0) return false;
  const ByteView samples = fields.Raw(format.pixel_bytes() * width * height);
  Image image = {{width, height, format, {}, {}}, {samples.begin(), samples.end()}, {}};
  for (size_t i = 0; i < samples.size() / format.sample_bytes(); ++i) {
    SetSample(image.pixels.data(), i, format,
              GetSample(samples.data(), i, format) & format.max_value);
  }
  const Status status = Compress(image, options).status();
  Expect(status.ok(), status.message().c_str());
  return true;
}

bool RoundTripAudio(ByteView input) {
  ByteReader fields(input);
  const EncodeOptions options = ReadOptionsFrom(fields, "mdct");
  const int channels = 1 + fields.Byte() % 4;
  Audio audio = test::MakeAudio(0, channels, 32 - fields.Byte() % 29);
  if (audio.info.bits == 32 && fields.Byte() % 2 != 0) audio.info.type = SampleType::kFloat32;
  audio.info.frames = fields.remaining() / (4 * audio.info.frame_words());
  audio.words.resize(*audio.info.frames * audio.info.frame_words());
  for (int32_t& word : audio.words) {
    word = static_cast<int32_t>(fields.Fixed(4)) >> (32 - audio.info.bits);
  }
  const Status status = Compress(audio, options).status();
  const bool may_refuse = !options.lossless() && audio.info.type != SampleType::kInteger;
  Expect(status.ok() || (may_refuse && status.kind() != ErrorKind::kCorrupt),
         status.message().c_str());
  return true;
}

std::vector<Bytes> SampleSeeds() {
  std::vector<Bytes> seeds;
  for (const uint8_t choice : {0, 4, 20, 100}) {
    Bytes& seed = seeds.emplace_back(Bytes{choice, 34, 11, 0});
    ByteWriter(seed).Raw(test::MakeImage(12, 30, {3, 255}).pixels);
  }
  return seeds;
}

bool ParseTransformName(ByteView input) {
  const auto name = transform::ParseName(AsText(input));
  if (!name.ok()) return false;
  const auto again = transform::ParseName(name->canonical);
  const bool labelled = name->canonical.find('@') != std::string::npos;
  Expect(labelled || (again.ok() && again->canonical == name->canonical),
         "a canonical name is stable");
  for (const transform::Use use : {transform::Use::kLossless, transform::Use::kLossy}) {
    static_cast<void>(transform::BlockTransform::Create(AsText(input), 8, use));
  }
  return true;
}

std::vector<Bytes> TransformNameSeeds() {
  std::vector<Bytes> seeds;
  const std::array factors = {transform::IctMatrix(std::array{5.0, 3.0, 2.0, 1.0, 1.0, 0.5, 1.0}),
                              transform::Matrix::Identity(8)};
  for (const size_t count : {1, 2}) {
    const std::string name = SpellMatrixName(std::span(factors).first(count), "");
    seeds.emplace_back(name.begin(), name.end());
  }
  for (const transform::Entry& entry : transform::Catalogue()) {
    std::string name(entry.name);
    if (!entry.defaults.empty()) name.append(":").append(entry.defaults);
    seeds.push_back(test::BytesOf(name));
  }
  return seeds;
}

bool ReadCsv(ByteView input) {
  using namespace experiments;
  const auto rewrite = [](const Row& row) {
    Expect(ParseCsvLine(CsvLine(row)).ok(), "a row that was read can be written and read");
    return Status();
  };
  return ReadResultsCsv(std::string(AsText(input)), LastLine::kMayBeCut, rewrite).ok();
}

std::vector<Bytes> CsvSeeds() {
  return {
      test::BytesOf("file,codec,quality,bytes,psnr\n\"a,\"\"b\"\".png\",cosette,50,1234,33.5\n"),
      test::BytesOf("\xEF\xBB\xBF"
                    "file;codec;quality;bytes;psnr\r\na.png;jpeg;7;99;30,25\r\n")};
}

constexpr Target kTargets[] = {
    {"container", ReadContainer, [] { return CosFiles(kLimits); }},
    DecoderTarget<Method::kStoredPixels, Method::kSpatial>("spatial"),
    DecoderTarget<Method::kIntegerTaps>("integer_taps"),
    DecoderTarget<Method::kLearnedMixture>("learned_mixture"),
    DecoderTarget<Method::kMatches>("matches"),
    DecoderTarget<Method::kBilevel>("bilevel"),
    DecoderTarget<Method::kPalette, Method::kDifferences, Method::kCutout>("nesting"),
    DecoderTarget<Method::kCopies>("copies"),
    DecoderTarget<Method::kBlocks>("blocks"),
    DecoderTarget<Method::kPredictedBlocks>("predicted_blocks"),
    DecoderTarget<Method::kStoredSamples, Method::kLattice>("lattice"),
    DecoderTarget<Method::kIntegerMdct>("integer_mdct"),
    DecoderTarget<Method::kQuantizedMdct>("quantized_mdct"),
    {"source", RestoreBare, SeedsOf<Method::kPackedBytes, Method::kJpegMarkers>},
    {"jpeg", RecompressJpeg, JpegFiles},
    {"pnm", [](ByteView input) { return ReadAndRewrite(input, FileFormat::kPnm); }, PnmFiles},
    {"png", [](ByteView input) { return ReadAndRewrite(WithPngCrcs(input), FileFormat::kPng); },
     PngFiles},
    {"wave", [](ByteView input) { return ReadAndRewrite(input, FileFormat::kWav); }, WaveFiles},
    {"flac", [](ByteView input) { return ReadAndRewrite(input, FileFormat::kFlac); }, FlacFiles},
    {"tiff", [](ByteView input) { return ReadAndRewrite(input, FileFormat::kTiff); }, TiffFiles},
    {"bmp", [](ByteView input) { return ReadAndRewrite(input, FileFormat::kBmp); }, BmpFiles},
    {"rare_audio", [](ByteView input) { return ReadAndRewrite(input, FileFormat::kOtherAudio); },
     RareAudioFiles},
    {"mpeg_ogg",
     [](ByteView input) { return ReadAndRewrite(WithOggCrcs(input), FileFormat::kOtherAudio); },
     MpegAndOggFiles},
    {"image_round_trip", RoundTripImage, SampleSeeds},
    {"audio_round_trip", RoundTripAudio, SampleSeeds},
    {"transform_name", ParseTransformName, TransformNameSeeds},
    {"csv", ReadCsv, CsvSeeds},
};

}  // namespace

std::span<const Target> Targets() { return kTargets; }

}  // namespace cosette::fuzz
