cmake_minimum_required(VERSION 3.18)
project(Stackel VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Parallel solver for bilevel programs")

option(STACKEL_WERROR "Treat warnings in the source as errors" OFF)
option(STACKEL_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(STACKEL_FUZZ "Build the libFuzzer targets; needs clang and STACKEL_SANITIZE" OFF)
option(STACKEL_SIMULATED "Build the program alone, for smpirun; the compiler must be smpicc" OFF)
option(BUILD_TESTING "Build the tests" ON)
set(STACKEL_MPI ON CACHE STRING "Whether to build with MPI: ON, OFF, or AUTO for where there is one")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS ${STACKEL_SIMULATED})
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

include(cmake/dependencies.cmake)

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
list(FILTER CLI_SOURCES EXCLUDE REGEX "/(mibs_)?main\\.c$")
if(WITH_MPI)
  list(FILTER CORE_SOURCES EXCLUDE REGEX "/mpi/absent\\.c$")
else()
  list(FILTER CORE_SOURCES EXCLUDE REGEX "/mpi/(link|world|transport|placement)\\.c$")
endif()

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

add_library(stackel_commands STATIC ${CLI_SOURCES})
target_compile_options(stackel_commands PUBLIC ${SOURCE_FLAGS})
target_link_libraries(stackel_commands PUBLIC stackel_core)

# A program takes the library's code statically, so that one file can be copied to a cluster.
add_executable(stackel cli/main.c)
target_link_libraries(stackel PRIVATE stackel_commands)
if(STACKEL_SIMULATED)
  return()
endif()
add_executable(stackel-mibs cli/mibs_main.c)
target_link_libraries(stackel-mibs PRIVATE stackel_commands)

file(CONFIGURE OUTPUT empty.c CONTENT "typedef int every_symbol_comes_from_the_core;\n")
add_library(stackel_shared SHARED ${PROJECT_BINARY_DIR}/empty.c)
set_target_properties(stackel_shared PROPERTIES OUTPUT_NAME stackel)
target_link_libraries(stackel_shared PRIVATE -Wl,--whole-archive stackel_core -Wl,--no-whole-archive)

if(SKBUILD)
  include(cmake/wheel.cmake)
  return()
endif()
include(cmake/install.cmake)
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
