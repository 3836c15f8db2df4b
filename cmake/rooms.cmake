# Each source folder is a room: one library, which sees the headers of the rooms that it uses and
# of no others.

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

function(flowisle_compile_options target)
    target_compile_features(${target} PUBLIC cxx_std_20)
    set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
    # Contracting a * b + c would make results depend on the compiler and the CPU.
    target_compile_options(${target} PRIVATE -ffp-contract=off
        -Wall -Wextra -Wconversion -Wno-sign-conversion -Wno-missing-field-initializers
        $<$<BOOL:${FLOWISLE_WERROR}>:-Werror>)
    # Kernels are compiled once for each instruction set that --simd names, and for no other.
    target_compile_definitions(${target} PRIVATE "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_AVX3_DL)")
    if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12")
        # GCC 12 sees an overlap in "text" + std::string where there is none (GCC bug 105329).
        target_compile_options(${target} PRIVATE -Wno-restrict)
    endif()
    if(FLOWISLE_SANITIZE)
        target_compile_options(${target} PRIVATE -O1 -UNDEBUG -D_GLIBCXX_ASSERTIONS
            -fsanitize=address,undefined -fno-sanitize-recover=all
            $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
        target_link_options(${target} PUBLIC -fsanitize=address,undefined)
    endif()
endfunction()

# flowisle_room(NAME [USES rooms...] [LIBRARIES private dependencies...])
function(flowisle_room name)
    cmake_parse_arguments(PARSE_ARGV 1 room "" "" "USES;LIBRARIES")
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
    list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
    add_library(flowisle_${name} STATIC ${sources})
    flowisle_compile_options(flowisle_${name})

    # <flowisle/NAME/...> resolves through a folder that holds this room alone.
    set(door ${PROJECT_BINARY_DIR}/include/${name})
    file(MAKE_DIRECTORY ${door}/flowisle)
    file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${name} ${door}/flowisle/${name} SYMBOLIC)
    target_include_directories(flowisle_${name} PUBLIC $<BUILD_INTERFACE:${door}>)

    list(TRANSFORM room_USES PREPEND flowisle_)
    # Users of the installed library need no library that is only headers.
    list(TRANSFORM room_LIBRARIES REPLACE "^(nlohmann_json::.*|Boost::headers)$"
         "$<BUILD_INTERFACE:\\1>")
    target_link_libraries(flowisle_${name} PUBLIC ${room_USES} PRIVATE fmt::fmt ${room_LIBRARIES})
    target_compile_definitions(flowisle_${name} PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)

    # A project that fetches flowisle and names no build type still wants it fast.
    target_compile_options(flowisle_${name} PRIVATE "$<$<CONFIG:>:-O3;-DNDEBUG>")
    # The inner loops are in the other rooms; these compile much faster for optimising less.
    if(name MATCHES "jobs|analysis|cli")
        target_compile_options(flowisle_${name} PRIVATE $<$<OR:$<CONFIG:Release>,$<CONFIG:>>:-O1>
                               $<$<BOOL:${FLOWISLE_SANITIZE}>:-O0>)
    endif()
endfunction()
