cmake_minimum_required(VERSION 3.18)
project(Stackel VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Parallel solver for bilevel programs with a linear follower")

option(STACKEL_WERROR "Treat warnings in the source as errors" OFF)
option(STACKEL_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(STACKEL_FUZZ "Build the libFuzzer targets; needs clang and STACKEL_SANITIZE" OFF)
option(STACKEL_SIMULATED "Build the program alone, for smpirun; the compiler must be smpicc" OFF)
option(BUILD_TESTING "Build the tests" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS ${STACKEL_SIMULATED})
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(PACKAGES REQUIRED IMPORTED_TARGET hwloc jansson nlopt gmp)
find_path(GLPK_INCLUDE_DIR glpk.h REQUIRED)
find_library(GLPK_LIBRARY glpk REQUIRED)
set(DEPENDENCIES PkgConfig::PACKAGES ZLIB::ZLIB ${GLPK_LIBRARY} ${CMAKE_DL_LIBS} m)
if(STACKEL_SIMULATED)
  add_compile_definitions(STACKEL_SIMULATED SMPI_NO_OVERRIDE_MALLOC)
else()
  find_package(MPI REQUIRED COMPONENTS C)
  list(APPEND DEPENDENCIES MPI::MPI_C)
endif()

if(STACKEL_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
                      $<$<BOOL:${STACKEL_FUZZ}>:-fsanitize=fuzzer-no-link>)
  add_link_options(-fsanitize=address,undefined)
endif()

set(CORE_FOLDERS base model task presolve lp io generate verify nlp follower relaxation enum formulation heur mpi
    worker master migrate api sweep)
list(TRANSFORM CORE_FOLDERS APPEND /*.c OUTPUT_VARIABLE CORE_PATTERNS)
file(GLOB_RECURSE CORE_SOURCES CONFIGURE_DEPENDS ${CORE_PATTERNS})
file(GLOB CLI_SOURCES CONFIGURE_DEPENDS cli/*.c)

# Only these files may hold wide instructions: the rest must run on any processor.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set_source_files_properties(lp/kernel_avx2.c PROPERTIES COMPILE_OPTIONS "-mavx2;-mfma;-ffp-contract=fast")
  set_source_files_properties(lp/kernel_avx512.c PROPERTIES COMPILE_OPTIONS "-mavx512f;-mfma;-ffp-contract=fast")
else()
  list(FILTER CORE_SOURCES EXCLUDE REGEX "kernel_avx")
endif()

# Without contraction, generated problems and presolve come out the same on every processor.
set(SOURCE_FLAGS -fno-math-errno -fno-trapping-math -ffp-contract=off
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes
    -Wno-enum-float-conversion
    $<$<BOOL:${STACKEL_WERROR}>:-Werror>)

add_library(stackel_core STATIC ${CORE_SOURCES})
set_target_properties(stackel_core PROPERTIES C_VISIBILITY_PRESET hidden)
target_include_directories(stackel_core PUBLIC ${PROJECT_SOURCE_DIR} PRIVATE ${GLPK_INCLUDE_DIR})
target_compile_definitions(stackel_core PUBLIC _XOPEN_SOURCE=700 _DEFAULT_SOURCE
                           STACKEL_VERSION="${PROJECT_VERSION}")
target_compile_options(stackel_core PRIVATE ${SOURCE_FLAGS})
target_link_libraries(stackel_core PUBLIC ${DEPENDENCIES})

# The program takes the library's code statically, so that one file can be copied to a cluster.
add_executable(stackel ${CLI_SOURCES})
target_compile_options(stackel PRIVATE ${SOURCE_FLAGS})
target_link_libraries(stackel PRIVATE stackel_core)

if(NOT STACKEL_SIMULATED)
  include(cmake/install.cmake)
  if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
  endif()
endif()
