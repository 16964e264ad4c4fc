# The programs of the first release still build and pass, and what users stored keeps its meaning.

bpas_program(pinned_values pinned_values.c)
add_test(NAME pinned_values COMMAND pinned_values)

set(environment
  "SOURCE=${PROJECT_SOURCE_DIR}" "LIBRARY_DIR=${BPAS_LIBRARY_DIR}" "C_COMPILER=${CMAKE_C_COMPILER}"
  "CXX_COMPILER=${CMAKE_CXX_COMPILER}" "GMP_INCLUDE_DIR=${GMP_INCLUDE_DIR}" "GMP_LIBRARY=${GMP_LIBRARY}"
  "GMPXX_LIBRARY=${GMPXX_LIBRARY}")
foreach(headers own current)
  add_test(NAME released.${headers}_headers COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/programs.sh" ${headers})
  set_tests_properties(released.${headers}_headers PROPERTIES
    ENVIRONMENT "${environment}" SKIP_RETURN_CODE 77 COST 50 TIMEOUT 900)
endforeach()
