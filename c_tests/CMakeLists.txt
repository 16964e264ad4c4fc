# Every .c and .cpp file of this directory is a test, named after the file, that passes by returning 0.
# For a program of several files, call bpas_test(name sources...).

find_package(Threads REQUIRED)
find_program(BPAS_VALGRIND valgrind)

set(CMAKE_C_STANDARD 99)
set(CMAKE_CXX_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_EXTENSIONS OFF)
# As system headers, ours would be spared the warnings.
set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON)
set(warnings -Wall -Wextra -Wpedantic -Werror)

# Of gcc and clang, the one that CMake was not given.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  find_program(BPAS_SECOND_COMPILER clang++)
else()
  find_program(BPAS_SECOND_COMPILER g++)
endif()

function(bpas_program name)
  add_executable(${name} ${ARGN})
  target_compile_options(${name} PRIVATE ${warnings})
  target_link_libraries(${name} PRIVATE BPAS::bpas Threads::Threads m ${CMAKE_DL_LIBS})
  if(ARGN MATCHES "\\.cpp")
    target_link_libraries(${name} PRIVATE GMP::gmpxx)
  endif()
endfunction()

function(bpas_test name)
  bpas_program(${name} ${ARGN})
  add_test(NAME ${name} COMMAND ${name})
endfunction()

# Runs a test again on the portable back end.
function(bpas_test_portable name)
  add_test(NAME ${name}.portable COMMAND ${name})
  set_tests_properties(${name}.portable PROPERTIES ENVIRONMENT BPAS_BACKEND=portable)
endfunction()

# Runs a test again under valgrind. The table cache is reachable at exit, and so is no leak.
function(bpas_test_valgrind name)
  add_test(NAME ${name}.valgrind
    COMMAND "${BPAS_VALGRIND}" --quiet --error-exitcode=1 --leak-check=full
      --show-leak-kinds=definite,indirect --errors-for-leak-kinds=definite,indirect $<TARGET_FILE:${name}>)
  if(NOT BPAS_VALGRIND)
    set_tests_properties(${name}.valgrind PROPERTIES DISABLED ON)
  endif()
endfunction()

# Builds a one-file test again as C++, with the second compiler and the link line of the manual, and runs it.
function(bpas_test_second_compiler source)
  get_filename_component(name "${source}" NAME_WE)
  add_test(NAME ${name}.second_compiler
    COMMAND sh -c "\"$@\" -o ${name}.second && ./${name}.second" sh
      "${BPAS_SECOND_COMPILER}" -std=c++17 ${warnings} -x c++ "${CMAKE_CURRENT_SOURCE_DIR}/${source}"
      "-I${PROJECT_SOURCE_DIR}/include" "-L${BPAS_LIBRARY_DIR}" "-Wl,-rpath,${BPAS_LIBRARY_DIR}"
      -lbpas -lgmpxx -lgmp -pthread)
  if(NOT BPAS_SECOND_COMPILER)
    set_tests_properties(${name}.second_compiler PROPERTIES DISABLED ON)
  endif()
endfunction()

file(GLOB sources CONFIGURE_DEPENDS *.c *.cpp)
foreach(source IN LISTS sources)
  get_filename_component(name "${source}" NAME_WE)
  bpas_test(${name} "${source}")
endforeach()

bpas_test_portable(native_calls)
bpas_test_portable(paper_transforms)
bpas_test_valgrind(native_refusals)
bpas_test_valgrind(paper_refusals)
bpas_test_second_compiler(paper_transforms.c)

bpas_test_second_compiler(compat_users.c)
add_subdirectory(compat)

add_test(NAME headers_alone
  COMMAND sh "${CMAKE_CURRENT_SOURCE_DIR}/support/headers_alone.sh" "${PROJECT_SOURCE_DIR}/include"
    "${CMAKE_C_COMPILER}" "${CMAKE_CXX_COMPILER}")

bpas_program(partitions "${PROJECT_SOURCE_DIR}/examples/partitions.c")
add_test(NAME partitions COMMAND partitions 1000)
set_tests_properties(partitions PROPERTIES
  PASS_REGULAR_EXPRESSION "p\\(1000\\) = 24061467864032622473692149727991\n$")

add_subdirectory(install)
add_subdirectory(host)
