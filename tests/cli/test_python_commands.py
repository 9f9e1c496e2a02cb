"""The commands, campaigns and pictures from Python. None of them loads the library."""
from pathlib import Path

import filmwave
import numpy as np
import pytest
import xarray
from driver import CASES, SMALL, call, read, report, run

pytestmark = pytest.mark.filterwarnings("ignore::filmwave.FilmwaveWarning")
WAVY = [*SMALL, "inlet.frequency=0.05", "inlet.amplitude=0.05", "output.every=1"]
JET = {"fluid.name": "zinc", "film.speed": "2 m/s", "jet.nozzle_pressure": "25 kPa",
       "jet.slot": "1.2 mm", "jet.standoff": "18 mm"}


def test_each_command_gives_what_json_does():
    case, words = CASES / "moving-validation.ini", [f"{key}={value}" for key, value in JET.items()]
    run("a.nc", *WAVY)
    assert filmwave.check(case, {"film.h0": np.float32(0.25)}, cell_rate=1e7) == report(
        "check", case, "film.h0=0.25", "--cell-rate", 1e7)
    assert filmwave.stability(case, k=0.3) == report("stability", case, "--k", 0.3)
    assert filmwave.analyze(Path("a.nc")) == report("analyze", "a.nc")
    assert filmwave.wipe(None, JET, full=True) == report("wipe", *words, "--full")
    assert filmwave.response(None, JET, input="jet.standoff", amplitude="0.1 mm", at="0.1 m",
                             frequency=["10 Hz", "20 Hz"]) == report(
        "response", *words, "--input", "jet.standoff", "--amplitude", "0.1mm", "--at", "0.1m",
        "--frequency", "10Hz,20Hz")
    with pytest.raises(filmwave.BadInput, match="did you mean film.delta"):
        filmwave.check(case, {"film.dleta": 1})
    with pytest.warns(filmwave.FilmwaveWarning, match="cfl"):
        filmwave.check(case, {"time.cfl": 3})


def test_values_keep_their_units_and_wrong_ones_are_refused():
    speed = xarray.DataArray([2.0], attrs={"units": "m/s"})[0]
    assert filmwave.wipe(None, {**JET, "film.speed": speed}) == filmwave.wipe(None, JET)
    for wrong, why in (({"film": {"h0": 1}}, "whole keys"), ({"film.h0": np.ma.masked}, "masked")):
        with pytest.raises(filmwave.BadInput, match=why):
            filmwave.check(None, wrong)
    with pytest.raises(filmwave.BadInput, match="output.file"):
        filmwave.analyze(xarray.Dataset())
    with pytest.raises(filmwave.BadInput, match="--fulll"):
        filmwave.wipe(None, JET, fulll=True)


def test_a_campaign_is_one_lazy_dataset():
    Path("c.ini").write_text("[sweep]\nfilm.h0 = 0.2, 0.25, 0.3\ngrid.cells_x = 64, 80\n")
    call("campaign", "c.ini", *(word for word in WAVY if "h0" not in word and "cells" not in word))
    campaign = filmwave.open_campaign("c")
    swept = campaign["status"].dims
    assert campaign.h.dims == (*swept, "time", "z", "x") and campaign.h.shape[:2] == (3, 2)
    one = campaign.sel(dict(zip(swept, (0.25, 64))))
    alone = run("a.nc", *WAVY, "film.h0=0.25")
    np.testing.assert_array_equal(one.h[::-2, 0, :64], alone["h"][::-2, 0])
    np.testing.assert_array_equal(one.member_x[:64], alone["x"])
    assert one.h[..., 64:].isnull().all()
    for member in Path("c").glob("*.nc"):
        if "h" in read(member):
            member.unlink()
    with pytest.raises(filmwave.IOFailure, match="changed"):
        campaign.h[0, 0].values


def test_a_plot_gives_its_figure_and_saves_nothing():
    h = run("a.nc", *WAVY)["h"]
    figure = filmwave.plot.draw("a.nc", kind="profile")
    assert any(np.array_equal(line.get_ydata(), h[-1, 0]) for line in figure.axes[0].lines)
    assert not list(Path().glob("*.png"))
    pytest.raises(filmwave.BadInput, filmwave.plot.draw, "a.nc", kind="portrait")
    pytest.raises(filmwave.IOFailure, filmwave.plot.draw, "a.nc", "animation", output="no/m.gif")
