# What `cmake --install` and CPack deliver. The result can be moved to another prefix.
include(CMakePackageConfigHelpers)

set(generated ${PROJECT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated})
if(NOT CMAKE_CROSSCOMPILING) # the program writes these itself
  add_custom_command(
    OUTPUT ${generated}/filmwave.1 ${generated}/filmwave
    COMMAND ${CMAKE_COMMAND} -E env ASAN_OPTIONS=detect_leaks=0 $<TARGET_FILE:filmwave> --manual-page > filmwave.1
    COMMAND ${CMAKE_COMMAND} -E env ASAN_OPTIONS=detect_leaks=0 $<TARGET_FILE:filmwave> --bash-completion > filmwave
    WORKING_DIRECTORY ${generated} DEPENDS filmwave)
  add_custom_target(manual ALL DEPENDS ${generated}/filmwave.1 ${generated}/filmwave)
  install(FILES ${generated}/filmwave.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${generated}/filmwave DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()

file(RELATIVE_PATH include_from_lib ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set(mpi_module ompi-c)
if(MPI_C_LIBRARIES MATCHES "mpich" OR EXISTS "${MPI_C_HEADER_DIR}/mpio.h")
  set(mpi_module mpich)
endif()
configure_file(src/cmake/filmwave.pc.in ${generated}/filmwave.pc @ONLY)
write_basic_package_version_file(${generated}/filmwave-config-version.cmake COMPATIBILITY AnyNewerVersion)

# Libraries from modules are found again without them.
set_target_properties(filmwave filmwave_shared PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
if(FILMWAVE_WHEEL) # pip puts the program and the library inside the package
  set_target_properties(filmwave_shared PROPERTIES NO_SONAME ON)
  set_property(TARGET filmwave_shared PROPERTY VERSION)
  set_property(TARGET filmwave_shared PROPERTY SOVERSION)
  install(TARGETS filmwave filmwave_shared DESTINATION filmwave/native)
  install(DIRECTORY jobs/scaling jobs/slurm DESTINATION filmwave/native/jobs USE_SOURCE_PERMISSIONS)
  return()
endif()
install(DIRECTORY io/python/filmwave io/plot/filmwave_plot DESTINATION ${python_folder}
        PATTERN __pycache__ EXCLUDE)
install(TARGETS filmwave)
install(TARGETS filmwave_shared EXPORT targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/filmwave TYPE INCLUDE)
install(EXPORT targets NAMESPACE filmwave:: FILE filmwave-targets.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/filmwave)
install(FILES src/cmake/filmwave-config.cmake ${generated}/filmwave-config-version.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/filmwave)
install(FILES ${generated}/filmwave.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(DIRECTORY io/plot jobs/cases jobs/campaigns jobs/example jobs/scaling jobs/slurm
        DESTINATION ${CMAKE_INSTALL_DATADIR}/filmwave USE_SOURCE_PERMISSIONS
        PATTERN __pycache__ EXCLUDE)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "filmwave maintainers")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, libudunits2-data")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-xarray, python3-matplotlib, python3-netcdf4, libopenmpi-dev")
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME filmwave-${PROJECT_VERSION})
string(REGEX REPLACE "[][+.*()^$?|]" "." source_pattern ${PROJECT_SOURCE_DIR})
set(CPACK_SOURCE_IGNORE_FILES "^${source_pattern}/(build[^/]*|results|[.]git|[.]environment)/" "/__pycache__/"
    "/[.][a-z]*_cache/" "^${source_pattern}/[^/]*[.](nc|png|checkpoint)$")
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
