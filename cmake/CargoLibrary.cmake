# Builds the crate through cargo and defines BPAS::bpas, the shared library.

find_program(BPAS_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" REQUIRED)
set(BPAS_CARGO_PROFILE release CACHE STRING "The cargo profile: release or dev")
set(BPAS_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")
set(BPAS_CARGO_FLAGS "" CACHE STRING "More arguments of cargo build, as a list")

set(BPAS_SONAME "libbpas.so.${PROJECT_VERSION_MAJOR}")
set(BPAS_LIBRARY_DIR "${PROJECT_BINARY_DIR}/lib")
set(BPAS_SHARED_LIBRARY "${BPAS_LIBRARY_DIR}/${BPAS_SONAME}")
string(REGEX REPLACE "^dev$" debug profile_dir "${BPAS_CARGO_PROFILE}")
file(MAKE_DIRECTORY "${BPAS_LIBRARY_DIR}")

# It always runs, since only cargo knows what is stale. An unchanged library is not copied, so nothing relinks.
add_custom_target(bpas_cargo ALL
  COMMAND "${CMAKE_COMMAND}" -E env "BPAS_SONAME=${BPAS_SONAME}"
    "${BPAS_CARGO}" build --locked --lib --profile "${BPAS_CARGO_PROFILE}"
    --target-dir "${BPAS_CARGO_TARGET_DIR}" ${BPAS_CARGO_FLAGS}
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different
    "${BPAS_CARGO_TARGET_DIR}/${profile_dir}/libbpas.so" "${BPAS_SHARED_LIBRARY}"
  COMMAND "${CMAKE_COMMAND}" -E create_symlink "${BPAS_SONAME}" "${BPAS_LIBRARY_DIR}/libbpas.so"
  BYPRODUCTS "${BPAS_SHARED_LIBRARY}"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

add_library(BPAS::bpas SHARED IMPORTED GLOBAL)
set_target_properties(BPAS::bpas PROPERTIES
  IMPORTED_LOCATION "${BPAS_SHARED_LIBRARY}"
  IMPORTED_SONAME "${BPAS_SONAME}"
  INTERFACE_INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/include"
  INTERFACE_LINK_LIBRARIES GMP::gmp)
add_dependencies(BPAS::bpas bpas_cargo)
