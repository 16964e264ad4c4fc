# Builds the crate through cargo, and defines the targets of BPASTargets.cmake in the build tree.

find_program(BPAS_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
if(NOT BPAS_CARGO)
  message(FATAL_ERROR "cargo is missing: install Rust, for instance with rustup, or set BPAS_CARGO.")
endif()
set(BPAS_CARGO_PROFILE release CACHE STRING "The cargo profile: release or dev")
set(BPAS_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")
set(BPAS_CARGO_FLAGS "" CACHE STRING "More arguments of cargo build, as a list")

if(CMAKE_CROSSCOMPILING)
  set(guessed_triple "${CMAKE_SYSTEM_PROCESSOR}-unknown-linux-gnu")
endif()
set(BPAS_CARGO_TARGET "${guessed_triple}" CACHE STRING "Cargo's target triple, or nothing for this machine")

set(BPAS_SONAME "libbpas.so.${PROJECT_VERSION_MAJOR}")
set(BPAS_LIBRARY_DIR "${PROJECT_BINARY_DIR}/lib")
set(BPAS_SHARED_LIBRARY "${BPAS_LIBRARY_DIR}/libbpas.so.${PROJECT_VERSION}")
string(REGEX REPLACE "^dev$" debug profile_dir "${BPAS_CARGO_PROFILE}")
string(JOIN "/" BPAS_CARGO_OUTPUT_DIR "${BPAS_CARGO_TARGET_DIR}" ${BPAS_CARGO_TARGET} "${profile_dir}")

# libbpas_layer goes beside a complete BPAS, so its directory must not hold a libbpas.so.
file(MAKE_DIRECTORY "${BPAS_LIBRARY_DIR}/bpas")
set(libraries "${BPAS_LIBRARY_DIR}/libbpas.a" "${BPAS_LIBRARY_DIR}/libbpas_native.a"
  "${BPAS_LIBRARY_DIR}/bpas/libbpas_layer.a")
foreach(library libbpas.so libbpas_native.so bpas/libbpas_layer.so)
  get_filename_component(name "${library}" NAME)
  set(path "${BPAS_LIBRARY_DIR}/${library}")
  file(CREATE_LINK "${name}.${PROJECT_VERSION}" "${path}.${PROJECT_VERSION_MAJOR}" SYMBOLIC)
  file(CREATE_LINK "${name}.${PROJECT_VERSION_MAJOR}" "${path}" SYMBOLIC)
  list(APPEND libraries "${path}.${PROJECT_VERSION}")
endforeach()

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

if(BPAS_CARGO_TARGET)
  string(MAKE_C_IDENTIFIER "CARGO_TARGET_${BPAS_CARGO_TARGET}_LINKER" variable)
  string(TOUPPER "${variable}" variable)
  list(APPEND cargo_environment "CARGO_BUILD_TARGET=${BPAS_CARGO_TARGET}" "${variable}=${CMAKE_C_COMPILER}")
endif()

# It always runs, since only cargo knows what is stale. An unchanged library is not copied, so nothing relinks.
add_custom_target(bpas_cargo ALL
  COMMAND "${CMAKE_COMMAND}" -E env ${cargo_environment}
    "${BPAS_CARGO}" build --locked --lib --bins --profile "${BPAS_CARGO_PROFILE}"
    --target-dir "${BPAS_CARGO_TARGET_DIR}" ${BPAS_CARGO_FLAGS}
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${BPAS_CARGO_OUTPUT_DIR}/libbpas.so" "${BPAS_SHARED_LIBRARY}"
  COMMAND "${CMAKE_COMMAND}" "-DARCHIVE=${BPAS_CARGO_OUTPUT_DIR}/libbpas.a" "-DDIRECTORY=${BPAS_LIBRARY_DIR}"
    "-DVERSION=${PROJECT_VERSION}" "-DGMP_LIBRARY=${GMP_LIBRARY}" "-DCOMPILER=${CMAKE_C_COMPILER}"
    "-DLINK_FLAGS=${CMAKE_SHARED_LINKER_FLAGS}" "-DNM=${CMAKE_NM}" "-DLINKER=${CMAKE_LINKER}"
    "-DOBJCOPY=${CMAKE_OBJCOPY}" "-DAR=${CMAKE_AR}" -P "${CMAKE_CURRENT_LIST_DIR}/DeriveLibraries.cmake"
  BYPRODUCTS ${libraries}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

include(BPASTargets)
bpas_import_targets("${BPAS_LIBRARY_DIR}" "${PROJECT_SOURCE_DIR}/include" "${PROJECT_VERSION}" GLOBAL)
foreach(target bpas bpas_static bpas_native bpas_native_static bpas_layer bpas_layer_static)
  add_dependencies(BPAS::${target} bpas_cargo)
endforeach()
