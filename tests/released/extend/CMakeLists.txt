cmake_minimum_required(VERSION 3.22)
project(myshop LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# Uses an installed flowisle, or with -DFLOWISLE_GIT=URL fetches and builds one.
if(FLOWISLE_GIT)
    set(FLOWISLE_GIT_TAG main CACHE STRING "The branch, tag or commit to fetch")
    include(FetchContent)
    FetchContent_Declare(flowisle GIT_REPOSITORY ${FLOWISLE_GIT} GIT_TAG ${FLOWISLE_GIT_TAG})
    FetchContent_MakeAvailable(flowisle)
else()
    find_package(flowisle 0.1 REQUIRED)
endif()

add_executable(myshop main.cpp)
target_link_libraries(myshop PRIVATE flowisle::flowisle)

add_executable(embedded embedded.cpp)
target_link_libraries(embedded PRIVATE flowisle::flowisle)
