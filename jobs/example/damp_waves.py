"""Damps the waves on a falling film by feedback: the gas pushes on each crest and draws on each
trough, as a tilt of the wall would."""
import numpy as np

import filmwave

CASE = {"film.configuration": "falling", "film.model": "weighted", "film.delta": 6,
        "film.epsilon": 0.2, "boundary.x": "periodic", "grid.length_x": 24, "grid.cells_x": 128,
        "initial.h": "1 + 0.02 * sin(2*pi * 2*x / grid.length_x)", "time.end": 150}


def wave_height(gain: float) -> float:
    with filmwave.Solver(overrides=CASE) as film:
        for time in np.arange(0.1, 150, 0.1):
            film.set_gas(pressure=gain * (film.h - 1))
            film.advance(time)
        return float(np.ptp(film.h))


if __name__ == "__main__":
    for gain in (0, 4):
        print(f"gain {gain}: the waves end {wave_height(gain):.2g} high")
