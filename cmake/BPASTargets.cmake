# The targets, for the build tree and for an installed copy alike.

# What Rust's runtime needs. Pool threads run the library's code, so dlclose must not unmap a plug-in that holds it.
set(BPAS_STATIC_LINK_FLAGS -lpthread -ldl -lrt -Wl,-z,nodelete)

# Further arguments go to add_library.
function(bpas_import_targets library_dir include_dir version)
  set(libraries GMP::gmp m)
  if(TARGET GMP::gmpxx)
    list(PREPEND libraries "$<$<LINK_LANGUAGE:CXX>:GMP::gmpxx>")
  endif()
  string(REGEX MATCH "^[0-9]+" major "${version}")

  add_library(BPAS::bpas SHARED IMPORTED ${ARGN})
  set_target_properties(BPAS::bpas PROPERTIES
    IMPORTED_LOCATION "${library_dir}/libbpas.so.${version}"
    IMPORTED_SONAME "libbpas.so.${major}"
    INTERFACE_INCLUDE_DIRECTORIES "${include_dir}"
    INTERFACE_LINK_LIBRARIES "${libraries}")

  add_library(BPAS::bpas_static STATIC IMPORTED ${ARGN})
  set_target_properties(BPAS::bpas_static PROPERTIES
    IMPORTED_LOCATION "${library_dir}/libbpas.a"
    INTERFACE_INCLUDE_DIRECTORIES "${include_dir}"
    INTERFACE_LINK_LIBRARIES "${libraries};${BPAS_STATIC_LINK_FLAGS}")
endfunction()
