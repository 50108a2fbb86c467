# For find_package(Cosette): defines Cosette::codec and Cosette::transform. They are static, so
# whoever links them needs their libraries too.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(hwy)
find_dependency(PNG)
find_dependency(JPEG)
find_dependency(PkgConfig)
pkg_check_modules(FLAC REQUIRED QUIET IMPORTED_TARGET flac)
pkg_check_modules(MPG123 REQUIRED QUIET IMPORTED_TARGET libmpg123)
pkg_check_modules(OGG REQUIRED QUIET IMPORTED_TARGET ogg)
pkg_check_modules(DEFLATE REQUIRED QUIET IMPORTED_TARGET libdeflate)
pkg_check_modules(ZSTD REQUIRED QUIET IMPORTED_TARGET libzstd)

include(${CMAKE_CURRENT_LIST_DIR}/CosetteTargets.cmake)
