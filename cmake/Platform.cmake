# What differs between systems: conda environments, and linkers.

# JSRIN_CONDA is the active conda environment if it has a compiler, as scripts/common.sh decides too.
set(JSRIN_CONDA "")
if(DEFINED ENV{CONDA_PREFIX} AND EXISTS "$ENV{CONDA_PREFIX}/bin/c++")
  set(JSRIN_CONDA "$ENV{CONDA_PREFIX}")
endif()
set(JSRIN_FIRST_CONDA "${JSRIN_CONDA}" CACHE STRING "The environment that this folder began in")
mark_as_advanced(JSRIN_FIRST_CONDA)
if(JSRIN_CONDA AND NOT JSRIN_CONDA STREQUAL JSRIN_FIRST_CONDA)
  message(FATAL_ERROR
    " This build folder keeps to a compiler and libraries from outside the active conda environment.\n"
    " Remove it, and try again:\n"
    "   rm -r '${CMAKE_BINARY_DIR}'")
endif()
# A later run of CMake, which the build may start, need not be in the environment.
set(JSRIN_CONDA "${JSRIN_FIRST_CONDA}")
if(JSRIN_CONDA)
  list(APPEND CMAKE_PREFIX_PATH "${JSRIN_CONDA}")
endif()

# In a run path, the folder of the binary itself.
if(APPLE)
  set(JSRIN_ORIGIN @loader_path)
else()
  set(JSRIN_ORIGIN $ORIGIN)
endif()

# Keeps what static libraries define out of a binary's exports. Without the flag, our code and our
# HiGHS are still hidden, since they are compiled so.
include(CheckLinkerFlag)
check_linker_flag(CXX LINKER:--exclude-libs,ALL JSRIN_HAS_EXCLUDE_LIBS)
function(jsrin_hide_static_libraries target)
  if(JSRIN_HAS_EXCLUDE_LIBS)
    target_link_options(${target} PRIVATE LINKER:--exclude-libs,ALL)
  endif()
endfunction()
