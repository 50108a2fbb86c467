find_package(CLI11 REQUIRED)
find_package(spdlog REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(cosette ${sources})
set_target_properties(cosette PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(cosette PRIVATE cosette_codec CLI11::CLI11 spdlog::spdlog_header_only
                                      nlohmann_json::nlohmann_json)
target_compile_definitions(cosette PRIVATE COSETTE_VERSION="${PROJECT_VERSION}")
# Loading and relocating the shared C++ libraries would take longer than coding a small image.
set_source_files_properties(log.cc PROPERTIES COMPILE_DEFINITIONS FMT_HEADER_ONLY)
if(NOT COSETTE_SANITIZE)
  target_link_options(cosette PRIVATE -static-libstdc++ -static-libgcc LINKER:--gc-sections)
endif()
# Nothing here is hot, and CLI11 takes three times as long to compile at -O3.
target_compile_options(cosette PRIVATE $<$<CONFIG:Release>:-O1>)
