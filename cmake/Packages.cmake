# `cpack` makes a .tar.gz, and `cpack -G DEB` a Debian package.

set(CPACK_PACKAGE_NAME libbpas)
set(CPACK_PACKAGE_VENDOR "The libbpas project")
set(CPACK_PACKAGE_CONTACT "${CPACK_PACKAGE_VENDOR}")
set(CPACK_PACKAGE_DESCRIPTION "The shared and the static libraries, the headers, and files for CMake and pkg-config.")
set(CPACK_GENERATOR TGZ)
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_IGNORE_FILES "/\\.git(/|$)" "^${PROJECT_SOURCE_DIR}/(fuzz/)?target/" "^${PROJECT_BINARY_DIR}/")
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6, libgcc-s1, libgmp-dev (>= 2:6.2)")
include(CPack)
