# The shared library exports what the headers declare, and both agree with the committed interface.txt.

find_program(BPAS_CLANG clang)
find_program(BPAS_PYTHON python3)
add_test(NAME abi
  COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/compare.sh" "${BPAS_PYTHON}" "${CMAKE_CURRENT_SOURCE_DIR}/describe.py"
    "${BPAS_CLANG}" "${BPAS_SHARED_LIBRARY}" "${PROJECT_SOURCE_DIR}/include" "-I${GMP_INCLUDE_DIR}")
if(NOT BPAS_CLANG OR NOT BPAS_PYTHON)
  set_tests_properties(abi PROPERTIES DISABLED ON)
endif()
