"""Means over seeds, retries, and the pictures of large campaigns."""
import csv
import signal
from pathlib import Path

import numpy as np
import pytest
import xarray
from driver import SMALL, attribute, call, plot, read, refusal, report, start, wait_for

NOISE = """film.speed=2m/s fluid.name=zinc grid.length_x=0.2m inlet.noise=0.02 time.end=0.25s
    inlet.noise_frequency=300Hz output.statistics_from=0.11s output.stations=0.15m,0.02m
    analysis.band=4mm,20mm campaign.directory=c sweep.inlet.seed=1:1:4
    sweep.film.h0=20um,40um""".split()


def rows_of(path):
    with open(path) as file:
        return list(csv.DictReader(file))


def figure_of(*words):
    from filmwave.plot.campaign import campaign
    from filmwave.plot.source import Request, Source
    path = Path("c/summary.nc")
    return campaign(Source(path, True), Request([path], True, *words))


def test_seeds_give_means_with_standard_errors():
    call("campaign", *NOISE, ranks=2)
    summary, ensemble = rows_of("c/summary.csv"), rows_of("c/ensemble.csv")
    assert [(row["film.h0"], row["count"]) for row in ensemble] == [("20 um", "4"), ("40 um", "4")]
    alone = report("analyze", "c/" + summary[3]["file"])
    assert float(summary[3]["waviness_wa_2 [m]"]) == pytest.approx(alone["waviness_wa_si"][1])
    for row in ensemble:
        for name, number in (("amplitude", ""), ("waviness_wa", "_2"), ("station_rms", "_1 [m]")):
            values = [float(m[name + number]) for m in summary if m["film.h0"] == row["film.h0"]]
            found = [float(row[name + part + number]) for part in ("", "_deviation", "_error")]
            deviation = np.std(values, ddof=1)
            assert found == pytest.approx([np.mean(values), deviation, deviation / 2], rel=1e-8)
    with open("c/ensemble.csv") as file:
        headings = file.readline().split(",")
    assert len(set(headings)) == len(headings)
    line, _, (bars,) = figure_of().axes[0].containers[1]
    assert line.get_xdata() == pytest.approx([0.05, 0.18])
    assert line.get_ydata()[1] == pytest.approx(1e6 * float(ensemble[1]["waviness_wa_2 [m]"]))
    assert np.ptp(bars.get_segments()[1][:, 1]) == pytest.approx(
        2e6 * float(ensemble[1]["waviness_wa_error_2 [m]"]))
    for words in (["--against", "film.h0"], ["--against", "seed"], ["--figure", "amplitude"],
                  ["--members", "inlet.seed=2,3", "--members", "h0=40um", "--log", "y"]):
        assert plot("c", "--si", *words)["kind"] == "campaign"


def test_the_summary_is_in_si_when_that_is_asked_and_alike_on_any_ranks():
    call("campaign", *NOISE, "campaign.directory=plain")
    call("campaign", *NOISE, "output.units=si", "campaign.ranks_per_member=2", ranks=2)
    for table in ("summary", "ensemble"):
        with xarray.open_dataset(f"c/{table}.nc") as si, \
                xarray.open_dataset(f"plain/{table}.nc") as plain:
            assert si.waviness_wq.units == "m" and si.waviness_wq.dims[-1] == "station"
            np.testing.assert_allclose(si.waviness_wq, plain.waviness_wq * plain.attrs["scale_h"])
            np.testing.assert_array_equal(si.amplitude, si.amplitude_si)
    call("campaign", *NOISE, "campaign.ranks_per_member=3", "--overwrite", ranks=3)
    assert Path("c/ensemble.csv").read_text() == Path("plain/ensemble.csv").read_text()


# The fixed step is too long for the thicker film.
FRAGILE = ["film.delta=76", "grid.length_x=40", "grid.cells_x=800", "time.end=20",
           "time.step=0.04",
           "inlet.noise=0.02", "output.statistics_from=0", "campaign.directory=c",
           "sweep.film.h0=0.05,0.55", "sweep.inlet.seed=1,2"]


def test_only_the_failed_are_retried_and_the_summary_says_how():
    assert "holds no member" in refusal("campaign", *FRAGILE, "--retry-failed")
    assert "--retry-failed" in call("campaign", *FRAGILE, expect=3).stderr
    before = rows_of("c/summary.csv")
    assert [row["status"] for row in before] == 2 * ["finished"] + 2 * ["failed"]
    assert [row["count"] for row in rows_of("c/ensemble.csv")] == ["2", "0"]
    untouched = Path("c", before[0]["file"]).stat().st_mtime_ns
    call("campaign", *FRAGILE, "time.step=0.035", "--retry-failed", expect=3)
    assert report("campaign", *FRAGILE, "time.step=", "time.cfl=0.5", "--retry-failed",
                  ranks=2)["retried"] == 2
    after = rows_of("c/summary.csv")
    assert after[:2] == before[:2] and Path("c", before[0]["file"]).stat().st_mtime_ns == untouched
    assert [(row["status"], row["retried_with"]) for row in after[2:]] == 2 * [
        ("finished", "time.cfl=0.5 time.step=")]
    assert [row["retried"] for row in rows_of("c/ensemble.csv")] == ["0", "2"]
    assert report("campaign", *FRAGILE, "time.cfl=0.1", "--retry-failed")["retried"] == 0
    assert report("campaign", *FRAGILE, "--resume")["skipped"] == 4
    assert rows_of("c/summary.csv") == after and plot("c")["kind"] == "campaign"
    assert report("campaign", *FRAGILE, "time.end=30", "--resume")["finished"] == 4
    assert "cfl = 0.5" in attribute("c/" + after[3]["file"], "case")
    call("campaign", *FRAGILE, "--overwrite", expect=3)
    assert rows_of("c/summary.csv") == before


@pytest.mark.parametrize("again", [["time.step=0.0004", "--retry-failed", "--resume"],
                                   ["--resume"]])
def test_a_retry_that_is_stopped_goes_on(again):
    case = [*FRAGILE, "sweep.inlet.seed=1"]
    call("campaign", *case, expect=3)
    result = Path("c", rows_of("c/summary.csv")[1]["file"])
    process = start("campaign", *case, "time.step=0.0004", "--retry-failed")
    wait_for(lambda: not Path(f"{result}.outcome").exists() and result.exists())
    process.send_signal(signal.SIGUSR1)
    process.communicate()
    assert process.returncode == 85
    call("campaign", *case, *again)
    assert [(row["status"], row["retried_with"]) for row in rows_of("c/summary.csv")] == [
        ("finished", ""), ("finished", "time.step=0.0004")]
    assert attribute(result, "steps_taken") < attribute(result, "steps")


def test_five_swept_keys_stay_legible():
    from filmwave.plot.campaign import campaign
    from filmwave.plot.source import Request, Source
    call("campaign", *SMALL, "time.end=0.5", "campaign.directory=c", "sweep.film.h0=0.1:0.05:0.3",
         "sweep.inlet.frequency=0.1,0.2,0.3,0.4", "sweep.inlet.amplitude=0.1,0.2,0.3",
         "sweep.film.delta=30,50,76", "sweep.film.model=integral,weighted", "film.epsilon=0.2")
    path = Path("c/summary.nc")
    figure = campaign(Source(path, False), Request([path]))
    *panels, beside = figure.axes
    assert sum(len(axes.containers) for axes in panels) * 5 == read(path)["steps"].size
    figure.savefig("all.png")
    boxes = [axes.get_tightbbox() for axes in panels]
    boxes.append(beside.get_legend().get_window_extent())
    assert not any(a.overlaps(b) for k, a in enumerate(boxes) for b in boxes[:k])
    assert all(figure.bbox.padded(1).contains(*corner) for box in boxes for corner in box.corners())
    chosen = campaign(Source(path, False), Request([path], members=("model=weighted delta=30",)))
    assert sum(len(axes.containers) for axes in chosen.axes) == 12
    assert "weighted" in chosen.texts[0].get_text()
