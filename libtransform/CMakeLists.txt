file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
add_library(cosette_transform STATIC ${sources})
target_include_directories(cosette_transform PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(cosette_transform PUBLIC hwy::hwy)
