"""The least stepping time that reaches an error of 1 %, for filmwave, release 2 and Fourier modes.

    work_precision.py CASE NEW OLD [PICTURE]    CASE is B or C; NEW and OLD are the two programs

The error is the largest one in h at the end, over the wave's amplitude. Each solver first finds its
cheapest grid on one period, and is then timed on a box of many. It prints JSON.
"""
import json
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from typing import Callable, Iterable, Protocol

import netCDF4
import numpy as np
from fourier_baseline import Array, Film, Solver

TOLERANCE = 0.01
Shape = tuple[int, int]


@dataclass(frozen=True)
class Case:
    film: Film
    end: float
    start: str
    reference: tuple[Shape, int]  # its modes and steps, which are right to 0.05 %
    rows: tuple[int, ...]         # per hundred columns, to try
    box: Shape                    # in periods


CASES = {
    "B": Case(Film(13, 0.29, 2 * np.pi / 0.35, 2 * np.pi / 0.35), 60,
              "1+0.1*cos(0.35*x+0.5*cos(0.35*z))", ((32, 128), 3000), (22, 26), (3, 3)),
    "C": Case(Film(1, 0.5, 60, 1), 200, "1+0.3*exp(10*(cos(2*pi*x/60)-1))", ((1, 192), 4000), (0,),
              (1, 144))}


@dataclass(frozen=True)
class Trial:
    shape: Shape
    steps: int  # 0 where the solver chooses them
    error: float
    work: float


class Method(Protocol):
    def solve(self, shape: Shape, steps: int, box: Shape) -> tuple[Array, int, float]:
        """h at the end, the steps, and their seconds."""


@dataclass
class Program:
    case: Case
    path: str

    def solve(self, shape: Shape, steps: int, box: Shape) -> tuple[Array, int, float]:
        film = self.case.film
        with tempfile.TemporaryDirectory() as folder:
            done = subprocess.run([self.path, "run", "--json", *(
                f"film.configuration=falling film.model=weighted film.delta={film.delta} "
                f"film.epsilon={film.epsilon} boundary.x=periodic initial.h={self.case.start} "
                f"grid.length_x={film.length * box[1]} grid.length_z={film.width * box[0]} "
                f"grid.cells_x={shape[1] * box[1]} grid.cells_z={shape[0] * box[0]} "
                f"time.end={self.case.end} checkpoint.every=never output.precision=double "
                f"output.file={folder}/a.nc").split()], capture_output=True, text=True)
            if done.returncode != 0:
                return np.full(shape, np.nan), 0, np.nan
            report = json.loads(done.stdout)
            with netCDF4.Dataset(f"{folder}/a.nc") as result:
                return np.array(result["h"][-1]), report["steps"], report["stepping_seconds"]


@dataclass
class Fourier:
    case: Case

    def solve(self, shape: Shape, steps: int, box: Shape) -> tuple[Array, int, float]:
        one = self.case.film
        film = replace(one, length=one.length * box[1], width=one.width * box[0])
        shape = shape[0] * box[0], shape[1] * box[1]
        x, z = np.meshgrid((np.arange(shape[1]) + 0.5) * film.length / shape[1],
                           (np.arange(shape[0]) + 0.5) * film.width / shape[0])
        h = eval(self.case.start, {"cos": np.cos, "exp": np.exp, "pi": np.pi, "x": x, "z": z})
        solver, start = Solver(film, shape, self.case.end / steps), time.perf_counter()
        with np.errstate(all="ignore"):
            return solver.advance(h, steps), steps, time.perf_counter() - start


def resampling(cells: int, given: int) -> Array:
    """From the centres of so many given cells to those of fewer, by Fourier series."""
    phases = np.outer((np.arange(cells) + 0.5) / cells - 0.5 / given,
                      np.fft.fftfreq(given, 1 / given))
    return np.real(np.matmul(np.exp(2j * np.pi * phases), np.fft.fft(np.eye(given))) / given)


def attempt(method: Method, right: Array, shape: Shape, steps: int = 0) -> Trial:
    h, taken, _ = method.solve(shape, steps, (1, 1))
    expected = resampling(shape[0], right.shape[0]) @ right @ resampling(shape[1], right.shape[1]).T
    error = float(np.abs(h - expected).max() / (np.ptp(right) / 2))
    return Trial(shape, steps, error if error < 1 else np.inf, shape[0] * shape[1] * taken)


def first_good(trial: Callable[[int], Trial], ladder: Iterable[int], tried: list[Trial]) -> None:
    """Up the ladder until two in a row are good, since one may be so by luck."""
    before = None
    for rung in ladder:
        now = trial(rung)
        if before and max(before.error, now.error) < TOLERANCE:
            tried += [before, now]
            return
        if before and before.error >= TOLERANCE:
            tried.append(before)
        before = now


def shape_for(columns: int, rows: int) -> Shape:
    return max(1, 2 * round(columns * rows / 200)), columns


def search(case: Case, method: Method, right: Array, least: int) -> list[Trial]:
    tried: list[Trial] = []
    for rows in case.rows:
        first_good(lambda n: attempt(method, right, shape_for(n, rows)),
                   (2 * round(least * 1.06**k / 2) for k in range(12)), tried)
    return tried


def search_modes(case: Case, method: Method, right: Array) -> list[Trial]:
    """Only numbers of modes whose transforms are fast."""
    tried: list[Trial] = []
    spanwise = case.rows != (0,)
    for shape in ([(18, 80), (20, 80), (20, 84), (20, 90)] if spanwise else
                  [(1, columns) for columns in (36, 40, 48, 54, 60, 64)]):
        first_good(lambda steps: attempt(method, right, shape, steps),
                   (round((850 if spanwise else 150) * 1.12**k)
                    for k in range(5 if spanwise else 14)), tried)
    return tried


def draw(path: str, name: str, lines: dict[str, list[tuple[float, float]]]) -> None:
    from matplotlib.figure import Figure
    figure = Figure((6, 4.2), layout="constrained")
    axes = figure.subplots()
    for label, points in lines.items():
        front = [(t, e) for t, e in sorted(points) if all(u >= t or f > e for u, f in points)]
        axes.loglog([t for t, _ in front], [100 * e for _, e in front], "o-", label=label)
    axes.axhline(100 * TOLERANCE, color="k", linewidth=0.6)
    axes.set(xlabel="seconds of stepping for one period", ylabel="error [%]", title=f"case {name}")
    axes.legend()
    figure.savefig(path, dpi=110)


def main(name: str, new: str, old: str, picture: str = "") -> None:
    case = CASES[name]
    methods: dict[str, Method] = {"filmwave": Program(case, new), "release 2": Program(case, old),
                                  "Fourier modes": Fourier(case)}
    right = methods["Fourier modes"].solve(*case.reference, (1, 1))[0]
    assert np.isfinite(right).all(), "the reference broke down"
    least = (110, 160) if name == "B" else (48, 110)
    trials = {"filmwave": search(case, methods["filmwave"], right, least[0]),
              "release 2": search(case, methods["release 2"], right, least[1]),
              "Fourier modes": search_modes(case, methods["Fourier modes"], right)}
    best = {label: min((t for t in tried if t.error < TOLERANCE), key=lambda t: t.work)
            for label, tried in trials.items()}
    rounds = np.array([[methods[label].solve(t.shape, t.steps, case.box)[2] / np.prod(case.box)
                        for label, t in best.items()] for _ in range(3)])
    seconds = dict(zip(best, np.median(rounds, 0)))
    print(json.dumps({
        "against_release_2": np.median(rounds[:, 1] / rounds[:, 0]),
        "against_fourier": np.median(rounds[:, 2] / rounds[:, 0]),
        **{label: {"rows": t.shape[0], "columns": t.shape[1], "steps": t.work / np.prod(t.shape),
                   "error": t.error, "seconds": seconds[label]} for label, t in best.items()}},
        indent=2))
    if picture:
        draw(picture, name, {
            label: [(t.work / best[label].work * seconds[label], t.error) for t in tried
                    if np.isfinite(t.error)] for label, tried in trials.items()})


if __name__ == "__main__":
    main(*sys.argv[1:])
