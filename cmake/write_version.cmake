# cmake -DSOURCE=... -DVERSION=... -DOUTPUT=... -P write_version.cmake
if(EXISTS ${SOURCE}/.git)
    execute_process(COMMAND git -C ${SOURCE} describe --always --dirty --abbrev=12 --exclude=*
                    OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if(NOT commit)
    set(commit unknown)
endif()
file(CONFIGURE OUTPUT ${OUTPUT} CONTENT [[
#include <flowisle/framework/version.hpp>
std::string_view flowisle::version() { return "@VERSION@"; }
std::string_view flowisle::commit() { return "@commit@"; }
]] @ONLY)
