# The shared library, what `cmake --install` puts in place, and the Debian package.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

file(CONFIGURE OUTPUT empty.c CONTENT "typedef int every_symbol_comes_from_the_core;\n")
add_library(stackel_shared SHARED ${PROJECT_BINARY_DIR}/empty.c)
set_target_properties(stackel_shared PROPERTIES OUTPUT_NAME stackel EXPORT_NAME stackel
                      VERSION ${PROJECT_VERSION} SOVERSION 0)
target_include_directories(stackel_shared INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(stackel_shared PRIVATE -Wl,--whole-archive stackel_core -Wl,--no-whole-archive)

set(GENERATED ${PROJECT_BINARY_DIR}/generated)
add_custom_command(TARGET stackel POST_BUILD
                   COMMAND ${CMAKE_COMMAND} -E make_directory ${GENERATED}
                   COMMAND stackel --manual > ${GENERATED}/stackel.1
                   COMMAND stackel --completion > ${GENERATED}/stackel)

# The paths are relative to the file itself, so the prefix can be chosen at install time.
file(RELATIVE_PATH UP_TO_PREFIX ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
configure_file(cmake/stackel.pc.in ${GENERATED}/stackel.pc @ONLY)
write_basic_package_version_file(${GENERATED}/stackel-config-version.cmake COMPATIBILITY AnyNewerVersion)

set(CMAKE_PACKAGE_FOLDER ${CMAKE_INSTALL_LIBDIR}/cmake/stackel)
set(DOC_FOLDER ${CMAKE_INSTALL_DATADIR}/doc/stackel)
install(TARGETS stackel)
install(TARGETS stackel_shared EXPORT stackel-config)
install(EXPORT stackel-config NAMESPACE stackel:: DESTINATION ${CMAKE_PACKAGE_FOLDER})
install(FILES ${GENERATED}/stackel-config-version.cmake DESTINATION ${CMAKE_PACKAGE_FOLDER})
install(FILES ${GENERATED}/stackel.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES ${GENERATED}/stackel.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${GENERATED}/stackel DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES include/stackel.h TYPE INCLUDE)
install(PROGRAMS plot/stackel-plot TYPE BIN)
install(DIRECTORY slurm examples DESTINATION ${CMAKE_INSTALL_DATADIR}/stackel USE_SOURCE_PERMISSIONS)
install(DIRECTORY plot/stackel_plot DESTINATION ${CMAKE_INSTALL_DATADIR}/stackel FILES_MATCHING
        PATTERN "*.py" PATTERN __pycache__ EXCLUDE)
install(FILES README.md LICENSE DESTINATION ${DOC_FOLDER})
install(DIRECTORY docs DESTINATION ${DOC_FOLDER})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME stackel)
set(CPACK_PACKAGE_CONTACT "The Stackel maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS python3-matplotlib)
include(CPack)
