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
  find_program(BPAS_SECOND_C clang)
  find_program(BPAS_SECOND_CXX clang++)
else()
  find_program(BPAS_SECOND_C gcc)
  find_program(BPAS_SECOND_CXX g++)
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

# Runs a test again under valgrind, with any further arguments. The table cache is reachable at exit, and so is no leak.
function(bpas_test_valgrind name)
  add_test(NAME ${name}.valgrind
    COMMAND "${BPAS_VALGRIND}" --quiet --error-exitcode=1 --leak-check=full
      --show-leak-kinds=definite,indirect --errors-for-leak-kinds=definite,indirect $<TARGET_FILE:${name}> ${ARGN})
  if(NOT BPAS_VALGRIND)
    set_tests_properties(${name}.valgrind PROPERTIES DISABLED ON)
  endif()
endfunction()

# Builds a test again as C or CXX, with the second compiler and the link line of the manual, and runs it.
function(bpas_test_second_compiler name language)
  set(as_C -std=c11 -x c)
  set(as_CXX -std=c++20 -x c++)
  set(program ${name}.second_compiler_${language})
  get_target_property(sources ${name} SOURCES)
  add_test(NAME ${program}
    COMMAND sh -c "\"$@\" -o ${program} && ./${program}" sh
      "${BPAS_SECOND_${language}}" ${warnings} ${as_${language}} ${sources}
      "-I${PROJECT_SOURCE_DIR}/include" "-L$<TARGET_FILE_DIR:BPAS::bpas>" "-Wl,-rpath,$<TARGET_FILE_DIR:BPAS::bpas>"
      -lbpas -lgmpxx -lgmp -lm -pthread)
  if(NOT BPAS_SECOND_${language})
    set_tests_properties(${program} PROPERTIES DISABLED ON)
  endif()
endfunction()

file(GLOB sources CONFIGURE_DEPENDS *.c *.cpp)
foreach(source IN LISTS sources)
  get_filename_component(name "${source}" NAME_WE)
  bpas_test(${name} "${source}")
endforeach()
target_sources(cpp_classes PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}/support/other_unit.cpp")

bpas_test_portable(native_calls)
bpas_test_portable(paper_transforms)
bpas_test_valgrind(native_refusals)
bpas_test_valgrind(paper_refusals)
bpas_test_valgrind(native_cpp)
bpas_test_valgrind(cpp_classes)
bpas_test_valgrind(cpp_transforms)
bpas_test_second_compiler(compat_users C)
bpas_test_second_compiler(compat_users CXX)
bpas_test_second_compiler(native_cpp CXX)
bpas_test_second_compiler(cpp_classes CXX)
bpas_test_second_compiler(cpp_transforms CXX)
set_tests_properties(cpp_classes.valgrind cpp_transforms.valgrind cpp_classes.second_compiler_CXX
  cpp_transforms.second_compiler_CXX native_cpp.valgrind native_cpp.second_compiler_CXX PROPERTIES LABELS slow)

add_subdirectory(compat)
add_subdirectory(dense)

foreach(name headers_alone headers_bring)
  add_test(NAME ${name}
    COMMAND sh "${CMAKE_CURRENT_SOURCE_DIR}/support/${name}.sh" "${PROJECT_SOURCE_DIR}/include"
      "${CMAKE_C_COMPILER}" "${CMAKE_CXX_COMPILER}")
endforeach()
set_tests_properties(headers_alone PROPERTIES LABELS slow)

add_executable(partitions "${PROJECT_SOURCE_DIR}/examples/partitions.c")
target_compile_options(partitions PRIVATE ${warnings})
target_link_libraries(partitions PRIVATE BPAS::bpas_native)
add_test(NAME partitions COMMAND partitions 1000)
set_tests_properties(partitions PROPERTIES
  PASS_REGULAR_EXPRESSION "p\\(1000\\) = 24061467864032622473692149727991\n$")

add_subdirectory(install)
add_subdirectory(host)
add_subdirectory(mpi)
add_subdirectory(abi)
add_subdirectory(samples)
add_subdirectory(released)
add_subdirectory(whole_bpas)
