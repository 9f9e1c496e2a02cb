"""The velocities inside the film, and what becomes of an impulse."""
import numpy as np
import pytest
from driver import call, plot, read, refusal, report

SHEAR_X = "0.4+0.2*cos(pi*x/10)*cos(pi*z/8)"
SHEARED = ["film.model=weighted", "film.delta=8", "film.epsilon=0.2", "film.h0=0.7",
           "boundary.x=periodic", "grid.length_x=20", "grid.cells_x=80", "grid.length_z=16",
           "grid.cells_z=32", f"gas.shear_x={SHEAR_X}", "gas.shear_z=0.3*sin(pi*z/8)",
           "initial.h=h0*(1+0.2*sin(pi*x/10+cos(pi*z/8)))", "time.end=2.02", "output.from=1.97",
           "output.every=0.02", "output.file=a.nc"]


def test_the_flow_conserves_mass_and_meets_the_wall_and_the_surface():
    call("run", *SHEARED)
    film, cuts = read("a.nc"), []
    for row in (8, 9, 10):
        call("velocity", "a.nc", "--time", 2, "--z", film["z"][row], "--levels", 201, "--output",
             "v.nc")
        cuts.append(read("v.nc"))
    u, v, w, y = (cuts[1][name] for name in "uvwy")
    x, z, h = film["x"], film["z"][9], film["h"][1]

    def slope(values, axis, length):
        k = 2j * np.pi * np.fft.fftfreq(values.shape[axis], length / values.shape[axis])
        return np.fft.ifft(np.fft.fft(values, axis=axis).swapaxes(axis, -1) * k).real.swapaxes(
            axis, -1)

    h_x, h_z = slope(h, 1, 20)[9], slope(h, 0, 16)[9]
    h_t = np.gradient(film["h"], 0.02, axis=0)[1, 9]
    assert (u[0] == -1).all() and not v[0].any() and not w[0].any()
    np.testing.assert_allclose(v[-1], h_t + u[-1] * h_x + w[-1] * h_z, atol=2e-3 * abs(v).max())
    u_y, v_y, w_y = (np.gradient(each, axis=0, edge_order=2) / y[1] for each in (u, v, w))
    np.testing.assert_allclose(u_y[-1], 0.4 + 0.2 * np.cos(np.pi * x / 10) * np.cos(np.pi * z / 8))
    np.testing.assert_allclose(w_y[-1], 0.3 * np.sin(np.pi * z / 8))
    np.testing.assert_allclose((u[1:] + u[:-1]).sum(0) * y[1] / 2, film["qx"][1, 9], rtol=1e-4)
    u_x = slope(u, 1, 20) - y / h[9] * h_x * u_y
    w_z = (cuts[2]["w"] - cuts[0]["w"]) / (2 * 0.5) - y / h[9] * h_z * w_y
    assert abs(u_x + v_y + w_z).max() < 0.03 * abs(v_y).max() < 0.2 * abs(w_z).max()


def test_in_the_waves_frame_the_surface_is_a_streamline():
    call("run", "film.configuration=falling", "film.model=weighted", "fluid.name=water",
         "film.flow_rate=8e-6m2/s", "boundary.x=periodic", "grid.length_x=12mm", "time.end=3s",
         "initial.h=1+0.2*sin(2*pi*x/grid.length_x)", "output.from=2.9975s", "output.every=2ms",
         "output.units=si", "output.file=a.nc")
    found = report("velocity", "a.nc", "--frame", "wave", "--levels", 11, "--output", "v.csv")
    film = read("a.nc")
    first, last = np.fft.rfft(film["h"][[0, -1], 0])[:, 1]
    assert found["frame_speed_si"] == pytest.approx(
        np.angle(first / last) / (2 * np.pi) * 0.012 / np.ptp(film["time"]), rel=1e-3)
    x, y, u, v, _, stream = np.loadtxt("v.csv", delimiter=",", skiprows=1)[10::11].T
    np.testing.assert_allclose(y, film["h"][-1, 0], rtol=1e-8)
    np.testing.assert_allclose(stream, stream.mean(), rtol=1e-3)
    np.testing.assert_allclose(v, u * np.gradient(y, x, edge_order=2), atol=0.03 * abs(v).max())
    for kind in ("streamlines", "velocity"):
        assert plot("a.nc", "--kind", kind, "--frame", "wave", "--si")["kind"] == kind
    assert "--frame" in refusal("velocity", "a.nc", "--frame", "boat")
    assert "--time" in refusal("velocity", "a.nc", "--time", "4s")


def test_velocities_need_the_flow_rates():
    call("run", *SHEARED, "output.fields=h")
    assert "output.fields" in refusal("velocity", "a.nc")


NEAR_THRESHOLD = ["film.h0=1", "film.delta=17.34", "film.epsilon=0.578"]
ABSOLUTE = ["film.h0=1", "film.delta=12.61", "film.epsilon=0.42034"]


@pytest.mark.parametrize("film", [
    [*ABSOLUTE, "film.model=weighted"], [*NEAR_THRESHOLD, "film.model=weighted"], NEAR_THRESHOLD,
    ["film.configuration=falling", "film.model=weighted", "film.delta=2", "film.epsilon=0.4",
     "film.angle=165"]], ids=["absolute", "convective", "integral", "hanging"])
def test_an_impulse_in_a_run_spreads_and_grows_as_the_theory_says(film):
    found = report("stability", *film)
    end = 14 / found["growth_fastest"]
    call("run", *film, "boundary.x=periodic", f"grid.length_x={6 * end}", "grid.spacing_x=0.15",
         f"initial.h=1+1e-7*exp(-(x-{3 * end})^2)", f"time.end={end}", f"output.every={end / 64}",
         "grid.frame=fixed", "output.file=a.nc")
    result = read("a.nc")
    x, t, h = result["x"] - 3 * end, result["time"], result["h"][:, 0] - 1
    envelope = np.hypot(h, np.gradient(h, x, axis=1) / found["k_fastest"])

    def growth_along(speed):
        sizes = [np.interp(speed * time, x, row) * time**0.5 for time, row in zip(t, envelope)]
        return np.polyfit(t[32:], np.log(sizes[32:]), 1)[0]

    close = 0.06 * found["growth_fastest"]
    assert growth_along(0) == pytest.approx(found["absolute_growth"], abs=close)
    assert [growth_along(speed) for speed in found["front_speeds"]] == pytest.approx([0, 0],
                                                                                     abs=close)
    assert found["absolute"] == (np.prod(found["front_speeds"]) < 0)


@pytest.mark.parametrize("film, absolute, disagrees", [
    ([*ABSOLUTE, "film.model=weighted"], True, False), (NEAR_THRESHOLD, True, True),
    ([*NEAR_THRESHOLD, "film.model=weighted"], False, False)])
def test_check_and_run_warn_of_a_film_that_oscillates_by_itself(film, absolute, disagrees):
    for command in (["check", "--cell-rate", "1e7"], ["run", "--overwrite"]):
        said = call(*command, *film, "grid.length_x=30", "time.end=1").stderr
        assert ("absolutely unstable" in said) == absolute
        assert ("disagree on absolute" in said) == disagrees


def test_the_map_of_absolute_instability_is_of_the_cases_liquid():
    call("stability", *ABSOLUTE, "film.model=weighted", "--delta-max", 40, "--output", "map.nc")
    found = read("map.nc")
    at_1 = found["absolute_growth"][:, np.searchsorted(found["film_h0"], 0.999)]
    assert found["film_delta"][at_1 > 0].max() == pytest.approx(20, rel=0.15)
    assert plot("map.nc", "--kind", "absolute")["kind"] == "absolute"
