# The library as a guest in someone else's process, and at its limits.

add_compile_definitions(_GNU_SOURCE)

foreach(name aliasing fork gigabyte gmp_allocator limits manners many_threads no_threads scarcity
    small_stack borrowed_limbs cancellation huge_operands in_place release_memory smaller_tables)
  bpas_program(${name} ${name}.c)
  add_test(NAME host.${name} COMMAND ${name})
endforeach()
set_tests_properties(host.gigabyte PROPERTIES LABELS slow)

bpas_program(heap_peaks heap_peaks.c)
add_test(NAME host.heap_peaks COMMAND heap_peaks "${PROJECT_SOURCE_DIR}/include/bpas/native.h")

bpas_program(pool pool.c)
foreach(mode address_space last_thread thread_limit many_cpus)
  add_test(NAME host.pool.${mode} COMMAND pool ${mode})
  set_tests_properties(host.pool.${mode} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()

bpas_program(fork_handlers fork_handlers.c)
add_test(NAME host.fork_handlers COMMAND fork_handlers)
foreach(conditions same_pid old_kernel "same_pid;old_kernel")
  list(JOIN conditions "." name)
  add_test(NAME host.fork_handlers.${name} COMMAND fork_handlers ${conditions})
endforeach()

# A static link must keep the constructor that registers the library's own handler.
add_executable(fork_handlers_static fork_handlers.c)
target_link_libraries(fork_handlers_static PRIVATE BPAS::bpas_static Threads::Threads)
add_test(NAME host.fork_handlers.static COMMAND fork_handlers_static same_pid old_kernel)

find_package(OpenMP QUIET COMPONENTS C)
bpas_program(pinned pinned.c)
if(TARGET OpenMP::OpenMP_C)
  target_link_libraries(pinned PRIVATE OpenMP::OpenMP_C)
endif()
foreach(mode thread process openmp confined_openmp)
  add_test(NAME host.pinned.${mode} COMMAND pinned ${mode})
  set_tests_properties(host.pinned.${mode} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()

bpas_program(digest digest.c)
add_test(NAME host.settings COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/settings.sh" $<TARGET_FILE:digest>)
find_program(BPAS_QEMU qemu-x86_64)
add_test(NAME host.without_avx
  COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/settings.sh" $<TARGET_FILE:digest> "${BPAS_QEMU}")
set_tests_properties(host.without_avx PROPERTIES LABELS slow)
if(NOT BPAS_QEMU OR NOT CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  set_tests_properties(host.without_avx PROPERTIES DISABLED ON)
endif()

add_executable(unload unload.c)
target_compile_options(unload PRIVATE ${warnings})
target_include_directories(unload PRIVATE "${PROJECT_SOURCE_DIR}/include")
target_link_libraries(unload PRIVATE GMP::gmp Threads::Threads ${CMAKE_DL_LIBS})
foreach(library bpas bpas_static)
  add_library(plugin_${library} MODULE plugin.c)
  target_compile_options(plugin_${library} PRIVATE ${warnings})
  target_link_libraries(plugin_${library} PRIVATE BPAS::${library})
  add_test(NAME host.unload.${library} COMMAND unload $<TARGET_FILE:plugin_${library}>)
endforeach()

# A deadlock must fail rather than hang.
get_property(tests DIRECTORY PROPERTY TESTS)
set_tests_properties(${tests} PROPERTIES TIMEOUT 300)
