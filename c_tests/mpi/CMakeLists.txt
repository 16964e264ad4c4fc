# Transforms over MPI, on this machine alone. The library itself builds without MPI.

find_package(MPI QUIET COMPONENTS C)
if(NOT MPI_C_FOUND OR CMAKE_CROSSCOMPILING)
  add_test(NAME mpi COMMAND false)
  set_tests_properties(mpi PROPERTIES DISABLED ON)
  return()
endif()

function(mpi_program name source)
  bpas_program(${name} ${source})
  target_link_libraries(${name} PRIVATE MPI::MPI_C)
  target_include_directories(${name} SYSTEM PRIVATE ${MPI_C_INCLUDE_DIRS})
endfunction()

function(mpi_test name ranks transport program)
  add_test(NAME mpi.${name}
    COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/launch.sh" "${MPIEXEC_EXECUTABLE}" ${transport} ${ranks} $<TARGET_FILE:${program}>)
  set_tests_properties(mpi.${name} PROPERTIES TIMEOUT 300)
endfunction()

mpi_program(mpi_transforms transforms.c)
mpi_program(mpi_small_messages transforms.c)
target_compile_definitions(mpi_small_messages PRIVATE BPAS_MPI_MAX_MESSAGE_BYTES=1000)
mpi_program(mpi_refusals refusals.c)
mpi_program(mpi_resources resources.c)
mpi_program(mpi_example "${PROJECT_SOURCE_DIR}/examples/mpi_product.c")

foreach(ranks 1 2 3 4)
  mpi_test(ranks_${ranks} ${ranks} memory mpi_transforms)
endforeach()
mpi_test(loopback 2 loopback mpi_transforms)
mpi_test(small_messages 2 memory mpi_small_messages)
mpi_test(refusals 3 memory mpi_refusals)
mpi_test(resources 2 memory mpi_resources)
mpi_test(example 3 memory mpi_example)
set_tests_properties(mpi.example PROPERTIES PASS_REGULAR_EXPRESSION "^coefficient 32767 is 536887296\n$")
