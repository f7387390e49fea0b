# Installs both libraries, both headers, the CMake package and the pkg-config file. The tree can be moved afterwards.

include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/ropewalk")
# With MSVC, ropewalk.lib is the import library.
string(REPLACE ".lib" "_static.lib" installed_archive "${archive_name}")

install(TARGETS ropewalk_shared EXPORT ropewalk-targets)
install(FILES "${archive}" DESTINATION "${CMAKE_INSTALL_LIBDIR}" RENAME "${installed_archive}")
install(FILES include/ropewalk.h include/ropewalk.hpp DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES LICENSE-APACHE LICENSE-MIT DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/ropewalk")

install(EXPORT ropewalk-targets NAMESPACE ropewalk:: DESTINATION "${package_dir}")
configure_package_config_file(cmake/ropewalk-config.cmake.in ropewalk-config.cmake
  INSTALL_DESTINATION "${package_dir}" PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(ropewalk-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/ropewalk-config.cmake" "${PROJECT_BINARY_DIR}/ropewalk-config-version.cmake"
  DESTINATION "${package_dir}")

file(RELATIVE_PATH include_from_pc "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN system_libraries " -l" system_flags)
configure_file(cmake/ropewalk.pc.in ropewalk.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/ropewalk.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
