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
endforeach()

# The longest start first.
if(NOT FILMWAVE_SANITIZE)
  set_tests_properties(jobs.release cli.accuracy cli.ranks cli.restart PROPERTIES COST 100)
endif()

# A tour of every command, short enough to run under the sanitizers.
if(FILMWAVE_SANITIZE)
  set(tour_1 "synthetic or figure_needs or compare_maps or numpys or members_equal or stays_text or validated or bad_row or bad_headings or other_ranks or keeps_the_grid or only_the_failed or skewed_wave or one_delay")
  set(tour_2 "statistics_probes or initial_file or xarray or damaged or format_version or plant_units or round_trips or any_ranks or (past_the_cache and periodic) or lost_result or (bits_of_the_whole and 3-3-strip) or waviness_of_linear")
  foreach(part 1 2)
    add_test(NAME sanitized.${part} COMMAND ${FILMWAVE_PYTHON} -m pytest -q -p no:cacheprovider
             ${CMAKE_CURRENT_SOURCE_DIR}/cli -k "${tour_${part}}")
    set_tests_properties(sanitized.${part} PROPERTIES COST 100 TIMEOUT 3600 ENVIRONMENT "${environment}")
  endforeach()
endif()
