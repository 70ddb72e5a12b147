cmake_minimum_required(VERSION 3.18)
project(Stackel VERSION 0.1.0 LANGUAGES C)

option(STACKEL_WERROR "Treat warnings in the source as errors" OFF)
option(STACKEL_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(BUILD_TESTING "Build the tests" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(MPI REQUIRED COMPONENTS C)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(HWLOC REQUIRED IMPORTED_TARGET hwloc)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(NLOPT REQUIRED IMPORTED_TARGET nlopt)
find_path(GLPK_INCLUDE_DIR glpk.h REQUIRED)
find_library(GLPK_LIBRARY glpk REQUIRED)

if(STACKEL_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

set(WARNINGS -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes
    $<$<BOOL:${STACKEL_WERROR}>:-Werror>)

set(CORE_FOLDERS base model lp io verify nlp kkt enum heur mpi worker master api sweep)
list(TRANSFORM CORE_FOLDERS APPEND /*.c OUTPUT_VARIABLE CORE_PATTERNS)
file(GLOB CORE_SOURCES CONFIGURE_DEPENDS ${CORE_PATTERNS})
file(GLOB CLI_SOURCES CONFIGURE_DEPENDS cli/*.c)

# Only these files may hold wide instructions: the rest must run on any processor.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set_source_files_properties(lp/kernel_avx2.c PROPERTIES COMPILE_OPTIONS "-mavx2;-mfma;-ffp-contract=fast")
  set_source_files_properties(lp/kernel_avx512.c PROPERTIES COMPILE_OPTIONS "-mavx512f;-mfma;-ffp-contract=fast")
else()
  list(FILTER CORE_SOURCES EXCLUDE REGEX "kernel_avx")
endif()

add_library(stackel_core STATIC ${CORE_SOURCES})
target_include_directories(stackel_core PUBLIC ${PROJECT_SOURCE_DIR} PRIVATE ${GLPK_INCLUDE_DIR})
target_compile_definitions(stackel_core PUBLIC _XOPEN_SOURCE=700 STACKEL_VERSION="${PROJECT_VERSION}")
target_compile_options(stackel_core PRIVATE ${WARNINGS} -fno-math-errno -ffp-contract=off)
target_link_libraries(stackel_core PRIVATE MPI::MPI_C PkgConfig::HWLOC PkgConfig::JANSSON ZLIB::ZLIB
                      PkgConfig::NLOPT ${GLPK_LIBRARY} PUBLIC m)

add_executable(stackel ${CLI_SOURCES})
target_compile_options(stackel PRIVATE ${WARNINGS})
target_link_libraries(stackel PRIVATE stackel_core)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
