# Builds and installs libropewalk. Cargo makes the static library, and CMake links the shared one from that, so that
# each platform gets its own conventions: a soname, an install name or an import library.
cmake_minimum_required(VERSION 3.20)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(ropewalk VERSION ${version} DESCRIPTION "Ropes, cables and walking crowds in real time" LANGUAGES C)

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
option(ROPEWALK_INSTALL "Install Ropewalk's libraries, headers and package files" ${top_level})
set(ROPEWALK_ARCHIVE "" CACHE FILEPATH "A static library from `cargo build --release -p rope-ffi`, to use as it is")
set(ROPEWALK_RUST_TARGET "" CACHE STRING "Cargo's --target, when cross-compiling")

include(GNUInstallDirs)

if(MSVC)
  set(archive_name ropewalk.lib)
else()
  set(archive_name libropewalk.a)
endif()

# What Rust's standard library needs of the system.
if(WIN32)
  set(system_libraries kernel32 ntdll userenv ws2_32 dbghelp)
elseif(APPLE)
  set(system_libraries m)
else()
  set(system_libraries m pthread ${CMAKE_DL_LIBS})
endif()

add_library(ropewalk_static STATIC IMPORTED GLOBAL)
if(ROPEWALK_ARCHIVE)
  set(archive "${ROPEWALK_ARCHIVE}")
else()
  find_program(ROPEWALK_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" REQUIRED)
  set(ROPEWALK_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")
  cmake_path(APPEND ROPEWALK_TARGET_DIR ${ROPEWALK_RUST_TARGET} release ${archive_name} OUTPUT_VARIABLE archive)
  # Always optimised, whatever the build type: the physics is unusably slow otherwise.
  add_custom_target(ropewalk_cargo
    COMMAND "${ROPEWALK_CARGO}" build --release --locked -p rope-ffi --target-dir "${ROPEWALK_TARGET_DIR}"
            $<$<BOOL:${ROPEWALK_RUST_TARGET}>:--target=${ROPEWALK_RUST_TARGET}>
    BYPRODUCTS "${archive}"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    USES_TERMINAL VERBATIM COMMAND_EXPAND_LISTS)
  add_dependencies(ropewalk_static ropewalk_cargo)
endif()
set_target_properties(ropewalk_static PROPERTIES
  IMPORTED_LOCATION "${archive}"
  INTERFACE_INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/include"
  INTERFACE_LINK_LIBRARIES "${system_libraries}")
add_library(ropewalk::static ALIAS ropewalk_static)

include(cmake/shared-library.cmake)
if(ROPEWALK_INSTALL)
  include(cmake/install.cmake)
endif()
