"""A Spack recipe, for `spack dev-build filmwave@3.0.0` in a checkout. It has not been run."""
from spack.package import CMakePackage, depends_on, variant, version


class Filmwave(CMakePackage):
    """Waves on liquid films, on a moving substrate or a fixed wall."""

    version("3.0.0")
    variant("python", default=True, description="Plots, and the Python package")

    depends_on("c", type="build")
    depends_on("cmake@3.20:", type="build")
    depends_on("pkgconfig", type="build")
    for name in ("mpi", "petsc@3.18:+mpi~complex", "parallel-netcdf@1.12:", "netcdf-c", "lapack",
                 "fftw", "muparser", "udunits", "jansson", "iconv"):
        depends_on(name)
    for name in ("python@3.9:", "py-numpy", "py-netcdf4", "py-xarray", "py-matplotlib"):
        depends_on(name, type="run", when="+python")

    def cmake_args(self) -> list[str]:
        return [self.define("FILMWAVE_TESTS", False)]
