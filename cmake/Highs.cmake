# Provides the target highs::highs: an installed HiGHS if there is a trusted one, otherwise a pinned
# source release from PyPI, built once into a cache that every build tree shares.

set(JSRIN_HIGHS_VERSION 1.15.1)
set(JSRIN_HIGHS_SHA256 20ed2fbf1cb64bf3044ee6632364b7e2653d93e6901e2b19fd3d5df10702e8c5)
option(JSRIN_SYSTEM_HIGHS "Use an installed HiGHS when there is one" ON)

if(DEFINED ENV{XDG_CACHE_HOME})
  set(default_cache "$ENV{XDG_CACHE_HOME}/jsrin")
elseif(DEFINED ENV{HOME})
  set(default_cache "$ENV{HOME}/.cache/jsrin")
else()
  set(default_cache "${CMAKE_BINARY_DIR}/cache")
endif()
set(JSRIN_CACHE_DIR "${default_cache}" CACHE PATH "Where the HiGHS build is kept")

function(jsrin_build_highs prefix)
  message(STATUS "Building HiGHS ${JSRIN_HIGHS_VERSION} into ${prefix} (once, about two minutes)")
  set(work "${prefix}-work")
  file(REMOVE_RECURSE "${work}" "${prefix}")
  find_package(Python3 REQUIRED COMPONENTS Interpreter)
  set(strict COMMAND_ERROR_IS_FATAL ANY OUTPUT_QUIET)

  # A fresh environment has pip even where the calling interpreter does not, as in a wheel build.
  set(isolated "${CMAKE_COMMAND}" -E env --unset=PYTHONPATH --unset=PYTHONHOME)
  message(STATUS "Fetching its source")
  execute_process(COMMAND ${isolated} "${Python3_EXECUTABLE}" -m venv "${work}/venv" ${strict})
  # pip wants the source's metadata, for which its build backend alone is enough.
  set(pip ${isolated} "${work}/venv/bin/python" -m pip --disable-pip-version-check)
  execute_process(COMMAND ${pip} install --no-compile scikit-build-core ${strict})
  execute_process(
    COMMAND ${pip} download --no-deps --no-binary highspy --no-build-isolation
            --dest "${work}" "highspy==${JSRIN_HIGHS_VERSION}" ${strict})
  set(archive "${work}/highspy-${JSRIN_HIGHS_VERSION}.tar.gz")
  file(SHA256 "${archive}" digest)
  if(NOT digest STREQUAL JSRIN_HIGHS_SHA256)
    message(FATAL_ERROR "${archive} has the checksum ${digest}, not ${JSRIN_HIGHS_SHA256}")
  endif()
  file(ARCHIVE_EXTRACT INPUT "${archive}" DESTINATION "${work}")

  # The source release leaves out files that its build refers to.
  set(source "${work}/highspy-${JSRIN_HIGHS_VERSION}")
  file(WRITE "${source}/app/CMakeLists.txt" "")
  file(WRITE "${source}/examples/CMakeLists.txt" "")
  file(WRITE "${source}/highs.pc.in" "")
  file(APPEND "${source}/highs/CMakeLists.txt"
       "\ninclude(\"${CMAKE_CURRENT_FUNCTION_LIST_DIR}/HighsUnits.cmake\")\n")

  # Static with hidden symbols: a second HiGHS in the same process (highspy, OR-Tools) must not clash.
  execute_process(
    COMMAND "${CMAKE_COMMAND}" -S "${source}" -B "${work}/build" -DCMAKE_BUILD_TYPE=Release
            -G "${CMAKE_GENERATOR}" "-DCMAKE_MAKE_PROGRAM=${CMAKE_MAKE_PROGRAM}"
            "-DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}" "-DCMAKE_CXX_FLAGS=${CMAKE_CXX_FLAGS}"
            "-DCMAKE_INSTALL_PREFIX=${prefix}" -DCMAKE_INSTALL_LIBDIR=lib
            "-DCMAKE_CXX_FLAGS_RELEASE=-O2 -DNDEBUG" -DCMAKE_INTERPROCEDURAL_OPTIMIZATION=OFF
            "-DCMAKE_C_FLAGS_RELEASE=-O2 -DNDEBUG"
            -DCMAKE_CXX_VISIBILITY_PRESET=hidden -DCMAKE_C_VISIBILITY_PRESET=hidden
            -DCMAKE_VISIBILITY_INLINES_HIDDEN=ON
            -DBUILD_SHARED_LIBS=OFF -DBUILD_SHARED_EXTRAS_LIB=OFF -DBUILD_CXX_EXE=OFF
            -DCMAKE_UNITY_BUILD=ON -DBUILD_TESTING=OFF -DBUILD_EXAMPLES=OFF -DZLIB=OFF ${strict})
  set(jobs "$ENV{CMAKE_BUILD_PARALLEL_LEVEL}")
  if(NOT jobs)
    cmake_host_system_information(RESULT jobs QUERY NUMBER_OF_LOGICAL_CORES)
  endif()
  execute_process(COMMAND "${CMAKE_COMMAND}" --build "${work}/build" --parallel ${jobs}
                  COMMAND_ERROR_IS_FATAL ANY)
  execute_process(COMMAND "${CMAKE_COMMAND}" --install "${work}/build" ${strict})

  # Joined in their order, the units share the optimised copy of each template, whatever the linker.
  set(library "${prefix}/lib/libhighs.a")
  execute_process(COMMAND "${CMAKE_AR}" t "${library}" OUTPUT_VARIABLE members
                  COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCHALL "[^\n]+\\.o" units "${members}")
  execute_process(COMMAND "${CMAKE_AR}" x "${library}" WORKING_DIRECTORY "${work}" ${strict})
  execute_process(COMMAND "${CMAKE_LINKER}" -r ${units} -o highs.o WORKING_DIRECTORY "${work}"
                  ${strict})
  file(REMOVE "${library}")
  execute_process(COMMAND "${CMAKE_AR}" rcs "${library}" "${work}/highs.o" ${strict})
  file(REMOVE_RECURSE "${work}")
  file(TOUCH "${prefix}/complete")
endfunction()

# Releases before the pinned one are not accepted: 1.14 reports false optima.
if(JSRIN_SYSTEM_HIGHS)
  find_package(highs ${JSRIN_HIGHS_VERSION} CONFIG QUIET)
endif()
if(NOT highs_FOUND)
  # What one compiler built may not link with another, or with another standard library.
  file(REAL_PATH "${CMAKE_CXX_COMPILER}" compiler)
  string(STRIP "${CMAKE_CXX_FLAGS}" flags)
  string(SHA256 toolchain "${compiler} ${flags} ${CMAKE_SYSTEM_PROCESSOR}")
  string(SUBSTRING ${toolchain} 0 8 toolchain)
  string(JOIN - highs_prefix "${JSRIN_CACHE_DIR}/highs" ${JSRIN_HIGHS_VERSION}
         ${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION} ${toolchain})
  file(LOCK "${highs_prefix}.lock")
  if(NOT EXISTS "${highs_prefix}/complete")
    jsrin_build_highs("${highs_prefix}")
  endif()
  file(LOCK "${highs_prefix}.lock" RELEASE)
  unset(highs_DIR CACHE)  # an earlier configuration may have found an installed one
  find_package(highs CONFIG REQUIRED PATHS "${highs_prefix}" NO_DEFAULT_PATH)
endif()
