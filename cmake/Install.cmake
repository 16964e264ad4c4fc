# What `cmake --install` installs. No file names the prefix, so it can be chosen late and moved.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/BPAS")
set(generated "${PROJECT_BINARY_DIR}/package")

foreach(library libbpas.so libbpas_native.so bpas/libbpas_layer.so)
  get_filename_component(directory "${CMAKE_INSTALL_LIBDIR}/${library}" DIRECTORY)
  set(path "${BPAS_LIBRARY_DIR}/${library}")
  install(FILES "${path}.${PROJECT_VERSION}" "${path}.${PROJECT_VERSION_MAJOR}" "${path}" DESTINATION "${directory}")
endforeach()
install(FILES "${BPAS_LIBRARY_DIR}/libbpas.a" "${BPAS_LIBRARY_DIR}/libbpas_native.a" TYPE LIB)
install(FILES "${BPAS_LIBRARY_DIR}/bpas/libbpas_layer.a" DESTINATION "${CMAKE_INSTALL_LIBDIR}/bpas")
install(PROGRAMS "${BPAS_CARGO_OUTPUT_DIR}/bpas-primes" TYPE BIN)
install(DIRECTORY "${PROJECT_SOURCE_DIR}/include/" TYPE INCLUDE)
install(FILES "${PROJECT_SOURCE_DIR}/LICENSE-APACHE" "${PROJECT_SOURCE_DIR}/LICENSE-MIT"
  DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/libbpas")

configure_package_config_file("${CMAKE_CURRENT_LIST_DIR}/BPASConfig.cmake.in" "${generated}/BPASConfig.cmake"
  INSTALL_DESTINATION "${package_dir}" PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file("${generated}/BPASConfigVersion.cmake" COMPATIBILITY SameMajorVersion)
install(FILES "${generated}/BPASConfig.cmake" "${generated}/BPASConfigVersion.cmake"
  "${CMAKE_CURRENT_LIST_DIR}/BPASTargets.cmake" "${CMAKE_CURRENT_LIST_DIR}/FindGMP.cmake"
  DESTINATION "${package_dir}")

# An absolute directory replaces the prefix that it is appended to.
cmake_path(APPEND pc_libdir "\${prefix}" "${CMAKE_INSTALL_LIBDIR}")
cmake_path(APPEND pc_includedir "\${prefix}" "${CMAKE_INSTALL_INCLUDEDIR}")
cmake_path(RELATIVE_PATH CMAKE_INSTALL_PREFIX BASE_DIRECTORY "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig"
  OUTPUT_VARIABLE pc_to_prefix)
list(JOIN BPAS_STATIC_LINK_FLAGS " " pc_private)
list(JOIN BPAS_LAYER_LINK_FLAGS " " pc_layer_flags)
# C++ programs print an mpz_class through gmpxx. C programs must not come to depend on it, or on libstdc++.
if(TARGET GMP::gmpxx)
  set(pc_gmpxx "-Wl,--push-state,--as-needed,-lgmpxx,--pop-state")
endif()
set(pc_names bpas bpas_native bpas_layer_static)
set(pc_templates bpas bpas bpas_layer_static)
foreach(pc_name pc_template IN ZIP_LISTS pc_names pc_templates)
  configure_file("${CMAKE_CURRENT_LIST_DIR}/${pc_template}.pc.in" "${generated}/${pc_name}.pc" @ONLY)
  install(FILES "${generated}/${pc_name}.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endforeach()
