pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

file(GLOB SUPPORT_SOURCES CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${SUPPORT_SOURCES} fuzz/targets.c)
target_link_libraries(test_support PUBLIC stackel_core PkgConfig::CMOCKA)
target_compile_options(test_support PUBLIC -Wall -Wextra -Wno-psabi)
target_compile_definitions(test_support PUBLIC SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")

file(GLOB UNIT_TESTS CONFIGURE_DEPENDS unit/test_*.c)
foreach(source ${UNIT_TESTS})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 1200)
endforeach()

file(GLOB COMMAND_TESTS CONFIGURE_DEPENDS cli/test_*.py)
foreach(source ${COMMAND_TESTS})
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
  set_tests_properties(${name} PROPERTIES TIMEOUT 1200 ENVIRONMENT
                       "STACKEL=$<TARGET_FILE:stackel>;STACKEL_SANITIZE=$<BOOL:${STACKEL_SANITIZE}>")
endforeach()

# The Python package needs NumPy and more, which ./run puts in build/venv. A sanitized library
# cannot be loaded into Python.
set(PACKAGE_PYTHON ${PROJECT_SOURCE_DIR}/build/venv/bin/python)
if(NOT EXISTS ${PACKAGE_PYTHON})
  set(PACKAGE_PYTHON ${Python3_EXECUTABLE})
endif()
if(NOT STACKEL_SANITIZE)
  file(GLOB PACKAGE_TESTS CONFIGURE_DEPENDS python/test_*.py)
endif()
foreach(source ${PACKAGE_TESTS})
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME python_${name} COMMAND ${PACKAGE_PYTHON} -m unittest ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/python)
  set_tests_properties(python_${name} PROPERTIES TIMEOUT 1200 ENVIRONMENT
                       "STACKEL=$<TARGET_FILE:stackel>;STACKEL_LIBRARY=$<TARGET_FILE:stackel_shared>;\
PYTHONPATH=${PROJECT_SOURCE_DIR}/python:${CMAKE_CURRENT_SOURCE_DIR}/cli")
endforeach()

# Programs that use the shared library alone; tests/cli/test_library.py runs them.
add_executable(embed ${PROJECT_SOURCE_DIR}/examples/library/embed.c)
target_link_libraries(embed PRIVATE stackel_shared)
add_executable(split_communicator library/split_communicator.c)
target_link_libraries(split_communicator PRIVATE stackel_shared MPI::MPI_C m)
find_package(Threads REQUIRED)
add_executable(pinned_host library/pinned_host.c)
target_link_libraries(pinned_host PRIVATE stackel_shared MPI::MPI_C Threads::Threads)

if(STACKEL_FUZZ)
  foreach(target blp mps lp aux result checkpoint)
    add_executable(fuzz_${target} fuzz/main.c)
    target_compile_definitions(fuzz_${target} PRIVATE TARGET=fuzz_${target})
    target_link_libraries(fuzz_${target} PRIVATE test_support -fsanitize=fuzzer)
  endforeach()
endif()
