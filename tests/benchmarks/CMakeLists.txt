find_package(benchmark REQUIRED)

add_executable(transform_benchmark transform_benchmark.cc)
target_link_libraries(transform_benchmark PRIVATE cosette_transform benchmark::benchmark
                                                  PkgConfig::FFTW)
