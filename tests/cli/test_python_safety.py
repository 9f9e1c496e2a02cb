"""The package among threads, forks, callbacks and ranks that fail."""
import importlib.util

import numpy as np
import pytest
from driver import MPIRUN, python, write_netcdf

needs_mpi4py = pytest.mark.skipif(not importlib.util.find_spec("mpi4py"), reason="no mpi4py")


def test_a_gas_function_may_read_its_film_but_not_change_it():
    python("""
        film, plain = filmwave.Solver(None, CASE), filmwave.Solver(None, CASE)
        seen, state = set(), film.state()
        film.set_gas(pressure=lambda x, z, t: seen.add((film.time, film.h[0, 9])) or 0)
        plain.set_gas(pressure=lambda x, z, t: 0)
        film.advance(1), plain.advance(1)
        assert (film.h == plain.h).all() and len({h for _, h in seen}) > 5
        for call in (film.close, film.set_gas, film.reset, film.copy, film.state,
                     lambda: film.advance(5), lambda: film.restore(state)):
            with pytest.raises(filmwave.BadInput, match="gas function"):
                film.set_gas(pressure=lambda x, z, t: call())
        film.advance(2), plain.advance(2)
        np.testing.assert_allclose(film.h, plain.h, atol=1e-6)
        """)


def test_threads_from_the_first_use_on():
    python("""
        from concurrent.futures import ThreadPoolExecutor

        def both(delta):
            case = {**CASE, "film.delta": delta, "time.end": 1}
            with filmwave.Solver(None, case) as film:
                film.advance(1)
                return film.h.tobytes(), filmwave.run(None, case).h.values.tobytes()
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(both, range(20, 28))) == list(map(both, range(20, 28)))
        """)


def test_a_gas_function_may_wait_for_a_thread_and_a_daemon_does_not_hold_up_the_exit():
    python("""
        import threading
        from concurrent.futures import ThreadPoolExecutor
        film, litter, seen = filmwave.Solver(None, CASE), [filmwave.Solver(None, CASE)], []
        with ThreadPoolExecutor(1) as pool:
            def read():
                litter.clear()
                return film.time, film.h[0, 9]
            film.set_gas(pressure=lambda x, z, t: seen.append(
                pool.submit(read).result() == (film.time, film.h[0, 9])) or 0)
            film.advance(0.1)
        assert seen and all(seen)
        started = threading.Event()
        film.set_gas(pressure=lambda x, z, t: t > 0.2 and started.set() or 0)
        threading.Thread(target=film.advance, args=[1e9], daemon=True).start()
        started.wait()
        """)


def test_a_copy_never_acts_on_the_film_that_it_came_from():
    python("""
        class Named(filmwave.Solver):
            def push(self):
                self.set_gas(pressure=lambda x, z, t: self.h.max() * np.sin(x))
        film = Named(None, CASE)
        film.name = "first"
        film.push()
        twin = film.copy()
        film.advance(1), film.h
        with pytest.raises(filmwave.BadInput, match="function of its own"):
            twin.advance(1)
        twin.push()
        twin.advance(1)
        assert twin.name == "first" and (twin.h == film.h).all()
        """)


def test_ranks_that_make_different_calls_or_raise_on_a_warning_all_stop():
    python("""
        import os, warnings
        first = os.environ["OMPI_COMM_WORLD_RANK"] == "0"
        film = filmwave.Solver(None, CASE)
        twin = film.copy()
        for call in (lambda: film.probes if first else film.advance(1),
                     lambda: film.volume if first else film.probes,
                     lambda: film.advance(1 + first), lambda: (film if first else twin).advance(1)):
            with pytest.raises(filmwave.BadInput, match="same calls"):
                call()
        film.advance(1)
        warnings.simplefilter("error")
        for call in (lambda: film.advance(0.5),
                     lambda: filmwave.Solver(None, {**CASE, "time.cfl": 3})):
            pytest.raises(filmwave.FilmwaveWarning if first else filmwave.Stopped, call)
        film.advance(2)
        """, ranks=2)


def test_forked_children_and_other_jobs_after_a_solver():
    python(f"""
        import multiprocessing, os, subprocess, sys
        film = filmwave.Solver(None, CASE)

        def last_h(seed):
            film.reset(seed)
            film.advance(1)
            result = filmwave.run(None, {{**CASE, "time.end": 1}})
            return film.h.tobytes(), result.h.values.tobytes()
        if os.fork() == 0:
            sys.exit(0)
        assert os.wait()[1] == 0
        with multiprocessing.get_context("fork").Pool(2) as pool:
            assert pool.map(last_h, range(3)) == list(map(last_h, range(3)))
        subprocess.run([*{MPIRUN!r}, "-n", "2", "true"], check=True)
        """)


def test_bad_arguments_on_one_rank_stop_all_and_an_uncaught_exception_ends_the_job():
    printed = python("""
        import os
        first = os.environ["OMPI_COMM_WORLD_RANK"] == "0"
        film = filmwave.Solver(None, CASE)
        for call in (lambda: film.set_gas(pressure=np.ones(3) if first else 0),
                     lambda: film.set_gas(pressure=np.nan if first else 0),
                     lambda: film.set_gas(pressure=None if first else 0),
                     lambda: film.reset(int(first)),
                     lambda: filmwave.Solver(CASE if first else None, CASE)):
            pytest.raises(filmwave.Error, call)
        film.advance(1)
        if first:
            print("so far so good", flush=True)
            raise KeyError
        film.advance(2)
        """, ranks=2, expect=1)
    assert "so far so good" in printed


@needs_mpi4py
def test_communicators_may_be_split_and_freed():
    python("""
        from mpi4py import MPI
        own = MPI.COMM_WORLD.Split(MPI.COMM_WORLD.rank)
        alone, shared = filmwave.Solver(None, CASE, comm=own), filmwave.Solver(None, CASE)
        own.Free()
        alone.advance(1), shared.advance(1)
        assert alone.h.shape == (37, 67) != shared.h.shape and (alone.probes == shared.probes).all()
        for wrong in (MPI.COMM_NULL, own, 0):
            pytest.raises(filmwave.BadInput, filmwave.Solver, None, CASE, comm=wrong)
        assert filmwave.run(None, {**CASE, "time.end": 1}).h.shape[1:] == (37, 67)
        MPI.Finalize()
        pytest.raises(filmwave.Error, shared.advance, 2)
        """, ranks=2)


def test_a_film_stops_where_its_input_ends():
    write_netcdf("gas.nc", {"time": np.array([0.0, 7]), "x": np.array([0.0, 20])},
                 {"shear_x": (("time", "x"), np.full((2, 2), 0.01))})
    python("""
        film = filmwave.Solver(None, {**CASE, "gas.file": "gas.nc"})
        film.advance(7)
        with pytest.raises(filmwave.BadInput, match="gas.file: it ends at t = 7"):
            film.advance(8)
        assert film.time == 7
        """)


@pytest.mark.parametrize("most_bytes", [0, 1 << 30])
def test_a_result_stays_that_of_its_own_run(most_bytes):
    python(f"""
        import xarray
        xarray.set_options(file_cache_maxsize=1)
        filmwave.running.MOST_BYTES_LOADED = {most_bytes}
        results = [filmwave.run(None, {{**CASE, "initial.h": h, "time.end": 0.1, **more}},
                                overwrite=True)
                   for h, more in ((0.25, {{"output.file": "a.nc"}}), (0.5, {{}}),
                                   (0.375, {{"output.file": "a.nc"}}))]
        assert [float(each.h[0].max()) for each in results] == [0.25, 0.5, 0.375]
        """)
