# More runs of the compat_*.c programs, and the tests of every BPAS call against Python's integers.

bpas_test_valgrind(compat_users)
target_compile_options(compat_headers PRIVATE -O2)

target_compile_options(compat_globals PRIVATE -fPIE)
target_link_options(compat_globals PRIVATE -pie)
bpas_test(compat_globals_no_pie ../compat_globals.c)
target_compile_options(compat_globals_no_pie PRIVATE -fno-PIE)
target_link_options(compat_globals_no_pie PRIVATE -no-pie)

find_program(BPAS_PYTHON python3)
add_test(NAME compat_calls COMMAND "${BPAS_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/run.py")
set_tests_properties(compat_calls PROPERTIES ENVIRONMENT "BPAS_LIBRARY=${BPAS_SHARED_LIBRARY}")

set(BPAS_RECORDED_CALLS "${PROJECT_SOURCE_DIR}/../shared/vectors/bpas-calls.jsonl"
  CACHE FILEPATH "Recorded calls of BPAS, which are replayed if the file is there")
add_test(NAME compat_replay
  COMMAND "${BPAS_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/replay.py" "${BPAS_SHARED_LIBRARY}" "${BPAS_RECORDED_CALLS}")

if(NOT BPAS_PYTHON)
  set_tests_properties(compat_calls PROPERTIES DISABLED ON)
endif()
if(NOT BPAS_PYTHON OR NOT EXISTS "${BPAS_RECORDED_CALLS}")
  set_tests_properties(compat_replay PROPERTIES DISABLED ON)
endif()
