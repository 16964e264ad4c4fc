# Each way in which a user gets the library. A test whose tool is missing is disabled.

get_filename_component(cmake_dir "${CMAKE_COMMAND}" DIRECTORY)
# Cargo goes first: beside cmake there may be another rustc, with which everything would be built again.
get_filename_component(cargo_dir "${BPAS_CARGO}" DIRECTORY)
set(environment
  "SOURCE=${PROJECT_SOURCE_DIR}" "BUILD=${PROJECT_BINARY_DIR}" "VERSION=${PROJECT_VERSION}" "SONAME=${BPAS_SONAME}"
  "LIBDIR=${CMAKE_INSTALL_LIBDIR}" "INCLUDEDIR=${CMAKE_INSTALL_INCLUDEDIR}" "COMPILER=${CMAKE_C_COMPILER}"
  "CXX_COMPILER=${CMAKE_CXX_COMPILER}"
  "CARGO=${BPAS_CARGO}" "CARGO_PROFILE=${BPAS_CARGO_PROFILE}" "CARGO_DIR=${BPAS_CARGO_TARGET_DIR}"
  "PATH=${cargo_dir}:${cmake_dir}:$ENV{PATH}")

# The tests of one script share a directory, so they take turns.
function(consumer_test script name tools)
  add_test(NAME install.${name} COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/${script}.sh" ${name})
  set_tests_properties(install.${name} PROPERTIES ENVIRONMENT "${environment}" RESOURCE_LOCK ${script} ${ARGN})
  foreach(tool IN LISTS tools)
    find_program(${tool}_path ${tool} NO_CACHE)
    if(NOT ${tool}_path)
      set_tests_properties(install.${name} PROPERTIES DISABLED ON)
    endif()
  endforeach()
endfunction()

consumer_test(installed find_package readelf)
consumer_test(installed pkg_config "pkg-config;readelf")
consumer_test(installed cpp pkg-config)
consumer_test(installed clang_lld "clang;ld.lld;readelf" LABELS slow)
consumer_test(installed cpack_tgz tar LABELS slow)
consumer_test(installed cpack_deb dpkg-deb LABELS slow)
foreach(name fetch_content cargo_git cargo_package)
  consumer_test(from_source ${name} git LABELS slow COST 100)
endforeach()
