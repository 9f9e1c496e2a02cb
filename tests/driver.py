"""Runs the program as a user would, always under a time-out."""
import contextlib
import io
import json
import os
import signal
import subprocess
import sys
import textwrap
import time
from pathlib import Path

import netCDF4
import numpy as np
import pytest

ROOT = Path(__file__).resolve().parent.parent
CASES, CAMPAIGNS = ROOT / "jobs/cases", ROOT / "jobs/campaigns"
PROGRAM = os.environ.get("FILMWAVE", str(ROOT / "build/filmwave"))
SCHEMES = ["high-order", "blended", "lax-wendroff", "lax-friedrichs"]
MPIRUN = ["mpirun", "--oversubscribe", "--bind-to", "none", "--mca", "mpi_yield_when_idle", "1",
          "--mca", "odls_base_sigkill_timeout", "0"]
PATIENCE = 1800  # seconds; only a hang may reach it, never a slow machine
os.environ.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1",
                  OPENBLAS_NUM_THREADS="1", OMPI_MCA_pml="ob1", FILMWAVE_PROGRAM=PROGRAM,
                  PYTHONPATH=str(Path(PROGRAM).parent / "python"))
sys.path.insert(0, str(ROOT / "io/python"))

# A small 3-D case with all kinds of state. Its grid divides evenly among no ranks.
BUSY = """film.delta=30 film.h0=0.3 grid.length_x=20 grid.cells_x=67 grid.length_z=9 grid.cells_z=37
    inlet.frequency=0.2 inlet.amplitude=0.1 inlet.shape=cos(z) inlet.noise=0.05 time.end=6
    initial.h=h0*(1+0.1*sin(x+z)) gas.pressure=0.2*sin(x-t)*cos(z) gas.shear_z=0.02*cos(x)
    output.every=1.5 output.statistics_from=0.7 output.probes=(3.1,4.5),(10,8.99),(19.9,0.1)
    """.split()
SMALL = "film.delta=76 film.h0=0.2 grid.length_x=40 grid.cells_x=64 time.end=5".split()


def command(*words, ranks=1):
    launcher = [*MPIRUN, "-n", str(ranks)] if ranks > 1 else []
    return [*launcher, PROGRAM, *map(str, words)]


def call(*words, ranks=1, expect=0, timeout=PATIENCE, **options):
    process = start(*words, ranks=ranks, stdout=subprocess.PIPE, **options)
    stdout, stderr = process.communicate(timeout=timeout)
    assert process.returncode == expect, stderr
    return subprocess.CompletedProcess(process.args, expect, stdout, stderr)


def report(*words, **options):
    return json.loads(call(*words, "--json", **options).stdout)


def refusal(*words, expect=2, **options):
    """The message, of which there must be exactly one."""
    stderr = call(*words, expect=expect, **options).stderr
    assert stderr.count("filmwave: error:") == 1, stderr
    return stderr


def python(script, ranks=1, expect=0):
    """Runs a script that uses the package, in which CASE is BUSY. Gives what it prints."""
    case = dict(word.split("=", 1) for word in BUSY)
    Path("script.py").write_text(f"import filmwave, numpy as np, pytest\nCASE = {case!r}\n"
                                 + textwrap.dedent(script))
    done = subprocess.run([*[*MPIRUN, "-n", str(ranks)] * (ranks > 1), sys.executable, "script.py"],
                          capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == expect, done.stderr
    return done.stdout


def plot(*words):
    """As `filmwave plot`, without the seconds that starting Python takes each time."""
    from filmwave.plot.cli import main
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        assert main([*map(str, words), "--json"]) == 0
    return json.loads(printed.getvalue())


def read(path):
    with netCDF4.Dataset(path) as file:
        file.set_auto_mask(False)
        return {name: variable[:] for name, variable in file.variables.items()}


def attribute(path, name):
    with netCDF4.Dataset(path) as file:
        return file.getncattr(name)


def run(name, *words, **options):
    call("run", *words, f"output.file={name}", **options)
    return read(name)


def assert_same_bits(result, reference):
    assert result.keys() == reference.keys()
    for name, values in reference.items():
        np.testing.assert_array_equal(result[name], values, err_msg=name)


STARTED = []  # conftest.py ends those that a test leaves running


def start(*words, ranks=1, **options):
    options = {"stdout": subprocess.DEVNULL, **options}
    STARTED.append(subprocess.Popen(command(*words, ranks=ranks), stdin=subprocess.DEVNULL,
                                    stderr=subprocess.PIPE, text=True, **options))
    return STARTED[-1]


def wait_for(condition, seconds=PATIENCE):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.002)


def ranks_of(process):
    """The process ids of the ranks that a started command has."""
    if process.args[0] == PROGRAM:
        return [process.pid]
    tasks = Path(f"/proc/{process.pid}/task").iterdir()
    return sorted(int(pid) for task in tasks for pid in (task / "children").read_text().split())


def kill(process):
    """SIGKILL for all the ranks, and their launcher."""
    for pid in {*(ranks_of(process) if process.poll() is None else []), process.pid}:
        try:
            if process.returncode is None:
                os.kill(pid, signal.SIGKILL)
        except ProcessLookupError:
            pass
    process.communicate(timeout=PATIENCE)


def reference_file(name):
    folders = [os.environ.get("FILMWAVE_REFERENCE_DATA"), ROOT.parent / "shared/data"]
    for folder in filter(None, folders):
        if (Path(folder) / name).exists():
            return Path(folder) / name
    pytest.skip(f"{name} is missing; set FILMWAVE_REFERENCE_DATA")


def write_netcdf(path, axes, fields, units=None, attributes=None, **options):
    """`fields` maps a name to its dimensions and values."""
    with netCDF4.Dataset(path, "w", **options) as file:
        file.setncatts(attributes or {})
        for name, values in axes.items():
            file.createDimension(name, len(values))
        for name, (dimensions, values) in {**{n: ((n,), v) for n, v in axes.items()},
                                           **fields}.items():
            file.createVariable(name, np.asarray(values).dtype, dimensions)[:] = values
            if name in (units or {}):
                file[name].units = units[name]
