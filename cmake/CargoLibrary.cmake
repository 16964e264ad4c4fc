# Builds the crate through cargo, and defines BPAS::bpas and BPAS::bpas_static in the build tree.

find_program(BPAS_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
if(NOT BPAS_CARGO)
  message(FATAL_ERROR "cargo is missing: install Rust, for instance with rustup, or set BPAS_CARGO.")
endif()
set(BPAS_CARGO_PROFILE release CACHE STRING "The cargo profile: release or dev")
set(BPAS_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")
set(BPAS_CARGO_FLAGS "" CACHE STRING "More arguments of cargo build, as a list")

set(BPAS_SONAME "libbpas.so.${PROJECT_VERSION_MAJOR}")
set(BPAS_LIBRARY_DIR "${PROJECT_BINARY_DIR}/lib")
set(BPAS_SHARED_LIBRARY "${BPAS_LIBRARY_DIR}/libbpas.so.${PROJECT_VERSION}")
set(BPAS_STATIC_LIBRARY "${BPAS_LIBRARY_DIR}/libbpas.a")
string(REGEX REPLACE "^dev$" debug profile_dir "${BPAS_CARGO_PROFILE}")
set(BPAS_CARGO_OUTPUT_DIR "${BPAS_CARGO_TARGET_DIR}/${profile_dir}")

file(MAKE_DIRECTORY "${BPAS_LIBRARY_DIR}")
file(CREATE_LINK "libbpas.so.${PROJECT_VERSION}" "${BPAS_LIBRARY_DIR}/${BPAS_SONAME}" SYMBOLIC)
file(CREATE_LINK "${BPAS_SONAME}" "${BPAS_LIBRARY_DIR}/libbpas.so" SYMBOLIC)

# Cargo must find the same GMP as CMake did.
set(cargo_environment "BPAS_SONAME=${BPAS_SONAME}")
get_filename_component(gmp_library_dir "${GMP_LIBRARY}" DIRECTORY)
if(NOT gmp_library_dir IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
  foreach(entry "C_INCLUDE_PATH=${GMP_INCLUDE_DIR}" "LIBRARY_PATH=${gmp_library_dir}" "LD_LIBRARY_PATH=${gmp_library_dir}")
    string(REGEX MATCH "^[A-Z_]+" variable "${entry}")
    string(JOIN ":" entry "${entry}" $ENV{${variable}})
    list(APPEND cargo_environment "${entry}")
  endforeach()
endif()

# It always runs, since only cargo knows what is stale. An unchanged library is not copied, so nothing relinks.
add_custom_target(bpas_cargo ALL
  COMMAND "${CMAKE_COMMAND}" -E env ${cargo_environment}
    "${BPAS_CARGO}" build --locked --lib --bins --profile "${BPAS_CARGO_PROFILE}"
    --target-dir "${BPAS_CARGO_TARGET_DIR}" ${BPAS_CARGO_FLAGS}
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${BPAS_CARGO_OUTPUT_DIR}/libbpas.so" "${BPAS_SHARED_LIBRARY}"
  COMMAND "${CMAKE_COMMAND}" "-DINPUT=${BPAS_CARGO_OUTPUT_DIR}/libbpas.a" "-DSHARED=${BPAS_SHARED_LIBRARY}"
    "-DOUTPUT=${BPAS_STATIC_LIBRARY}" "-DNM=${CMAKE_NM}" "-DLINKER=${CMAKE_LINKER}"
    "-DOBJCOPY=${CMAKE_OBJCOPY}" "-DAR=${CMAKE_AR}" -P "${CMAKE_CURRENT_LIST_DIR}/SealArchive.cmake"
  BYPRODUCTS "${BPAS_SHARED_LIBRARY}" "${BPAS_STATIC_LIBRARY}"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

include(BPASTargets)
bpas_import_targets("${BPAS_LIBRARY_DIR}" "${PROJECT_SOURCE_DIR}/include" "${PROJECT_VERSION}" GLOBAL)
add_dependencies(BPAS::bpas bpas_cargo)
add_dependencies(BPAS::bpas_static bpas_cargo)
