"""The time to a given error on a long strip, against release 2.

    long_strip.py CASE NEW OLD    CASE is 1 to 4 or jet; NEW and OLD are the two programs

The new program takes its automatic cells, and release 2 the coarsest of a ladder that meets the
tolerance. Both are judged by the new program in the fixed frame, on finer cells. It prints JSON.
"""
import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from typing import Any, Callable

import netCDF4
import numpy as np
from fourier_baseline import Array

Film = dict[str, Array]


@dataclass(frozen=True)
class Case:
    words: str
    error: Callable[[Film, Film], float]
    tolerance: float


def error_near_far_end(film: Film, right: Film) -> float:
    """The largest in h, over the waves' amplitude there."""
    there = abs(film["x"] / right["x"][-1] - 0.1) < 0.05
    smooth = right["h"][abs(right["x"] / right["x"][-1] - 0.1) < 0.05]
    place = np.interp(film["x"][there], right["x"], np.arange(len(right["x"])))
    nearest = np.rint(place).astype(int)
    quartics = np.polyfit(np.arange(-2, 3), right["h"][nearest + np.arange(-2, 3)[:, None]], 4)
    return float(abs(film["h"][there] - np.polyval(quartics, place - nearest)).max()
                 / (np.ptp(smooth) / 2))


def error_of_ripple(film: Film, right: Film) -> float:
    """2.9 m above the jet."""
    found, expected = (np.interp(0.1, f["x"], f["h_max"] - f["h_min"]) for f in (film, right))
    return float(abs(found / expected - 1))


def waves(delta: float, h0: float, amplitude: float, frequency: float, length: float) -> Case:
    return Case(f"film.delta={delta} film.h0={h0} inlet.amplitude={amplitude} "
                f"inlet.frequency={frequency} inlet.perturb=thickness grid.length_x={length} "
                f"time.end={1.1 * length:.0f}", error_near_far_end, 0.015)


CASES = {
    "1": waves(262, 0.05, 0.1, 0.0233, 3220), "2": waves(153, 0.1, 0.05, 0.05, 2560),
    "3": waves(76, 0.2, 0.03, 0.05, 2560), "4": waves(76, 0.2, 0.2, 0.05, 2560),
    "jet": Case("film.model=weighted film.speed=120m/min fluid.name=zinc jet.nozzle_pressure=25kPa "
                "jet.slot=1.2mm jet.standoff=18+0.1*sin(2*pi*f*t)mm constants.f=100Hz "
                "jet.profile=far jet.position=3m time.end=1.8s output.statistics_from=1.78s "
                "output.units=si", error_of_ripple, 0.02)}


def solve(program: str, case: Case, *more: str) -> tuple[Film, dict[str, Any]]:
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run([program, "run", "--json", *case.words.split(), *more,
                               "checkpoint.every=never", "output.precision=double",
                               f"output.file={folder}/a.nc"], capture_output=True, check=True)
        with netCDF4.Dataset(f"{folder}/a.nc") as result:
            film = {name: np.array(result[name][-1]).ravel() for name in ("h", "h_min", "h_max")
                    if name in result.variables}
            return {**film, "x": np.array(result["x"][:])}, json.loads(done.stdout)


def coarsest_good(program: str, case: Case, right: Film) -> tuple[str, float]:
    """Two rungs in a row must be good, since one may be so by luck."""
    before = "", np.inf
    for rung in range(-10, 12):
        cells = f"grid.refine_x={1.1**rung:.3f}"
        error = case.error(solve(program, case, cells)[0], right)
        if max(error, before[1]) < case.tolerance:
            return before
        before = cells, error
    raise SystemExit("release 2 did not reach the tolerance")


def main(name: str, new: str, old: str) -> None:
    case = CASES[name]
    right = solve(new, case, "grid.frame=fixed", "grid.refine_x=1.5")[0]
    film, report = solve(new, case)
    error = case.error(film, right)
    cells, old_error = coarsest_good(old, case, right)
    seconds = np.array([[run[1]["stepping_seconds"]
                         for run in (solve(new, case), solve(old, case, cells))] for _ in range(3)])
    ratio = np.median(seconds[:, 1] / seconds[:, 0])
    print(json.dumps({
        "against_release_2": ratio if error < case.tolerance else 0,
        "filmwave": {"error": error, "cell_steps": report["cell_steps"],
                     "seconds": np.median(seconds[:, 0])},
        "release 2": {"error": old_error, "cells": cells, "seconds": np.median(seconds[:, 1])}},
        indent=2))


if __name__ == "__main__":
    main(*sys.argv[1:])
