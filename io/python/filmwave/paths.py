"""Where the compiled parts are: inside a wheel, in a build folder, or in an installation."""
import os
import sys
from pathlib import Path

from .errors import IOFailure

HERE = Path(os.path.abspath(__file__)).parent  # not through links: a build folder has one to here
PREFIX = (HERE / "../../../..").resolve()
FOLDERS = [HERE / "native", HERE.parent.parent, HERE.parent.parent.parent / "build", PREFIX / "bin",
           *PREFIX.glob("lib*"), *PREFIX.glob("lib/*-linux-*")]


# By these a process takes itself for a rank of a job.
LAUNCHER_VARIABLES = ("OMPI_COMM_WORLD", "OMPI_MCA_ess", "OMPI_MCA_orte", "OMPI_MCA_pmix", "PMIX_",
                      "PMI_", "PALS_RANKID", "SLURM_PROCID", "SLURM_STEP")


def find(name: str, variable: str) -> str:
    """The file that the environment variable names, or else the first that is there."""
    found = [os.environ.get(variable), *(str(f / name) for f in FOLDERS if (f / name).is_file())]
    for path in filter(None, found):
        return path
    raise IOFailure(f"{name} is missing; build or install filmwave, or point {variable} at it")


def become_program() -> None:
    """The command `filmwave` that pip installs."""
    os.environ.setdefault("FILMWAVE_PYTHON", sys.executable)
    os.execv(find("filmwave", "FILMWAVE_PROGRAM"), ["filmwave", *sys.argv[1:]])
