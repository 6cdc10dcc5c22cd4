cmake_minimum_required(VERSION 3.18...3.31)
project(nnf2trace LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

# A module per folder, so that the checker is never linked with the code whose proofs it checks.
foreach(kernel scan dag search preprocess check query)
  file(GLOB sources CONFIGURE_DEPENDS nnf2trace/native/${kernel}/*.cpp)
  nanobind_add_module(_${kernel} NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
  target_include_directories(_${kernel} PRIVATE nnf2trace/native)
  if(NOT MSVC)
    target_compile_options(_${kernel} PRIVATE -Wall -Wextra)
  endif()
  install(TARGETS _${kernel} LIBRARY DESTINATION nnf2trace/native)
endforeach()

# The preprocessor asks the search's solver.
foreach(source propagation cdcl analysis)
  target_sources(_preprocess PRIVATE nnf2trace/native/search/${source}.cpp)
endforeach()

file(GLOB sources CONFIGURE_DEPENDS nnf2trace/native/walk/*.cpp)
target_sources(_search PRIVATE ${sources})

install(DIRECTORY grammars DESTINATION nnf2trace)

# pip compiles what it installs, but not an editable checkout, which may not get to cache its bytecode later.
if(SKBUILD_STATE STREQUAL "editable")
  execute_process(COMMAND "${Python_EXECUTABLE}" -m compileall -q "${CMAKE_SOURCE_DIR}/nnf2trace")
endif()
