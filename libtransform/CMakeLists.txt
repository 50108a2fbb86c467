# The graphs are built first, because the block kernels are generated from them. They run once per
# transform, not per sample, so light optimisation is enough and compiles sooner.
file(GLOB graph_sources CONFIGURE_DEPENDS math/*.cc graph/*.cc algorithms/*.cc integer/*.cc
     catalogue/*.cc analysis/*.cc export/*.cc real/definitions.cc block/block_graphs.cc)
add_library(cosette_graphs OBJECT ${graph_sources})
target_compile_options(cosette_graphs PRIVATE ${cold_code_options})

set(generator_source ${CMAKE_CURRENT_SOURCE_DIR}/block/generate_kernels.cc)
add_executable(generate_kernels ${generator_source})
target_link_libraries(generate_kernels PRIVATE cosette_graphs)
target_compile_options(generate_kernels PRIVATE -O0)

set(unrolled ${CMAKE_CURRENT_BINARY_DIR}/block/unrolled.inc)
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/block)
add_custom_command(OUTPUT ${unrolled} COMMAND generate_kernels ${unrolled} DEPENDS generate_kernels)
add_custom_target(generated_sources DEPENDS ${unrolled})

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
list(REMOVE_ITEM sources ${graph_sources} ${generator_source})
add_library(cosette_transform STATIC ${sources} ${unrolled} $<TARGET_OBJECTS:cosette_graphs>)
add_dependencies(cosette_transform generated_sources)
target_include_directories(cosette_transform PRIVATE ${PROJECT_BINARY_DIR})
target_link_libraries(cosette_transform PUBLIC $<BUILD_INTERFACE:hwy::hwy>
                                        $<INSTALL_INTERFACE:$<LINK_ONLY:hwy::hwy>>)
