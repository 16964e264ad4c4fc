# libbpas inside a complete BPAS, for which a small library stands in.

get_filename_component(cmake_dir "${CMAKE_COMMAND}" DIRECTORY)
add_test(NAME whole_bpas.recipes
  COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/recipes.sh" "${CMAKE_C_COMPILER}" "${PROJECT_BINARY_DIR}" "${CMAKE_INSTALL_LIBDIR}")
set_tests_properties(whole_bpas.recipes PROPERTIES ENVIRONMENT "PATH=${cmake_dir}:$ENV{PATH}" RESOURCE_LOCK installed)

foreach(kind SHARED STATIC)
  string(TOLOWER ${kind} name)
  add_library(${name}_stand_in ${kind} stand_in/dense.c stand_in/layer.c stand_in/polynomials.c)
  set_target_properties(${name}_stand_in PROPERTIES OUTPUT_NAME bpas POSITION_INDEPENDENT_CODE ON)
  target_include_directories(${name}_stand_in PUBLIC stand_in)
  target_compile_options(${name}_stand_in PUBLIC ${warnings})
endforeach()

# Links the program with one of our targets and then a stand-in.
function(whole_bpas_test name ours stand_in)
  add_executable(whole_bpas_${name} program.c)
  target_link_libraries(whole_bpas_${name} PRIVATE BPAS::${ours} ${stand_in})
  add_test(NAME whole_bpas.${name} COMMAND whole_bpas_${name})
  set_tests_properties(whole_bpas.${name} PROPERTIES
    ENVIRONMENT BPAS_VERBOSE=0 PASS_REGULAR_EXPRESSION "^layer: libbpas, dense: libbpas\n$")
endfunction()

whole_bpas_test(cmake_target bpas_layer shared_stand_in)
whole_bpas_test(cmake_static_target bpas_layer_static static_stand_in)
