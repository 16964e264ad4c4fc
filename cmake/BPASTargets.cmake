# The targets, for the build tree and for an installed copy alike.

# What Rust's runtime needs. Pool threads run the library's code, so dlclose must not unmap a plug-in that holds it.
set(BPAS_STATIC_LINK_FLAGS -lpthread -ldl -lrt -Wl,-z,nodelete)
# Before a static BPAS, libbpas_layer.a must be taken even if only BPAS calls it, and its definitions must win over BPAS's.
set(BPAS_LAYER_LINK_FLAGS -Wl,--undefined=bpas_version -Wl,--allow-multiple-definition)

# Further arguments go to add_library.
function(bpas_import_targets library_dir include_dir version)
  set(needs GMP::gmp m)
  if(TARGET GMP::gmpxx)
    list(PREPEND needs "$<$<LINK_LANGUAGE:CXX>:GMP::gmpxx>")
  endif()
  string(REGEX MATCH "^[0-9]+" major "${version}")

  foreach(name bpas bpas_native)
    add_library(BPAS::${name} SHARED IMPORTED ${ARGN})
    set_target_properties(BPAS::${name} PROPERTIES
      IMPORTED_LOCATION "${library_dir}/lib${name}.so.${version}"
      IMPORTED_SONAME "lib${name}.so.${major}"
      INTERFACE_INCLUDE_DIRECTORIES "${include_dir}"
      INTERFACE_LINK_LIBRARIES "${needs}")

    add_library(BPAS::${name}_static STATIC IMPORTED ${ARGN})
    set_target_properties(BPAS::${name}_static PROPERTIES
      IMPORTED_LOCATION "${library_dir}/lib${name}.a"
      INTERFACE_INCLUDE_DIRECTORIES "${include_dir}"
      INTERFACE_LINK_LIBRARIES "${needs};${BPAS_STATIC_LINK_FLAGS}")
  endforeach()

  # It brings no headers, since the program keeps BPAS's. It must be linked even if only BPAS calls it.
  add_library(BPAS::bpas_layer SHARED IMPORTED ${ARGN})
  set_target_properties(BPAS::bpas_layer PROPERTIES
    IMPORTED_LOCATION "${library_dir}/bpas/libbpas_layer.so.${version}"
    IMPORTED_SONAME "libbpas_layer.so.${major}"
    INTERFACE_LINK_OPTIONS "LINKER:--no-as-needed")

  add_library(BPAS::bpas_layer_static STATIC IMPORTED ${ARGN})
  set_target_properties(BPAS::bpas_layer_static PROPERTIES
    IMPORTED_LOCATION "${library_dir}/bpas/libbpas_layer.a"
    INTERFACE_LINK_OPTIONS "${BPAS_LAYER_LINK_FLAGS}"
    INTERFACE_LINK_LIBRARIES "GMP::gmp;m;${BPAS_STATIC_LINK_FLAGS}")
endfunction()
