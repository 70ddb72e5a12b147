# What pip installs beside the Python files.
set_target_properties(stackel stackel-mibs stackel_shared PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS stackel_shared DESTINATION stackel)
install(TARGETS stackel stackel-mibs DESTINATION ${SKBUILD_SCRIPTS_DIR})
