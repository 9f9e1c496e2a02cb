cmake_minimum_required(VERSION 3.20)

file(STRINGS include/filmwave/library.h version_line REGEX "define FW_VERSION")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(filmwave VERSION ${version} LANGUAGES C
        DESCRIPTION "Waves on liquid films, on a moving substrate or a fixed wall")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
option(FILMWAVE_TESTS "Add the tests" ON)
option(FILMWAVE_WERROR "Treat compiler warnings in the source as errors" OFF)
option(FILMWAVE_QUICK_BUILD "Compile sooner, for slower kernels that give the same bits" OFF)
option(FILMWAVE_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

set(CMAKE_C_STANDARD 11)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
include(GNUInstallDirs)
include(src/cmake/dependencies.cmake)

add_compile_definitions(_GNU_SOURCE _FILE_OFFSET_BITS=64)
include_directories(include src .)
# No fast math, and multiply-adds fused only where the source says so: results must not depend on the
# kernel or the ranks.
add_compile_options(-ffp-contract=off -fno-math-errno -fopenmp-simd)
if(FILMWAVE_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer -g1)
  add_link_options(-fsanitize=address,undefined)
endif()
set(warnings -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
             -Wno-missing-field-initializers $<$<BOOL:${FILMWAVE_WERROR}>:-Werror>)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.c decomposition/*.c io/*.c)
list(FILTER library_sources EXCLUDE REGEX "/src/(cli/.*|kernel/simd/.*|model/entry.c)$")
add_library(objects OBJECT ${library_sources})
target_compile_options(objects PRIVATE ${warnings})
target_link_libraries(objects PUBLIC MPI::MPI_C ${filmwave_dependencies})
set(library_objects $<TARGET_OBJECTS:objects>)

file(GLOB models CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/src src/model/equations/*.h)
foreach(header IN LISTS models)
  get_filename_component(model ${header} NAME_WE)
  add_library(${model}_entry OBJECT src/model/entry.c)
  target_compile_definitions(${model}_entry PRIVATE FW_MODEL=${model} FW_MODEL_HEADER="${header}")
  target_compile_options(${model}_entry PRIVATE ${warnings})
  list(APPEND library_objects $<TARGET_OBJECTS:${model}_entry>)
endforeach()

# One source, built once per instruction set, and its high-order stage once per model too;
# src/kernel/choose.c picks at run time.
file(GLOB kernel_sources CONFIGURE_DEPENDS src/kernel/simd/*.c)
list(FILTER kernel_sources EXCLUDE REGEX "high_order[.]c$")
function(add_kernel isa lanes)
  string(REPLACE "_no_fma" "" name ${isa})
  add_library(kernel_${isa} OBJECT ${kernel_sources})
  set(parts kernel_${isa})
  foreach(header IN LISTS models)
    get_filename_component(model ${header} NAME_WE)
    add_library(${model}_${isa} OBJECT src/kernel/simd/high_order.c)
    target_compile_definitions(${model}_${isa} PRIVATE FW_MODEL=${model} FW_MODEL_HEADER="${header}")
    list(APPEND parts ${model}_${isa})
  endforeach()
  foreach(part IN LISTS parts)
    target_compile_definitions(${part} PRIVATE FW_ISA=${isa} FW_KERNEL_NAME="${name}" FW_LANES=${lanes})
    target_compile_options(${part} PRIVATE ${warnings} ${ARGN})
    if(FILMWAVE_QUICK_BUILD OR FILMWAVE_SANITIZE OR NOT isa STREQUAL name)
      target_compile_definitions(${part} PRIVATE FW_UNSPECIALISED)
    elseif(CMAKE_C_COMPILER_ID STREQUAL "GNU" AND lanes GREATER 4)
      # Interleaves a loop's chains of arithmetic, which are longer than the processor looks ahead.
      # With 16 registers, that only makes it spill.
      target_compile_options(${part} PRIVATE -fschedule-insns -fsched-pressure)
    endif()
    if(FILMWAVE_SANITIZE AND NOT isa STREQUAL "scalar")
      # These checks are slow to compile into an inlined kernel, so one build of the source has them.
      target_compile_options(${part} PRIVATE -fno-sanitize=null,alignment,pointer-overflow,object-size)
    endif()
    list(APPEND library_objects $<TARGET_OBJECTS:${part}>)
  endforeach()
  set(library_objects ${library_objects} PARENT_SCOPE)
endfunction()
set(no_vectors -fno-tree-vectorize -fno-tree-slp-vectorize)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(fma -mfma)
  add_kernel(scalar_no_fma 1 ${no_vectors})
  add_kernel(baseline_no_fma 2)
  add_kernel(avx2 4 ${fma} -mavx2)
  add_kernel(avx512 8 ${fma} -mavx512f -mavx512dq)
endif()
add_kernel(scalar 1 ${fma} ${no_vectors})
add_kernel(baseline 2 ${fma})

# The shared library exports only the public headers' functions. The program and the tests also use
# the private ones, so they link the same objects as an archive.
add_library(filmwave_shared SHARED ${library_objects})
set_target_properties(filmwave_shared PROPERTIES OUTPUT_NAME filmwave EXPORT_NAME filmwave
                      VERSION ${PROJECT_VERSION} SOVERSION 1) # programs linked to release 1 still run
target_link_libraries(filmwave_shared PUBLIC MPI::MPI_C PRIVATE ${filmwave_dependencies})
add_library(filmwave_core STATIC ${library_objects})
target_link_libraries(filmwave_core PUBLIC MPI::MPI_C ${filmwave_dependencies})

file(GLOB program_sources CONFIGURE_DEPENDS src/cli/*.c)
add_executable(filmwave ${program_sources})
target_compile_options(filmwave PRIVATE ${warnings})
target_link_libraries(filmwave PRIVATE filmwave_core)
set(python_folder lib/python3/dist-packages)
file(RELATIVE_PATH python_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_PREFIX}/${python_folder})
file(RELATIVE_PATH data_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/filmwave)
target_compile_definitions(filmwave PRIVATE FW_PYTHON_FROM_BIN="${python_from_bin}" FW_DATA_FROM_BIN="${data_from_bin}")
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/jobs ${PROJECT_BINARY_DIR}/jobs SYMBOLIC)
foreach(folder plot python)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/io/${folder} ${PROJECT_BINARY_DIR}/${folder} SYMBOLIC)
endforeach()

add_executable(stream EXCLUDE_FROM_ALL benchmarks/stream.c)
target_link_libraries(stream PRIVATE filmwave_core)

add_library(delay MODULE EXCLUDE_FROM_ALL benchmarks/delay.c)
target_link_libraries(delay PRIVATE MPI::MPI_C)

include(src/cmake/install.cmake)
if(FILMWAVE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
