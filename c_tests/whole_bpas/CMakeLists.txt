# libbpas inside a complete BPAS, for which a small library stands in.

get_filename_component(cmake_dir "${CMAKE_COMMAND}" DIRECTORY)
add_test(NAME whole_bpas.recipes
  COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/recipes.sh" "${CMAKE_C_COMPILER}" "${PROJECT_BINARY_DIR}" "${CMAKE_INSTALL_LIBDIR}")
set_tests_properties(whole_bpas.recipes PROPERTIES ENVIRONMENT "PATH=${cmake_dir}:$ENV{PATH}" RESOURCE_LOCK installed)

add_library(stand_in SHARED stand_in/layer.c stand_in/polynomials.c)
set_target_properties(stand_in PROPERTIES OUTPUT_NAME bpas)
target_include_directories(stand_in PUBLIC stand_in)
target_compile_options(stand_in PUBLIC ${warnings})
add_executable(on_our_layer program.c)
target_link_libraries(on_our_layer PRIVATE BPAS::bpas_layer stand_in)
add_test(NAME whole_bpas.cmake_target COMMAND on_our_layer)
set_tests_properties(whole_bpas.cmake_target PROPERTIES PASS_REGULAR_EXPRESSION "^libbpas\n$")
