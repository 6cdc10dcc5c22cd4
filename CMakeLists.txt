cmake_minimum_required(VERSION 3.18...3.31)
project(nnf2trace LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

# Builds nnf2trace/WING/native/NAME/ as a module of its own. It sees the headers of its wing, and of those listed.
function(native_module wing name)
  file(GLOB sources CONFIGURE_DEPENDS nnf2trace/${wing}/native/${name}/*.cpp)
  nanobind_add_module(_${name} NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
  foreach(seen ${wing} ${ARGN})
    target_include_directories(_${name} PRIVATE nnf2trace/${seen}/native)
  endforeach()
  if(NOT MSVC)
    target_compile_options(_${name} PRIVATE -Wall -Wextra)
  endif()
  install(TARGETS _${name} LIBRARY DESTINATION nnf2trace/${wing}/native)
endfunction()

native_module(core form)
native_module(formats scan)
native_module(formats dag core)
# The checkers share only the scanner, and are never linked with the code whose proofs they check.
native_module(checking check formats)
native_module(checking query formats)
native_module(proving search core)
native_module(proving preprocess core)

# The walk runs on the search's solver, and reads the normal form of a DAG.
file(GLOB sources CONFIGURE_DEPENDS nnf2trace/proving/native/walk/*.cpp)
target_sources(_search PRIVATE ${sources} nnf2trace/core/native/form/normal_form.cpp)

# The preprocessor asks the search's solver.
foreach(source propagation cdcl analysis)
  target_sources(_preprocess PRIVATE nnf2trace/proving/native/search/${source}.cpp)
endforeach()

install(DIRECTORY grammars DESTINATION nnf2trace)

# pip compiles what it installs, but not an editable checkout, which may not get to cache its bytecode later.
if(SKBUILD_STATE STREQUAL "editable")
  execute_process(COMMAND "${Python_EXECUTABLE}" -m compileall -q "${CMAKE_SOURCE_DIR}/nnf2trace")
endif()
