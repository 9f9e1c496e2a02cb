"""Prints the time of a control loop on 400 cells, over that of plain stepping. The loop sets an
array of gas, advances 0.1 and reads the probes."""
import sys
import time

import numpy as np

import filmwave

CASE = {"film.configuration": "falling", "film.model": sys.argv[1], "film.delta": 6,
        "film.epsilon": 0.2, "grid.length_x": 100, "grid.cells_x": 400, "inlet.noise": 0.003,
        "inlet.noise_frequency": 0.3, "output.probes": np.linspace(20, 70, 10), "time.end": 500}

with filmwave.Solver(overrides=CASE) as film:
    actions = 0.01 * np.random.default_rng(0).normal(size=(5000, 1)) * np.exp(-(film.x - 50) ** 2)
    start = time.perf_counter()
    film.advance(0.1 * len(actions))
    plain = time.perf_counter() - start
    film.reset()
    start, sensed = time.perf_counter(), []
    for count, action in enumerate(actions, 1):
        film.set_gas(**{sys.argv[2]: action})
        film.advance(0.1 * count)
        sensed.append(film.probes)
    print((time.perf_counter() - start) / plain)
