"""The paper's minmod-blended scheme as plain whole-array NumPy: the baseline for speed.

    numpy_baseline.py time STEPS      seconds per step on the paper's 3-D grid
    numpy_baseline.py agree RESULT    the largest difference from a filmwave result of CASE below

It solves the paper's 3-D case: a moving substrate, no surface tension, the published low flux.
"""
import ctypes
import sys
import time
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
State = tuple[Array, Array, Array]

# CASE is jobs/cases/moving-3d.ini with scheme.name=blended scheme.low_flux=published and
# time.step=0.3*grid.length_x/grid.cells_x.
ALPHA, DELTA, H0, FREQUENCY, LENGTH, WIDTH = -1.0, 76.0, 0.2, 0.05, 160.0, 3.0
Q0 = H0**3 / 3 + ALPHA * H0


def along_x(h: Array, qx: Array, qz: Array) -> State:
    rate = qx - ALPHA * h
    drift = ALPHA + 1.2 * rate / h
    return qx, ALPHA * qx + drift * rate, drift * qz


def along_z(h: Array, qx: Array, qz: Array) -> State:
    speed = 1.2 * qz / h
    return qz, ALPHA * qz + speed * (qx - ALPHA * h), speed * qz


def minmod(h: Array, drift: Array) -> Array:
    """For the faces along the first axis; h reaches one cell further on each side than drift."""
    jumps = h[1:] - h[:-1]
    before, here, after = jumps[:-2], jumps[1:-1], jumps[2:]
    side = drift[:-1] + drift[1:]
    tiny = np.finfo(h.dtype).tiny
    ratio: Array = (before + after + np.sign(side) * (before - after)) / (2 * here + tiny)
    np.clip(ratio, 0, 1, out=ratio)
    return ratio


@dataclass
class Film:
    """Fields are (z, x), with two ghost cells all round."""

    state: State
    dx: float
    dz: float
    shape: Array
    t: float = 0

    @classmethod
    def flat(cls, nx: int, nz: int, precision: type = np.float64) -> "Film":
        flat: list[Array] = [np.full((nz + 4, nx + 4), value, precision) for value in (H0, Q0, 0.0)]
        h, qx, qz = flat
        z = (np.arange(nz) + 0.5) * WIDTH / nz
        bell = np.exp(-((z - WIDTH / 2) / 0.4) ** 2 / 2) / (0.4 * np.sqrt(2 * np.pi))
        return cls((h, qx, qz), LENGTH / nx, WIDTH / nz, np.sin(2 * np.pi * z) * bell)

    def fill_ghosts(self) -> None:
        signal = 0.2 * self.shape[:, None] * np.sin(2 * np.pi * FREQUENCY * self.t)
        self.state[1][2:-2, -2:] = Q0 * (1 + signal)
        for field in self.state:
            field[:, :2] = field[:, 2:3]
            field[:2], field[-2:] = field[-4:-2], field[2:4]

    def outflow(self, dt: float, in_x: bool) -> list[Array]:
        wide = [u[2:-2].T if in_x else u[:, 2:-2] for u in self.state]
        h, qx, qz = cells = [u[1:-1] for u in wide]
        flux_of, spacing = (along_x, self.dx) if in_x else (along_z, self.dz)
        flux = flux_of(h, qx, qz)
        mid = [0.5 * (u[:-1] + u[1:]) - 0.5 * dt / spacing * (f[1:] - f[:-1])
               for u, f in zip(cells, flux)]
        phi = minmod(wide[0], 1.2 * qx / h - 0.2 * ALPHA if in_x else qz / h)
        changes = []
        for u, f, m, high in zip(cells, flux, mid, flux_of(*mid)):
            low = f[1:] + dt / self.dx * (m - u[1:])
            face = high - low
            face *= phi
            face += low
            change = face[1:] - face[:-1]
            change *= dt / spacing
            changes.append(change.T if in_x else change)
        return changes

    def step(self, dt: float) -> None:
        self.fill_ghosts()
        h, qx, qz = cells = [u[2:-2, 2:-2] for u in self.state]
        friction = 3 * dt / DELTA / (h * h)
        outflows = zip(self.outflow(dt, True), self.outflow(dt, False))
        qx += dt / DELTA * h - friction * (qx - ALPHA * h)
        qz -= friction * qz
        for u, (through_x, through_z) in zip(cells, outflows):
            u -= through_x
            u -= through_z
        self.t += dt


def keep_freed_memory() -> None:
    """Or glibc hands each temporary back to the system, and page faults take most of the time."""
    trim_threshold, mmap_max = -1, -4
    libc = ctypes.CDLL(None)
    libc.mallopt(trim_threshold, 2**31 - 1)
    libc.mallopt(mmap_max, 0)


def seconds_per_step(steps: int) -> float:
    keep_freed_memory()
    film, times = Film.flat(2904, 300, np.float32), []  # as the paper's own code
    for _ in range(steps):
        start = time.perf_counter()
        film.step(0.3 * film.dx)
        times.append(time.perf_counter() - start)
    return float(np.median(times))


def difference_from(path: str) -> float:
    import netCDF4

    with netCDF4.Dataset(path) as result:
        theirs = [np.asarray(result[name][-1]) for name in ("h", "qx", "qz")]
        steps = int(result.steps)
    film = Film.flat(theirs[0].shape[1], theirs[0].shape[0])
    for _ in range(steps):
        film.step(0.3 * film.dx)
    return max(float(abs(u[2:-2, 2:-2] - v).max()) for u, v in zip(film.state, theirs))


if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in ("time", "agree"):
        sys.exit(__doc__)
    mode, argument = sys.argv[1:]
    print(f"{seconds_per_step(int(argument)) if mode == 'time' else difference_from(argument):.6g}")
