# Criterion tests the library in one process; pytest drives the program, on any ranks, as users do.
option(FILMWAVE_UNIT_TESTS "Build the Criterion tests, if it is found" ON)
if(FILMWAVE_UNIT_TESTS AND PKG_CONFIG_FOUND)
  pkg_check_modules(Criterion QUIET IMPORTED_TARGET criterion)
endif()
if(FILMWAVE_UNIT_TESTS AND Criterion_FOUND)
  file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS *.c)
  add_executable(unit-tests EXCLUDE_FROM_ALL ${unit_sources})
  target_link_libraries(unit-tests PRIVATE filmwave_core PkgConfig::Criterion)
endif()

set(environment "FILMWAVE=$<TARGET_FILE:filmwave>" PYTHONDONTWRITEBYTECODE=1)
if(FILMWAVE_SANITIZE)
  # The program is checked for leaks. The unit tests leave their memory to the end of their process.
  list(APPEND environment ASAN_OPTIONS=allocator_may_return_null=1
       LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/foreign.leaks:print_suppressions=0)
  # Checking the reference, which is no part of the product, would take longer than all unit tests.
  set_source_files_properties(reference_stage.c PROPERTIES COMPILE_OPTIONS "-fno-sanitize=all;-O2")
  set(unit_environment ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1)
endif()

foreach(source IN LISTS unit_sources)
  get_filename_component(suite ${source} NAME_WE)
  if(suite MATCHES "^test_(.*)")
    add_test(NAME unit.${CMAKE_MATCH_1} COMMAND unit-tests --jobs 1 --filter "${CMAKE_MATCH_1}/*")
    set_tests_properties(unit.${CMAKE_MATCH_1} PROPERTIES TIMEOUT 3600 ENVIRONMENT "${unit_environment}"
                         FAIL_REGULAR_EXPRESSION "Tested: 0 ")
  endif()
endforeach()

set(FILMWAVE_PYTHON python3 CACHE STRING "A Python with pytest, xarray, netCDF4 and matplotlib")
file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py jobs/test_*.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE ".*/(cli|jobs)/test_(.*)[.]py$" "\\1.\\2" name ${script})
  add_test(NAME ${name} COMMAND ${FILMWAVE_PYTHON} -m pytest -q -rs -p no:cacheprovider ${script})
  set_tests_properties(${name} PROPERTIES TIMEOUT 3600 ENVIRONMENT "${environment}"
                       SKIP_REGULAR_EXPRESSION "\n[0-9]+ skipped in ")
  if(name MATCHES "^cli")
    set_property(TEST ${name} APPEND PROPERTY ENVIRONMENT FILMWAVE_ONE_CORE=1)
  endif()
endforeach()

# The longest start first.
if(NOT FILMWAVE_SANITIZE)
  set_tests_properties(jobs.release jobs.walkthroughs jobs.scaling jobs.slurm cli.output cli.resolution
                       cli.strip PROPERTIES COST 100)
endif()

# A tour of every command, short enough to run under the sanitizers.
if(FILMWAVE_SANITIZE)
  file(STRINGS sanitized-tour tour REGEX "^[^#]")
  foreach(stop IN LISTS tour)
    string(REGEX MATCH "^([a-z_]+): (.*)" stop "${stop}")
    add_test(NAME sanitized.${CMAKE_MATCH_1} COMMAND ${FILMWAVE_PYTHON} -m pytest -q -p no:cacheprovider
             ${CMAKE_CURRENT_SOURCE_DIR}/cli/test_${CMAKE_MATCH_1}.py -k "${CMAKE_MATCH_2}")
    set_tests_properties(sanitized.${CMAKE_MATCH_1} PROPERTIES COST 100 TIMEOUT 3600
                         ENVIRONMENT "${environment};FILMWAVE_ONE_CORE=1")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS sanitized-tour)
endif()
