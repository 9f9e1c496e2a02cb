"""The time to an error of 1 % on a periodic piece of strip, against Fourier modes in its frame.

    strip_piece.py PROGRAM

filmwave takes its automatic cells, and the Fourier solver its cheapest modes and steps. Both are
timed on a box of many periods. It prints JSON.
"""
import json
import subprocess
import sys
import tempfile

import netCDF4
import numpy as np
from fourier_baseline import Array, Film
from work_precision import TOLERANCE, Case, Fourier, Trial, attempt, first_good, resampling

# The wall moves a whole number of periods, so the two frames meet again at the end.
PIECE = Case(Film(76, 0.24, 20, 10, h0=0.2), 400, "0.2*(1+0.1*cos(2*pi*x/20)*cos(2*pi*z/10))",
             ((16, 32), 2000), (), (12, 12))


def solve(program: str) -> tuple[Array, float]:
    film, box = PIECE.film, PIECE.box
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run([program, "run", "--json", *(
            f"film.model=weighted film.delta={film.delta} film.epsilon={film.epsilon} "
            f"film.h0={film.h0} boundary.x=periodic initial.h={PIECE.start} time.end={PIECE.end} "
            f"grid.length_x={film.length * box[1]} grid.length_z={film.width * box[0]} "
            "grid.cells_z=automatic checkpoint.every=never output.precision=double "
            f"output.file={folder}/a.nc").split()], capture_output=True, check=True)
        with netCDF4.Dataset(f"{folder}/a.nc") as result:
            return np.array(result["h"][-1]), json.loads(done.stdout)["stepping_seconds"]


def cheapest_modes(fourier: Fourier, right: Array) -> Trial:
    tried: list[Trial] = []
    for shape in ((6, 10), (6, 12), (8, 10), (8, 12), (8, 16)):
        first_good(lambda steps: attempt(fourier, right, shape, steps),
                   (round(3 * 1.25**k) for k in range(20)), tried)
    return min((t for t in tried if t.error < TOLERANCE), key=lambda t: t.work)


def main(program: str) -> None:
    fourier = Fourier(PIECE)
    right = fourier.solve(*PIECE.reference, (1, 1))[0]
    h, box = solve(program)[0], np.tile(right, PIECE.box)
    expected = resampling(h.shape[0], box.shape[0]) @ box @ resampling(h.shape[1], box.shape[1]).T
    error = abs(h - expected).max() / (np.ptp(right) / 2)
    modes = cheapest_modes(fourier, right)
    seconds = np.array([[solve(program)[1], fourier.solve(modes.shape, modes.steps, PIECE.box)[2]]
                        for _ in range(3)]) / np.prod(PIECE.box)
    print(json.dumps({
        "against_fourier": np.median(seconds[:, 1] / seconds[:, 0]) if error < TOLERANCE else 0,
        "filmwave": {"cells": list(np.divide(h.shape, PIECE.box)), "error": error,
                     "seconds": np.median(seconds[:, 0])},
        "Fourier modes": {"modes": modes.shape, "steps": modes.steps, "error": modes.error,
                          "seconds": np.median(seconds[:, 1])}}, indent=2))


if __name__ == "__main__":
    main(*sys.argv[1:])
