# ropewalk::ropewalk, the shared library. It exports the header's functions and nothing else.

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/ropewalk.h)
file(STRINGS include/ropewalk.h declarations REGEX "^(Ropewalk[A-Za-z]+ |void |const char \\*)ropewalk_[a-z0-9_]+\\(")
string(REGEX MATCHALL "ropewalk_[a-z0-9_]+" functions "${declarations}")

# A linker takes from an archive only what something refers to.
list(JOIN functions ",\n  (Function)" table)
file(CONFIGURE OUTPUT exports.c CONTENT "#include <ropewalk.h>
typedef void (*Function)(void);
const Function every_function[] = {\n  (Function)${table}};\n")

add_library(ropewalk_shared SHARED "${PROJECT_BINARY_DIR}/exports.c")
add_library(ropewalk::ropewalk ALIAS ropewalk_shared)
target_link_libraries(ropewalk_shared PRIVATE $<BUILD_INTERFACE:ropewalk_static>)
target_include_directories(ropewalk_shared PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(ropewalk_shared PROPERTIES
  OUTPUT_NAME ropewalk EXPORT_NAME ropewalk VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

if(WIN32)
  list(JOIN functions "\n" names)
  file(CONFIGURE OUTPUT exports.def CONTENT "EXPORTS\n${names}\n")
  target_sources(ropewalk_shared PRIVATE "${PROJECT_BINARY_DIR}/exports.def")
elseif(APPLE)
  target_link_options(ropewalk_shared PRIVATE "LINKER:-exported_symbol,_ropewalk_*" LINKER:-dead_strip)
else()
  file(CONFIGURE OUTPUT exports.map CONTENT "{ global: ropewalk_*; local: *; };\n")
  target_link_options(ropewalk_shared PRIVATE
    "LINKER:--version-script=${PROJECT_BINARY_DIR}/exports.map" LINKER:--gc-sections LINKER:--strip-debug)
endif()
