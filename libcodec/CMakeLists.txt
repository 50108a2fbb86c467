file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
add_library(cosette_codec STATIC ${sources})
target_link_libraries(cosette_codec
  PUBLIC cosette_transform Threads::Threads
  PRIVATE PNG::PNG JPEG::JPEG PkgConfig::SNDFILE PkgConfig::FLAC PkgConfig::XXHASH PkgConfig::ZSTD
          PkgConfig::DEFLATE ${CMAKE_DL_LIBS} nlohmann_json::nlohmann_json)
