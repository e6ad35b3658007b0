# Finds every library, and names all that are missing at once.

# jsrin_note_missing(NAME DEBIAN_PACKAGE CONDA_PACKAGE)
macro(jsrin_note_missing name debian conda)
  list(APPEND missing_names ${name})
  list(APPEND missing_debian ${debian})
  list(APPEND missing_conda ${conda})
endmacro()

# jsrin_find_package(NAME DEBIAN_PACKAGE CONDA_PACKAGE [arguments of find_package])
macro(jsrin_find_package name debian conda)
  find_package(${name} ${ARGN} QUIET)
  if(NOT ${name}_FOUND)
    string(JOIN " " wanted ${name} ${ARGN})
    jsrin_note_missing("${wanted}" ${debian} ${conda})
  endif()
endmacro()

# jsrin_find_library(NAME DEBIAN_PACKAGE CONDA_PACKAGE HEADER [LIBRARY]) makes the target NAME for a
# library that has no CMake package on some systems.
macro(jsrin_find_library name debian conda header)
  add_library(${name} INTERFACE IMPORTED)
  find_path(${name}_INCLUDE_DIR ${header})
  target_include_directories(${name} INTERFACE ${${name}_INCLUDE_DIR})
  if(${ARGC} GREATER 4)
    find_library(${name}_LIBRARY ${ARGN})
    target_link_libraries(${name} INTERFACE ${${name}_LIBRARY})
  endif()
  if("${${name}_INCLUDE_DIR};${${name}_LIBRARY}" MATCHES NOTFOUND)
    jsrin_note_missing(${name} ${debian} ${conda})
  endif()
endmacro()

find_package(Threads REQUIRED)
jsrin_find_package(fmt libfmt-dev fmt 8)
jsrin_find_package(TBB libtbb-dev tbb-devel)
jsrin_find_package(nlohmann_json nlohmann-json3-dev nlohmann_json)
jsrin_find_package(pugixml libpugixml-dev pugixml)
jsrin_find_package(CLI11 libcli11-dev cli11)
jsrin_find_package(ZLIB zlib1g-dev zlib)
jsrin_find_package(Iconv libc6-dev libiconv)
jsrin_find_library(minizip libminizip-dev minizip minizip/unzip.h minizip)
jsrin_find_library(utf8proc libutf8proc-dev libutf8proc utf8proc.h utf8proc)
jsrin_find_library(nanoflann libnanoflann-dev nanoflann nanoflann.hpp)
jsrin_find_library(fast_float libfast-float-dev fast_float fast_float/fast_float.h)
if(JSRIN_TESTS)
  jsrin_find_package(GTest libgmock-dev gmock)
endif()
if(JSRIN_PYTHON)
  find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
  if(NOT Python_FOUND)
    jsrin_note_missing("Python 3.10 or later with its headers" python3-dev python)
  endif()
endif()

if(missing_names)
  list(JOIN missing_names ", " names)
  list(JOIN missing_debian " " debian)
  list(JOIN missing_conda " " conda)
  message(FATAL_ERROR
    " jsrin needs these, which were not found: ${names}\n"
    " On Debian or Ubuntu:\n"
    "   sudo apt-get install ${debian}\n"
    " In a conda environment, without root:\n"
    "   conda install -c conda-forge ${conda}\n"
    " Or get them all, and a compiler to match (see docs/install.md):\n"
    "   conda env create -f environment.yml && conda activate jsrin")
endif()

include(${CMAKE_CURRENT_LIST_DIR}/Highs.cmake)

find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER
      ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE_PROGRAM})
endif()
