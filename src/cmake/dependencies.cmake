# Finds the libraries, from packages or from a cluster's modules. Sets filmwave_dependencies.
function(filmwave_missing name)
  message(SEND_ERROR "${name} is missing. Load its module, set ${name}_ROOT to its prefix, or let "
                     "jobs/quickstart install it.")
endfunction()

find_package(MPI COMPONENTS C)
if(NOT MPI_FOUND)
  filmwave_missing(MPI)
endif()
find_package(PkgConfig)

# Modules often set only PETSC_DIR.
if(DEFINED ENV{PETSC_DIR})
  list(APPEND CMAKE_PREFIX_PATH "$ENV{PETSC_DIR}/$ENV{PETSC_ARCH}" "$ENV{PETSC_DIR}")
endif()

find_package(LAPACK)
if(NOT LAPACK_FOUND)
  filmwave_missing(LAPACK)
endif()
find_package(Iconv REQUIRED)
set(filmwave_dependencies LAPACK::LAPACK Iconv::Iconv m)

# Under NAME_ROOT or NAME_DIR, as modules set them; through pkg-config; or by header and library name.
function(filmwave_require name module header library)
  string(TOUPPER ${name} upper)
  set(roots ${${name}_ROOT} $ENV{${name}_ROOT} $ENV{${upper}_ROOT} $ENV{${upper}_DIR} $ENV{EBROOT${upper}})
  list(PREPEND CMAKE_PREFIX_PATH ${roots})
  if(PKG_CONFIG_FOUND)
    pkg_check_modules(${name} QUIET ${module})
  endif()
  find_path(${name}_HEADERS ${header} HINTS ${${name}_INCLUDE_DIRS} PATH_SUFFIXES udunits2)
  find_library(${name}_LIBRARY NAMES ${${name}_LIBRARIES} ${library} NAMES_PER_DIR
               HINTS ${${name}_LIBRARY_DIRS})
  if(NOT ${name}_HEADERS OR NOT ${name}_LIBRARY)
    filmwave_missing(${name})
    return()
  endif()
add_library(dependency::${name} UNKNOWN IMPORTED GLOBAL)
  set_target_properties(dependency::${name} PROPERTIES IMPORTED_LOCATION ${${name}_LIBRARY})
  target_include_directories(dependency::${name} INTERFACE ${${name}_HEADERS} ${${name}_INCLUDE_DIRS})
  set(filmwave_dependencies dependency::${name} ${filmwave_dependencies} PARENT_SCOPE)
endfunction()

find_package(Threads REQUIRED)
list(APPEND filmwave_dependencies Threads::Threads)
filmwave_require(PETSc PETSc petscdmda.h petsc)
filmwave_require(PnetCDF pnetcdf pnetcdf.h pnetcdf)
filmwave_require(netCDF netcdf netcdf.h netcdf)
filmwave_require(muparser muparser muParserDLL.h muparser)
filmwave_require(UDUNITS udunits udunits2.h udunits2)
filmwave_require(FFTW fftw3 fftw3.h fftw3)
filmwave_require(Jansson jansson jansson.h jansson)
