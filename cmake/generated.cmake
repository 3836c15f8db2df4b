# The two sources that the build writes: the version, and the list of commands.

set(generated ${PROJECT_BINARY_DIR}/generated)

# Runs at every build, so that a results file never names a stale commit.
add_custom_target(flowisle_version
    COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION}
            -DOUTPUT=${generated}/version.cpp -P ${PROJECT_SOURCE_DIR}/cmake/write_version.cmake
    BYPRODUCTS ${generated}/version.cpp
    VERBATIM)
target_sources(flowisle_framework PRIVATE ${generated}/version.cpp)
add_dependencies(flowisle_framework flowisle_version)

# Each file cli/commands/NAME.cpp is a command, and defines NAME_command().
file(GLOB command_files CONFIGURE_DEPENDS cli/commands/*.cpp)
foreach(file IN LISTS command_files)
    get_filename_component(command ${file} NAME_WE)
    string(APPEND command_declarations "Command ${command}_command();\n")
    string(APPEND command_calls "${command}_command(), ")
endforeach()
file(CONFIGURE OUTPUT ${generated}/commands.cpp CONTENT [[
#include <flowisle/cli/command.hpp>
namespace flowisle::cli {
@command_declarations@
std::vector<Command> commands() { return {@command_calls@}; }
}
]] @ONLY)
target_sources(flowisle_cli PRIVATE ${generated}/commands.cpp)
