# The programs of every release still build and pass, and what users stored keeps its meaning.

bpas_program(pinned_values pinned_values.c)
add_test(NAME pinned_values COMMAND pinned_values)

set(environment
  "SOURCE=${PROJECT_SOURCE_DIR}" "LIBRARY_DIR=${BPAS_LIBRARY_DIR}" "C_COMPILER=${CMAKE_C_COMPILER}"
  "CXX_COMPILER=${CMAKE_CXX_COMPILER}" "GMP_INCLUDE_DIR=${GMP_INCLUDE_DIR}" "GMP_LIBRARY=${GMP_LIBRARY}"
  "GMPXX_LIBRARY=${GMPXX_LIBRARY}")

function(released_test name commit headers language)
  add_test(NAME released.${name} COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/programs.sh" ${commit} ${headers} ${language})
  set_tests_properties(released.${name} PROPERTIES
    ENVIRONMENT "${environment}" SKIP_RETURN_CODE 77 COST 50 TIMEOUT 900 ${ARGN})
endfunction()

# A C program with its own headers stands for a binary that users have, and is quick to compile.
foreach(commit faa88e08c6323ae16358bd6910ed800d8bc944d0 87040999b86ba872bca91cb6a17f0ae0cc3a362e)
  string(SUBSTRING ${commit} 0 7 release)
  released_test(${release}.own_headers.c ${commit} own c)
  released_test(${release}.own_headers.cpp ${commit} own cpp LABELS slow)
  released_test(${release}.current_headers.c ${commit} current c LABELS slow)
  released_test(${release}.current_headers.cpp ${commit} current cpp LABELS slow)
endforeach()
