"""States, copies and held gas."""
import pytest
from driver import python

STRIP = {"film.delta": 76, "film.h0": 0.2, "grid.length_x": 300, "grid.cells_x": 600,
         "inlet.noise": 0.05, "inlet.frequency": 0.05, "grid.frame": "strip", "time.end": 200}
KINDS = {"noisy": "CASE", "strip": repr(STRIP), "paper": "{**CASE, 'scheme.name': 'blended'}",
         "felt": "{**CASE, 'film.model': 'weighted', 'gas.shear_x': '0.1*h'}"}


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_state_repeats_its_future_here_in_a_copy_and_in_another_process(ranks):
    start = f"""
        import os, pickle
        rank = os.environ.get("OMPI_COMM_WORLD_RANK", "0")
        cases = [{", ".join(KINDS.values())}]

        def future(film):
            for span in (0.37, 1.5):
                film.advance(film.time + span * (1 + 30 * (len(film.z) == 1)))
            return film.h.tobytes(), film.qx.tobytes(), film.time, film.volume, list(film.probes)
        """
    python(start + """
        kept = []
        for case in cases:
            film = filmwave.Solver(None, case)
            first = future(film)
            if "grid.frame" not in case:
                film.set_gas(shear_x=0.01 * np.sin(film.x), pressure=0.1 * np.cos(film.z)[:, None])
            state, twin, h = film.state(), film.copy(), film.h
            later = future(film)
            film.restore(state)
            assert (film.h == h).all() and film.time == state.time
            assert future(film) == later
            film.reset()
            assert film.time == 0 and future(film) == first
            film.reset(seed=3)
            seeded = future(film)
            assert seeded != first
            assert seeded == future(filmwave.Solver(None, {**case, "inlet.seed": 3}))
            kept += [(case, state, later), (case, film.state(), future(film))]
            film.close()
            assert future(twin) == later
        pickle.dump(kept, open(rank, "wb"))
        """, ranks)
    python(start + """
        for case, state, later in pickle.load(open(rank, "rb")):
            film = filmwave.Solver(None, case)
            film.restore(state)
            assert future(film) == later
        """, ranks)


def test_a_wrong_state_is_refused_and_loses_nothing():
    python("""
        from dataclasses import replace
        film = filmwave.Solver(None, CASE)
        film.advance(1)
        state, h = film.state(), film.h
        other = filmwave.Solver(None, {**CASE, "film.delta": 31}).state()
        for wrong, why in ((other, "film.delta"), (replace(state, data=state.data[:-8]), "short"),
                           (replace(state, data=state.data[:-1] + b"x"), "damaged"),
                           (replace(state, data=b""), "no state"), (h, "Solver.state")):
            with pytest.raises(filmwave.BadInput, match=why):
                film.restore(wrong)
        pytest.raises(filmwave.BadInput, film.reset, -1)
        assert film.time == 1 and (film.h == h).all()
        """)


@pytest.mark.parametrize("model, ranks, more", [
    ("integral", 1, {"grid.length_z": None, "grid.cells_z": None}),
    ("weighted", 1, {"grid.length_z": None, "grid.cells_z": None}),
    ("weighted", 4, {"grid.ranks_z": 2}), ("weighted", 2, {"boundary.z": "wall"})])
def test_a_changed_action_is_the_jump_of_a_formula(model, ranks, more):
    case = {"film.configuration": "falling", "film.model": model, "film.delta": 6,
            "boundary.x": "periodic", "grid.length_x": "4*pi", "grid.cells_x": 48,
            "grid.length_z": "2*pi", "grid.cells_z": 16, "time.end": 3, **more}
    python(f"""
        case = {case!r}
        size = "(t < 1 ? 0.3 : t < 2 ? -0.2 : 0.1)"
        formula = filmwave.Solver(None, {{
            **case, "gas.pressure": size + "*sin(x)*cos(z)", "gas.shear_x": size + "*cos(x)*cos(z)",
            "gas.shear_z": size + "*cos(x)*sin(z)"}})
        held, asked = filmwave.Solver(None, case), filmwave.Solver(None, case)
        for time, size in ((1, 0.3), (2, -0.2), (3, 0.1)):
            gas = {{"pressure": lambda x, z, t: size * np.sin(x) * np.cos(z),
                   "shear_x": lambda x, z, t: size * np.cos(x) * np.cos(z),
                   "shear_z": lambda x, z, t: size * np.cos(x) * np.sin(z)}}
            arrays = {{name: f(held.x, held.z[:, None], 0) for name, f in gas.items()}}
            asked.set_gas(**gas)
            held.set_gas(**arrays)
            arrays["shear_x"][:] = 9  # it was copied
            for film in (formula, held, asked):
                film.advance(time)
        assert np.ptp(formula.h) > 0.02
        np.testing.assert_allclose(held.h, asked.h, atol=1e-10)
        np.testing.assert_allclose(held.h, formula.h, atol=1e-5)
        """, ranks)


def test_bad_actions_leave_the_last_good_one():
    python("""
        import xarray
        film = filmwave.Solver(None, CASE)
        film.set_gas(shear_x=0.05)
        twin = film.copy()
        masked, pascals = np.ma.masked_less(film.x, 3), xarray.DataArray(5, attrs={"units": "Pa"})
        for wrong in (np.ones(5), np.full(film.h.shape, np.nan), "5 Pa", 1j, film.h.T, masked,
                      pascals):
            pytest.raises(filmwave.BadInput, film.set_gas, pressure=wrong)
        film.advance(1), twin.advance(1)
        assert (film.h == twin.h).all()
        pytest.raises(ZeroDivisionError, film.set_gas, lambda x, z, t: 1 / 0, shear_x=0.2)
        twin.set_gas()
        film.advance(2), twin.advance(2)
        assert (film.h == twin.h).all()
        with pytest.raises(TypeError, match="scales.t"):
            film.advance("1 s")
        """)


def test_a_sweep_is_not_ignored_in_silence_and_the_plain_binding_advances():
    python("""
        import ctypes
        open("c.ini", "w").write("[sweep]\\nfilm.epsilon = 0.1, 0.2\\n")
        for use in (filmwave.run, filmwave.stability, filmwave.Solver):
            with pytest.warns(filmwave.FilmwaveWarning, match="ignores the .sweep"):
                film = use("c.ini", {**CASE, "time.end": 0.1})
        twin = film.copy()
        twin.advance(0.5)
        assert film._c.fw_binding_advance(film._solver, ctypes.c_double(0.5), None,
                                          ctypes.create_string_buffer(2048)) == 0
        assert (film.h == twin.h).all()
        """)


def test_probes_scales_and_numbers_are_the_programs():
    python("""
        case = {"film.configuration": "falling", "fluid.name": "water", "grid.cells_x": 200,
                "film.flow_rate": "15e-6 m2/s", "grid.length_x": "5 cm", "time.end": 20,
                "inlet.frequency": "30 Hz", "inlet.amplitude": 0.1,
                "output.probes": np.linspace(3, 9, np.int64(3)), "output.precision": "double"}
        result, film = filmwave.run(None, case), filmwave.Solver(None, case)
        film.advance(20)
        np.testing.assert_allclose(film.probes, np.interp([3, 6, 9], result.x, result.h[-1, 0]),
                                   rtol=1e-5)
        h = (3e-6 * 15e-6 / 9.81) ** (1 / 3)
        assert film.scales.h == pytest.approx(h) and film.scales["x"] == result.scale_x
        assert film.scales.shear == pytest.approx(9810 * h)
        assert film.number("film.flow_rate") == pytest.approx(1 / 3)
        assert filmwave.Solver(None, CASE).scales is None
        with pytest.warns(filmwave.FilmwaveWarning, match="20"):
            film.advance(10)
        """, ranks=1)
