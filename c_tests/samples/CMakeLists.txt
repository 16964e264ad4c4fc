# The samples of the manual and the short examples, built as a user would build them.

get_filename_component(cargo_dir "${BPAS_CARGO}" DIRECTORY)
find_program(BPAS_RUSTC rustc HINTS "${cargo_dir}" REQUIRED)
set(environment
  "SOURCE=${PROJECT_SOURCE_DIR}" "LIBRARY_DIR=${BPAS_LIBRARY_DIR}" "CARGO_OUTPUT_DIR=${BPAS_CARGO_OUTPUT_DIR}"
  "C_COMPILER=${CMAKE_C_COMPILER}" "CXX_COMPILER=${CMAKE_CXX_COMPILER}" "RUSTC=${BPAS_RUSTC}"
  "GMP_INCLUDE_DIR=${GMP_INCLUDE_DIR}" "GMP_LIBRARY=${GMP_LIBRARY}" "GMPXX_LIBRARY=${GMPXX_LIBRARY}")

function(sample_test name)
  add_test(NAME ${name} COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/run.sh" ${ARGN})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}")
endfunction()

file(GLOB pages CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/docs/*.md")
sample_test(manual "${PROJECT_SOURCE_DIR}/README.md" ${pages})

foreach(example paper_style.c native.c resultant.c classes.cpp native.cpp product.rs)
  sample_test(example.${example} "${PROJECT_SOURCE_DIR}/examples/${example}")
endforeach()
