cmake_minimum_required(VERSION 3.21)

file(STRINGS Cargo.toml version_line REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" crate_version "${version_line}")
project(BPAS VERSION ${crate_version} LANGUAGES C
  DESCRIPTION "Exact FFTs and polynomial products over generalized Fermat primes")

list(PREPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
find_package(GMP REQUIRED)
include(CargoLibrary)
include(Install)

# The library needs no C++ compiler, so a machine without one just goes without the tests.
set(can_test OFF)
if(PROJECT_IS_TOP_LEVEL)
  include(Packages)
  include(CheckLanguage)
  check_language(CXX)
  if(CMAKE_CXX_COMPILER AND TARGET GMP::gmpxx)
    set(can_test ON)
  endif()
endif()
option(BPAS_BUILD_TESTS "Build the C and C++ tests and the examples" ${can_test})

if(BPAS_BUILD_TESTS)
  enable_language(CXX)
  enable_testing()
  add_subdirectory(c_tests)
endif()
