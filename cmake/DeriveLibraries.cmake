# A script that makes the other libraries of DIRECTORY from ARCHIVE, the static library of cargo.

set(shared "${DIRECTORY}/libbpas.so.${VERSION}")
set(work "${DIRECTORY}.parts")
string(REGEX MATCH "^[0-9]+" major "${VERSION}")

function(run)
  execute_process(COMMAND ${ARGN} OUTPUT_VARIABLE output COMMAND_ERROR_IS_FATAL ANY)
  set(output "${output}" PARENT_SCOPE)
endfunction()

# ARCHIVE also defines Rust's runtime and its own sqrt, rint and the like. Those would clash with another
# Rust library in the program, and displace the C library's. So only the symbols of `list` stay global.
function(static_library directory name list)
  if(NOT "${shared}" IS_NEWER_THAN "${directory}/${name}.a")
    return()
  endif()
  file(READ "${work}/${list}" names)
  string(REGEX REPLACE "([^\n]+)" "--undefined=\\1" roots "${names}")
  file(WRITE "${work}/roots" "${roots}")
  # lld learns the target from an object, and not from an archive.
  run("${COMPILER}" -c -x c /dev/null -o "${work}/empty.o")
  run("${LINKER}" -r --gc-sections "@${work}/roots" "${work}/empty.o" "${ARCHIVE}" -o "${work}/bpas.o")
  # Section groups are dissolved, or the final link could drop ours for another library's of the same name.
  run("${OBJCOPY}" "--keep-global-symbols=${work}/${list}" --strip-unneeded --remove-section=.group
    --remove-section=.llvmbc --remove-section=.llvmcmd "${work}/bpas.o")
  run("${AR}" rcs "${work}/${name}.a" "${work}/bpas.o")
  file(RENAME "${work}/${name}.a" "${directory}/${name}.a")
endfunction()

function(shared_library directory name list)
  set(library "${directory}/${name}.so.${VERSION}")
  if("${shared}" IS_NEWER_THAN "${library}")
    separate_arguments(flags UNIX_COMMAND "${LINK_FLAGS}")
    run(sh "${CMAKE_CURRENT_LIST_DIR}/link-library.sh" "${ARCHIVE}" "${work}/${list}" "${library}"
      "${name}.so.${major}" "${COMPILER}" ${flags} "${GMP_LIBRARY}")
  endif()
endfunction()

run("${NM}" --dynamic --defined-only --portability "${shared}")
string(REGEX REPLACE " [^\n]*" "" names "${output}")
file(WRITE "${work}/all" "${names}")
# A static BPAS defines its dense polynomials in objects that every program needs, so libbpas.a must not define them too.
string(REGEX REPLACE "[^\n]*(_spX|_DUZP|univariateMultiplication|DenseUnivariate)[^\n]*\n" "" names "${names}")
file(WRITE "${work}/all_but_dense" "${names}")
run(sh "${CMAKE_CURRENT_LIST_DIR}/native-names.sh")
file(WRITE "${work}/native" "${output}")

static_library("${DIRECTORY}" libbpas all_but_dense)
static_library("${DIRECTORY}" libbpas_native native)
static_library("${DIRECTORY}/bpas" libbpas_layer all)
shared_library("${DIRECTORY}" libbpas_native native)
shared_library("${DIRECTORY}/bpas" libbpas_layer all)
file(REMOVE_RECURSE "${work}")
