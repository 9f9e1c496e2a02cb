# shellcheck shell=bash disable=SC2034
# All that is specific to your cluster. Edit this file, or point FILMWAVE_SITE at a copy of it.

# The modules that filmwave was built with:
# module load gcc openmpi petsc parallel-netcdf netcdf-c fftw

# How to start MPI ranks in a job; (mpirun) works too. It must take "-n RANKS".
launcher=(srun --mpi=pmix)

# What `submit` passes to sbatch, such as (--account=abc123 --partition=compute).
sbatch_options=()

# The program, if it is neither in the checkout's build folder nor on PATH:
# FILMWAVE=$HOME/filmwave/bin/filmwave
