# A script that makes OUTPUT, a static library which defines only the symbols that SHARED exports.
#
# INPUT, the archive of cargo, also defines Rust's runtime and its own sqrt, rint and the like. Those
# would clash with another Rust library in the program, and displace the C library's.

if(NOT "${SHARED}" IS_NEWER_THAN "${OUTPUT}")
  return()
endif()

function(run)
  execute_process(COMMAND ${ARGN} OUTPUT_VARIABLE output COMMAND_ERROR_IS_FATAL ANY)
  set(output "${output}" PARENT_SCOPE)
endfunction()

set(work "${OUTPUT}.parts")
run("${NM}" --dynamic --defined-only --portability "${SHARED}")
string(REGEX REPLACE " [^\n]*" "" names "${output}")
string(REGEX REPLACE "([^\n]+)" "--undefined=\\1" roots "${names}")
file(WRITE "${work}/names" "${names}")
file(WRITE "${work}/roots" "${roots}")

# Section groups are dissolved, or the final link could drop ours for another library's of the same name.
run("${LINKER}" -r --gc-sections --force-group-allocation "@${work}/roots" "${INPUT}" -o "${work}/bpas.o")
run("${OBJCOPY}" "--keep-global-symbols=${work}/names" --strip-unneeded
  --remove-section=.llvmbc --remove-section=.llvmcmd "${work}/bpas.o")
run("${AR}" rcs "${work}/libbpas.a" "${work}/bpas.o")
file(RENAME "${work}/libbpas.a" "${OUTPUT}")
file(REMOVE_RECURSE "${work}")
