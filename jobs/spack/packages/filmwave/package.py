"""A Spack recipe. It has not been tried with a real Spack; docs/cluster.md has the commands."""
try:
    from spack_repo.builtin.build_systems.cmake import CMakePackage
except ImportError:  # before Spack 1
    from spack.package import CMakePackage
from spack.package import depends_on, variant, version


class Filmwave(CMakePackage):
    """Waves on liquid films, on a moving substrate or a fixed wall."""

    # Any name that is assigned here becomes an attribute of the package, so there are no loops.
    version("3.0.0")
    variant("python", default=True, description="Plots, and the Python package")
    variant("int64", default=False, description="Grids of more than 2.1e9 cells")

    depends_on("c", type="build")
    depends_on("cmake@3.20:", type="build")
    depends_on("pkgconfig", type="build")
    depends_on("mpi")
    depends_on("petsc@3.18:+mpi~complex")
    depends_on("petsc+int64", when="+int64")
    depends_on("parallel-netcdf@1.12:")
    depends_on("netcdf-c")
    depends_on("lapack")
    depends_on("fftw")
    depends_on("muparser")
    depends_on("udunits")
    depends_on("jansson")
    depends_on("iconv")
    depends_on("python@3.9:", type="run", when="+python")
    depends_on("py-numpy", type="run", when="+python")
    depends_on("py-netcdf4", type="run", when="+python")
    depends_on("py-xarray", type="run", when="+python")
    depends_on("py-matplotlib", type="run", when="+python")

    def cmake_args(self) -> "list[str]":
        return [self.define("FILMWAVE_TESTS", False)]
