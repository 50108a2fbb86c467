add_executable(fuzzer main.cc ../framing.cc ../seeds.cc ../targets.cc)
target_link_libraries(fuzzer PRIVATE test_support)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
set_target_properties(fuzzer PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Clang takes many minutes to instrument these unrolled kernels, in which no branch or address
# depends on the data.
set_property(SOURCE ${PROJECT_SOURCE_DIR}/libtransform/block/kernels.cc
             TARGET_DIRECTORY cosette_transform APPEND PROPERTY COMPILE_OPTIONS -fno-sanitize=all)
