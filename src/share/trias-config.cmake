# find_package(trias) provides TRIAS_EXECUTABLE and trias_add_image(), which trias(1) describes.

find_program(TRIAS_EXECUTABLE trias HINTS "${CMAKE_CURRENT_LIST_DIR}/../../../bin" REQUIRED)

# Makefile generators read a DEPFILE from this version on, and the function keeps its policies.
cmake_policy(PUSH)
cmake_policy(VERSION 3.20)

function(trias_add_image name)
  set(file_keys OUTPUT LISTING MAP SYMBOLS DEBUG_INFO)
  set(choice_keys FORMAT CPU SYNTAX DIALECT)
  cmake_parse_arguments(PARSE_ARGV 1 arg "LINK" "${file_keys};${choice_keys}"
    "SOURCES;SECTIONS;DEFINES;INCLUDE_DIRECTORIES;OPTIONS")
  list(APPEND arg_SOURCES ${arg_UNPARSED_ARGUMENTS})
  if(NOT arg_SOURCES)
    message(FATAL_ERROR "trias_add_image(${name}) has no SOURCES")
  endif()
  if(NOT arg_OUTPUT)
    set(arg_OUTPUT "${name}.bin")
    if(arg_FORMAT AND NOT arg_FORMAT STREQUAL "msx")
      set(arg_OUTPUT "${name}.${arg_FORMAT}")
    endif()
  endif()

  set(options ${arg_OPTIONS})
  set(outputs "")
  set(output_folders "")
  set(sources "")
  foreach(key IN LISTS file_keys choice_keys)
    if(NOT DEFINED arg_${key})
      continue()
    endif()
    set(value "${arg_${key}}")
    if(key IN_LIST file_keys)
      cmake_path(ABSOLUTE_PATH value BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
      cmake_path(GET value PARENT_PATH folder)
      list(APPEND outputs "${value}")
      list(APPEND output_folders "${folder}")
    endif()
    string(TOLOWER "${key}" option)
    string(REPLACE "_" "-" option "${option}")
    list(APPEND options "--${option}" "${value}")
  endforeach()
  if(arg_LINK)
    list(APPEND options --link)
  endif()
  foreach(placement IN LISTS arg_SECTIONS)
    list(APPEND options --section "${placement}")
  endforeach()
  foreach(definition IN LISTS arg_DEFINES)
    list(APPEND options -D "${definition}")
  endforeach()
  # A run by hand looks in the source folder last. This run is in the build folder, so that the
  # files that a source names are written there, and generated includes are found.
  foreach(folder IN LISTS arg_INCLUDE_DIRECTORIES CMAKE_CURRENT_SOURCE_DIR)
    cmake_path(ABSOLUTE_PATH folder)
    list(APPEND options -I "${folder}")
  endforeach()
  foreach(source IN LISTS arg_SOURCES)
    cmake_path(ABSOLUTE_PATH source)
    list(APPEND sources "${source}")
  endforeach()

  set(depfile "${CMAKE_CURRENT_BINARY_DIR}/${name}.d")
  # Makefile generators add each depfile to what they have kept of the earlier ones. A file that is
  # gone would stay there, and be out of date for ever.
  set(kept_depfiles "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${name}.dir/compiler_depend.internal")
  add_custom_command(
    OUTPUT ${outputs}
    COMMAND "${CMAKE_COMMAND}" -E make_directory ${output_folders}
    COMMAND "${TRIAS_EXECUTABLE}" ${options} --depfile "${depfile}" ${sources}
    COMMAND "${CMAKE_COMMAND}" -E rm -f "${kept_depfiles}"
    DEPENDS ${sources}
    DEPFILE "${depfile}"
    COMMENT "Assembling ${arg_OUTPUT}"
    VERBATIM)
  add_custom_target(${name} ALL DEPENDS ${outputs})
endfunction()

cmake_policy(POP)
