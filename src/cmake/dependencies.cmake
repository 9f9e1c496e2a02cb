# Finds the libraries, from packages or from a cluster's modules. Sets filmwave_dependencies.
find_package(MPI REQUIRED COMPONENTS C)
find_package(PkgConfig REQUIRED)

# Modules often set only PETSC_DIR.
if(DEFINED ENV{PETSC_DIR})
  list(APPEND CMAKE_PREFIX_PATH "$ENV{PETSC_DIR}/$ENV{PETSC_ARCH}" "$ENV{PETSC_DIR}")
endif()

find_package(LAPACK REQUIRED)
set(filmwave_dependencies LAPACK::LAPACK m)

# Through pkg-config, or else by header and library name.
function(filmwave_require name module header library)
  pkg_check_modules(${name} QUIET ${module})
  find_path(${name}_HEADERS ${header} HINTS ${${name}_INCLUDE_DIRS} PATH_SUFFIXES udunits2)
  find_library(${name}_LIBRARY NAMES ${${name}_LIBRARIES} ${library} NAMES_PER_DIR
               HINTS ${${name}_LIBRARY_DIRS})
  if(NOT ${name}_HEADERS OR NOT ${name}_LIBRARY)
    message(FATAL_ERROR "${name} is missing. Run jobs/install-dependencies, load its module, "
                        "or add its prefix to CMAKE_PREFIX_PATH.")
  endif()
  add_library(dependency::${name} UNKNOWN IMPORTED GLOBAL)
  set_target_properties(dependency::${name} PROPERTIES IMPORTED_LOCATION ${${name}_LIBRARY})
  target_include_directories(dependency::${name} INTERFACE ${${name}_HEADERS} ${${name}_INCLUDE_DIRS})
  set(filmwave_dependencies dependency::${name} ${filmwave_dependencies} PARENT_SCOPE)
endfunction()

filmwave_require(PETSc PETSc petscdmda.h petsc)
filmwave_require(PnetCDF pnetcdf pnetcdf.h pnetcdf)
filmwave_require(netCDF netcdf netcdf.h netcdf)
filmwave_require(inih inih ini.h inih)
filmwave_require(muparser muparser muParserDLL.h muparser)
filmwave_require(UDUNITS udunits udunits2.h udunits2)
filmwave_require(FFTW fftw3 fftw3.h fftw3)
filmwave_require(Jansson jansson jansson.h jansson)
