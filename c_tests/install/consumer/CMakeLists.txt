# A user's project, in C alone. It fetches libbpas from BPAS_GIT_URL, or else finds an installed copy.
cmake_minimum_required(VERSION 3.21)
project(consumer C)

if(BPAS_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(BPAS GIT_REPOSITORY "${BPAS_GIT_URL}" GIT_TAG main)
  FetchContent_MakeAvailable(BPAS)
else()
  find_package(BPAS 999 QUIET)
  if(BPAS_FOUND)
    message(FATAL_ERROR "The package claims to be version 999.")
  endif()
  find_package(BPAS 0.1 REQUIRED)
  # A second search, as by another part of a large project, must do no harm.
  find_package(BPAS REQUIRED)
endif()

get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
if(CXX IN_LIST languages)
  message(FATAL_ERROR "libbpas asked for a C++ compiler.")
endif()

add_executable(with_shared transform.c)
target_link_libraries(with_shared PRIVATE BPAS::bpas)
add_executable(with_static transform.c)
target_link_libraries(with_static PRIVATE BPAS::bpas_static)

add_library(neighbour SHARED neighbour.c)
foreach(library native native_static)
  add_executable(with_${library} beside.c)
  target_link_libraries(with_${library} PRIVATE BPAS::bpas_${library} neighbour)
endforeach()
