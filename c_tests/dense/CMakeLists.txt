# BPAS's dense polynomial functions, against GMP and determinants, and against recorded calls of BPAS.

foreach(name modular integers refusals)
  bpas_test(dense_${name} ${name}.cpp)
  bpas_test_valgrind(dense_${name} brief)
  set_tests_properties(dense_${name}.valgrind PROPERTIES LABELS slow)
endforeach()
bpas_test_portable(dense_modular)

set(BPAS_RECORDED_POLYNOMIALS "${PROJECT_SOURCE_DIR}/../shared/vectors"
  CACHE PATH "The directory of the recorded calls of BPAS's dense polynomials, which are replayed if they are there")
find_program(BPAS_PYTHON python3)
foreach(kind calls faults)
  set(records "${BPAS_RECORDED_POLYNOMIALS}/bpas-polynomial-${kind}.jsonl")
  add_test(NAME dense_replay.${kind}
    COMMAND "${BPAS_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/replay_dense.py" "${BPAS_SHARED_LIBRARY}" "${records}")
  if(NOT BPAS_PYTHON OR NOT EXISTS "${records}")
    set_tests_properties(dense_replay.${kind} PROPERTIES DISABLED ON)
  endif()
endforeach()
