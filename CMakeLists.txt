cmake_minimum_required(VERSION 3.25)
project(Cosette VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Lossless and lossy image and audio codecs on integer cosine transforms")

option(COSETTE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(COSETTE_TOOLS "Build the benchmarks and the model trainers" OFF)
option(COSETTE_WERROR "Treat compiler warnings as errors" OFF)
set(COSETTE_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/compiler.cmake)
include(cmake/dependencies.cmake)

add_subdirectory(libtransform)
add_subdirectory(libcodec)
add_subdirectory(apps)
if(COSETTE_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(testdata)
endif()
