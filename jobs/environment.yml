# All that filmwave needs to build, run, plot and be tested, without root. jobs/quickstart uses it
# where neither modules nor apt will do.
name: filmwave
channels:
  - conda-forge
  - nodefaults
dependencies:
  - c-compiler
  - cmake
  - make
  - pkg-config
  - openmpi=5
  - petsc=*=real*
  - libpnetcdf
  - libnetcdf
  - liblapack
  - fftw
  - muparser
  - udunits2
  - jansson
  - python
  - numpy
  - netcdf4
  - xarray
  - matplotlib-base
  - pytest
