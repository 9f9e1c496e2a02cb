"""The weighted-residual model in the wall's frame, by Fourier modes and exponential steps in NumPy.

The terms that are linear on the flat film are integrated exactly, and the rest by Cox and Matthews'
fourth-order method. Nothing is dealiased, which only saves time at this accuracy.
"""
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


@dataclass(frozen=True)
class Film:
    delta: float
    epsilon: float
    length: float
    width: float
    h0: float = 1


def apply(matrices: Array, modes: Array) -> Array:
    """A small matrix for each mode; the indices of the fields come first."""
    total: Array = matrices[:, 0] * modes[0]
    for field in range(1, len(modes)):
        total += matrices[:, field] * modes[field]
    return total


class Solver:
    """The fields are h, qx and, on more than one row, qz."""

    def __init__(self, film: Film, shape: tuple[int, int], dt: float) -> None:
        self.film, self.shape, self.spanwise = film, shape, shape[0] > 1
        rows, columns = shape
        kx = 2 * np.pi * np.fft.rfftfreq(columns, film.length / columns)[None, :]
        kz = 2 * np.pi * np.fft.fftfreq(rows, film.width / rows)[:, None]
        self.xx, self.zz = -kx**2 + 0 * kz, -kz**2 + 0 * kx
        self.x = 1j * np.where(np.arange(kx.size) * 2 == columns, 0, kx) + 0 * kz
        self.z = 1j * np.where(np.arange(rows)[:, None] * 2 == rows, 0, kz) + 0 * kx
        linear = self.on_flat_film(4.5, 1, 3.5)
        self.transformed = self.on_flat_film(0, 0, 0)[1:]
        x, z, bend = self.x, self.z, self.xx + self.zz
        self.of_h = np.array([self.xx, x * bend, *self.spanwise * [self.zz, x * z, z * bend]])
        values, vectors = np.linalg.eig(np.moveaxis(linear, (0, 1), (2, 3)))
        inverse = np.linalg.inv(vectors)
        # Means round a circle avoid the cancellation at small eigenvalues.
        w = dt * values[..., None] + np.exp(2j * np.pi * (np.arange(32) + 0.5) / 32)

        def matrices(function: Array) -> Array:
            product = vectors * function.mean(-1)[..., None, :] @ inverse
            return np.ascontiguousarray(np.moveaxis(product, (2, 3), (0, 1)))

        e = np.exp(w)
        self.whole, self.half = matrices(e), matrices(np.exp(w / 2))
        self.to_half = matrices(dt * (np.exp(w / 2) - 1) / w)[:, 1:]
        self.weights = [matrices(dt * f / w**3)[:, 1:] for f in (
            e * (4 - 3 * w + w * w) - 4 - w, 2 * (2 + w + e * (w - 2)),
            e * (4 - w) - 4 - 3 * w - w * w)]

    def on_flat_film(self, along: float, across: float, mixed: float) -> Array:
        """The linear terms, with these factors for the viscous ones in the flow rates."""
        x, z, xx, zz = self.x, self.z, self.xx, self.zz
        force, viscous = 5 / 6 / self.film.delta, self.film.epsilon**2 / self.film.delta
        h, m = self.film.h0, self.film.h0**2 / 3
        matrix = np.array([
            [0 * x, -x, -z],
            [force * (3 + h * x * (xx + zz)) + 9 / 7 * m * m * x
             - viscous * m * (6 * xx + 23 / 16 * zz),
             -force / m - 17 / 7 * m * x + viscous * (along * xx + across * zz),
             -8 / 7 * m * z + mixed * viscous * x * z],
            [force * h * z * (xx + zz) - 73 / 16 * viscous * m * x * z, mixed * viscous * x * z,
             -force / m - 9 / 7 * m * x + viscous * (along * zz + across * xx)]])
        return matrix if self.spanwise else matrix[:2, :2]

    def to_modes(self, fields: Array) -> Array:
        return np.fft.rfft2(fields) if self.spanwise else np.fft.rfft(fields)

    def to_cells(self, modes: Array) -> Array:
        return np.fft.irfft2(modes, self.shape) if self.spanwise \
            else np.fft.irfft(modes, self.shape[1])

    def plane_remainder(self, u: Array) -> Array:
        force, viscous = 5 / 6 / self.film.delta, self.film.epsilon**2 / self.film.delta
        h, r, h_x, r_x, h_xx, bend = self.to_cells(
            np.concatenate([u, self.x * u, self.of_h * u[0]]))
        m = r / h
        rate = force * (h * (1 + bend) - 3 * m / h) + m * (9 / 7 * m * h_x - 17 / 7 * r_x) \
            + viscous * (h_x * (4 * m * h_x - 4.5 * r_x) / h - 6 * m * h_xx)
        return self.to_modes(rate) - apply(self.transformed, u)

    def remainder(self, u: Array) -> Array:
        """The flow rates' change, less its linear part. The mass balance, and the viscous terms in
        the flow rates alone, are linear already and are never transformed."""
        if not self.spanwise:
            return self.plane_remainder(u)
        force, viscous = 5 / 6 / self.film.delta, self.film.epsilon**2 / self.film.delta
        h, r, s, h_x, r_x, s_x, h_z, r_z, s_z, h_xx, bend_x, h_zz, h_xz, bend_z = self.to_cells(
            np.concatenate([u, self.x * u, self.z * u, self.of_h * u[0]]))
        per_h = 1 / h
        m, n = r * per_h, s * per_h
        stretching = 9 / 7 * (m * h_x + n * h_z) - 8 / 7 * (r_x + s_z)
        along = force * (h * (1 + bend_x) - 3 * m * per_h) + m * stretching \
            - 9 / 7 * (m * r_x + n * r_z) + viscous * (
                per_h * (h_x * (4 * m * h_x - 4.5 * r_x + 3.25 * n * h_z - 13 / 16 * s_z)
                         + h_z * (0.75 * m * h_z - r_z - 43 / 16 * s_x))
                - m * (6 * h_xx + 23 / 16 * h_zz) - 73 / 16 * n * h_xz)
        across = force * (h * bend_z - 3 * n * per_h) + n * stretching \
            - 9 / 7 * (m * s_x + n * s_z) + viscous * (
                per_h * (h_z * (4 * n * h_z - 4.5 * s_z + 3.25 * m * h_x - 13 / 16 * r_x)
                         + h_x * (0.75 * n * h_x - s_x - 43 / 16 * r_z))
                - n * (6 * h_zz + 23 / 16 * h_xx) - 73 / 16 * m * h_xz)
        return self.to_modes(np.array([along, across])) - apply(self.transformed, u)

    def advance(self, h: Array, steps: int) -> Array:
        """From the flow rate of a flat film of each thickness."""
        u = self.to_modes(np.array([h, h**3 / 3, 0 * h][:2 + self.spanwise]))
        for _ in range(steps):
            at_start, halfway = self.remainder(u), apply(self.half, u)
            a = halfway + apply(self.to_half, at_start)
            at_a = self.remainder(a)
            at_b = self.remainder(halfway + apply(self.to_half, at_a))
            at_c = self.remainder(apply(self.half, a) + apply(self.to_half, 2 * at_b - at_start))
            u = apply(self.whole, u) + apply(self.weights[0], at_start) \
                + apply(self.weights[1], at_a + at_b) + apply(self.weights[2], at_c)
        return self.to_cells(u[0])
