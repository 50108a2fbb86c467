# A project of its own. It uses an installed Cosette, or fetches one with -DCOSETTE_URL=GIT_URL.
cmake_minimum_required(VERSION 3.25)
project(CosetteExample LANGUAGES CXX)

if(COSETTE_URL)
  include(FetchContent)
  FetchContent_Declare(Cosette GIT_REPOSITORY ${COSETTE_URL} GIT_TAG origin/HEAD)
  FetchContent_MakeAvailable(Cosette)
else()
  find_package(Cosette 1.0 REQUIRED)
endif()

add_executable(example example.cc)
target_link_libraries(example PRIVATE Cosette::codec Cosette::transform)
