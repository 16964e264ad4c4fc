cmake_minimum_required(VERSION 3.21)

file(STRINGS Cargo.toml version_line REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" crate_version "${version_line}")
project(BPAS VERSION ${crate_version} LANGUAGES C)

option(BPAS_BUILD_TESTS "Build the C and C++ tests and the examples" ${PROJECT_IS_TOP_LEVEL})

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
find_package(GMP REQUIRED)
include(CargoLibrary)

if(BPAS_BUILD_TESTS)
  enable_language(CXX)
  enable_testing()
  add_subdirectory(c_tests)
endif()
