"""Both models in a periodic box: spectral in space, RK4 in time, and no code shared with filmwave.
"""
import numpy as np

SMOOTH = {
    "initial.h": "0.6 + 0.08*sin(x/2)*cos(z/2) + 0.04*cos(x - z/2)",
    "gas.pressure": "0.5*sin(x/2 + z/2 - t)",
    "gas.shear_x": "0.3*cos(x/2 - 2*t)*cos(z/2)",
    "gas.shear_z": "0.2*sin(z/2 + t)*sin(x/2)",
}
BOX = ["film.delta=10", "film.h0=0.6", "boundary.x=periodic", "time.end=2", "grid.length_x=4*pi",
       "grid.length_z=4*pi", *(f"{key}={formula}" for key, formula in SMOOTH.items())]
POINTS, STEPS, DELTA, END, WALL = 48, 200, 10, 2, -1
X, Z = np.meshgrid(*2 * [np.arange(POINTS) * 4 * np.pi / POINTS])
KX, KZ = np.meshgrid(*2 * [0.5j * np.fft.fftfreq(POINTS, 1 / POINTS)])


def field(key, t):
    return eval(SMOOTH[key], {"sin": np.sin, "cos": np.cos, "x": X, "z": Z, "t": t})


def derive(values, symbol):
    return np.fft.ifft2(symbol * np.fft.fft2(values)).real


def integral(h, qx, qz, p, t, eta):
    """The fluxes come from the velocity profile, by quadrature."""
    nodes, weights = np.polynomial.legendre.leggauss(3)

    def profile(q, wall, shear):
        c = 1.5 * (shear * h**2 / 2 - q + wall * h) / h**3
        y = (nodes[:, None, None] + 1) / 2 * h
        return wall + (shear - 2 * c * h) * y + c * y**2, shear - 2 * c * h

    tx, tz = field("gas.shear_x", t), field("gas.shear_z", t)
    (u, wall_x), (w, wall_z) = profile(qx, WALL, tx), profile(qz, 0, tz)
    uu, uw, ww = (np.tensordot(weights, f, 1) * h / 2 for f in (u * u, u * w, w * w))
    return (-derive(uu, KX) - derive(uw, KZ) + (h * (1 - derive(p, KX)) + tx - wall_x) / DELTA,
            -derive(uw, KX) - derive(ww, KZ) + (-h * derive(p, KZ) + tz - wall_z) / DELTA)


def weighted(h, qx, qz, p, t, eta):
    """In the wall's frame and not in conservative form, unlike the kernel."""
    def along(r, s, own, other, kx, kz, gravity):
        a, b = field(own, t), field(other, t)
        (hx, hz), (rx, rz), (sx, sz), (ax, az) = ((derive(f, kx), derive(f, kz))
                                                  for f in (h, r, s, a))
        bz = derive(b, kz)
        carried = field(own, t + 1e-20j).imag / 1e-20 + WALL * derive(a, KX)
        inertia = ((17 * r * rx + 8 * r * sz + 9 * s * rz) / (7 * h)
                   - 9 * r * (r * hx + s * hz) / (7 * h**2) + h**2 * carried / 48
                   + 19 * a * h**2 * (a * hx + b * hz) / 672
                   + h**3 * (25 * a * ax + 13 * a * bz + 12 * b * az) / 1344
                   + a * h * (19 * rx + 4 * sz) / 336 + h * r * (15 * ax + 5 * bz) / 224
                   + 5 * (a * r * hx + a * s * hz + h * s * az + b * h * rz) / 112)
        viscous = (4.5 * derive(rx, kx) + derive(rz, kz) + 3.5 * derive(sx, kz)
                   + (4 * r * hx**2 + 3.25 * s * hx * hz + 0.75 * r * hz**2) / h**2
                   - (72 * hx * rx + 13 * hx * sz + 16 * hz * rz + 43 * hz * sx
                      + 96 * r * derive(hx, kx) + 73 * s * derive(hx, kz)
                      + 23 * r * derive(hz, kz)) / (16 * h))
        force = 5 / 6 * h * (gravity - derive(p, kx)) + 1.25 * a - 2.5 * r / h**2 + eta * viscous
        return force / DELTA - inertia - WALL * derive(r, KX)

    r, h_t = qx - WALL * h, -derive(qx, KX) - derive(qz, KZ)
    return (along(r, qz, "gas.shear_x", "gas.shear_z", KX, KZ, 1) + WALL * h_t,
            along(qz, r, "gas.shear_z", "gas.shear_x", KZ, KX, 0))


def solution(model=integral, epsilon=0, angle=90):
    """h at the end, as a function of x and z."""
    zeta = epsilon / np.tan(np.radians(angle))

    def rate(state, t):
        h, qx, qz = state
        p = field("gas.pressure", t) + zeta * h - derive(h, KX**2 + KZ**2)
        return np.array([-derive(qx, KX) - derive(qz, KZ), *model(h, qx, qz, p, t, epsilon**2)])

    h, dt = field("initial.h", 0), END / STEPS
    state = np.array([h, h**3 / 3 + WALL * h, 0 * h])
    for t in dt * np.arange(STEPS):
        a = rate(state, t)
        b = rate(state + dt / 2 * a, t + dt / 2)
        c = rate(state + dt / 2 * b, t + dt / 2)
        state = state + dt / 6 * (a + 2 * b + 2 * c + rate(state + dt * c, t + dt))
    modes = np.fft.fft2(state[0]) / POINTS**2
    return lambda x, z: (np.exp(np.outer(z, KX[0])) @ modes @ np.exp(np.outer(KX[0], x))).real
