# What `cmake --install` puts in place, and the Debian package.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set_target_properties(stackel_shared PROPERTIES EXPORT_NAME stackel VERSION ${PROJECT_VERSION} SOVERSION 0)
target_include_directories(stackel_shared INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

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
install(TARGETS stackel stackel-mibs)
install(TARGETS stackel_shared EXPORT stackel-config)
install(EXPORT stackel-config NAMESPACE stackel:: DESTINATION ${CMAKE_PACKAGE_FOLDER})
install(FILES ${GENERATED}/stackel-config-version.cmake DESTINATION ${CMAKE_PACKAGE_FOLDER})
install(FILES ${GENERATED}/stackel.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES ${GENERATED}/stackel.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${GENERATED}/stackel DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES include/stackel.h TYPE INCLUDE)
install(PROGRAMS plot/stackel-plot TYPE BIN)
install(DIRECTORY slurm examples DESTINATION ${CMAKE_INSTALL_DATADIR}/stackel USE_SOURCE_PERMISSIONS)

# stackel-plot takes the Python package from there, and the package its library by the link.
set(PACKAGE_FOLDER ${CMAKE_INSTALL_DATADIR}/stackel/python/stackel)
file(RELATIVE_PATH TO_LIBRARIES ${CMAKE_INSTALL_FULL_DATADIR}/stackel/python/stackel ${CMAKE_INSTALL_FULL_LIBDIR})
file(MAKE_DIRECTORY ${GENERATED})
file(CREATE_LINK ${TO_LIBRARIES}/libstackel.so.0 ${GENERATED}/libstackel.so SYMBOLIC)
install(DIRECTORY python/stackel/ DESTINATION ${PACKAGE_FOLDER} PATTERN __pycache__ EXCLUDE)
install(FILES ${GENERATED}/libstackel.so DESTINATION ${PACKAGE_FOLDER})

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
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "python3-matplotlib, python3-scipy")
include(CPack)
