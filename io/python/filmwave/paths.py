"""Where the compiled parts are: inside a wheel, in a build folder, or in an installation."""
import os
import sys
from pathlib import Path

from .errors import IOFailure

HERE = Path(os.path.abspath(__file__)).parent  # not through links: a build folder has one to here
PREFIX = (HERE / "../../../..").resolve()
FOLDERS = [HERE / "native", HERE.parent.parent, HERE.parent.parent.parent / "build", PREFIX / "bin",
           *PREFIX.glob("lib*"), *PREFIX.glob("lib/*-linux-*")]


def find(name: str, variable: str) -> str:
    found = [os.environ.get(variable), *(str(f / name) for f in FOLDERS if (f / name).is_file())]
    for path in filter(None, found):
        return path
    raise IOFailure(f"{name} is missing; build or install filmwave, or point {variable} at it")


def become_program() -> None:
    os.environ.setdefault("FILMWAVE_PYTHON", sys.executable)
    os.execv(find("filmwave", "FILMWAVE_PROGRAM"), ["filmwave", *sys.argv[1:]])
