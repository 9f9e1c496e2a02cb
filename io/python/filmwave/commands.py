"""The program's commands. Each gives what its --json prints, and passes its warnings on.

Options are keywords, as in full=True or wavelength_z="20 mm". `filmwave COMMAND --help` lists them.
"""
import os
from typing import Any, Mapping, Optional

from .overrides import CasePath, Overrides, as_path, as_words
from .program import as_options, report_of
from .ranks import warn

Report = dict[str, Any]


def _command(name: str, files: list[CasePath], overrides: Overrides,
             options: Mapping[str, object]) -> Report:
    paths = [os.path.join(".", path) if path.startswith("-") else path
             for path in filter(None, map(as_path, files))]
    report = report_of(name, *paths, *as_words(overrides), *as_options(options))
    for message in report.get("warnings", ()):
        warn(message)
    return report


def check(case: CasePath = None, overrides: Overrides = None, **options: object) -> Report:
    """A case's scales, cells and cost, without a run."""
    return _command("check", [case], overrides, options)


def stability(case: CasePath = None, overrides: Overrides = None, **options: object) -> Report:
    """The small waves of the flat film, as in theory="orr-sommerfeld" or k=0.3."""
    return _command("stability", [case], overrides, options)


def wipe(case: CasePath = None, overrides: Overrides = None, **options: object) -> Report:
    """The coating under a steady jet, as in full=True, or table="coils.csv" and fit=["factor"]."""
    return _command("wipe", [case], overrides, options)


def response(case: CasePath = None, overrides: Overrides = None, *, input: Optional[str] = None,
             amplitude: object = None, frequency: object = None, at: object = None,
             **options: object) -> Report:
    """The ripple at the height `at` when the jet's key `input` swings by `amplitude`. A bare number
    is dimensionless, so write "0.1 mm", and for frequencies "5:5:200 Hz" or ["10 Hz", "20 Hz"]."""
    return _command("response", [case], overrides, {
        "input": input, "amplitude": amplitude, "frequency": frequency, "at": at, **options})


def converge(case: CasePath = None, overrides: Overrides = None, **options: object) -> Report:
    """Runs a case on finer and finer grids, and measures its error."""
    return _command("converge", [case], overrides, options)


def campaign(case: CasePath = None, overrides: Overrides = None, **options: object) -> Report:
    """Runs every member of a [sweep], one after another. `open_campaign` opens what it writes."""
    return _command("campaign", [case], overrides, options)


def analyze(result: CasePath, **options: object) -> Report:
    """The figures of a result's file."""
    return _command("analyze", [result], None, options)


def velocity(result: CasePath, **options: object) -> Report:
    """The flow inside a result's film, which output="v.nc" or "v.csv" writes."""
    return _command("velocity", [result], None, options)


def compare(result: CasePath, reference: CasePath, **options: object) -> Report:
    """A result's last record against another's, or against a table."""
    return _command("compare", [result, reference], None, options)
