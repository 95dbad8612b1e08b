# SPDX-License-Identifier: GPL-2.0-only
# Serves both an ns-3 tree, which defines build_lib, and a stand-alone build.
if(NOT COMMAND build_lib)
  cmake_minimum_required(VERSION 3.18)
  project(relay LANGUAGES CXX)
endif()

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS sources.txt)
file(STRINGS sources.txt relay_sources REGEX "^(model|helper)/.*\\.cc$")
file(STRINGS sources.txt relay_headers REGEX "^(model|helper)/.*\\.h$")
file(STRINGS sources.txt relay_tests REGEX "^test/.*\\.cc$")
file(STRINGS sources.txt relay_examples REGEX "^examples/.*\\.cc$")

if(NOT COMMAND build_lib)
  include(cmake/standalone.cmake)
  return()
endif()

get_filename_component(relay_folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
if(NOT relay_folder STREQUAL "relay")
  message(
    FATAL_ERROR
      "ns-3 names a module after its folder: rename ${CMAKE_CURRENT_SOURCE_DIR} to 'relay'."
  )
endif()

# ns-3 finds a module's dependencies by reading this list as text. CSMA and point-to-point serve
# the tests and examples.
build_lib(
  LIBNAME relay
  SOURCE_FILES ${relay_sources}
  HEADER_FILES ${relay_headers}
  LIBRARIES_TO_LINK
    ${libinternet}
    ${libwifi}
    ${libmobility}
    ${libpropagation}
    ${libenergy}
    ${libolsr}
    ${libaodv}
    ${libdsdv}
    ${libcsma}
    ${libpoint-to-point}
  TEST_SOURCES ${relay_tests}
)
