"""Waves on liquid films. docs/python.md is the reference."""
from importlib import import_module
from typing import TYPE_CHECKING, Any

from .commands import (analyze, campaign, check, compare, converge, response, stability, velocity,
                       wipe)
from .errors import BadInput, Breakdown, Error, FilmwaveWarning, IOFailure, Stopped
from .running import run
from .scales import Scales
from .solver import Solver, State

if TYPE_CHECKING:
    from . import plot as plot  # noqa: F401
    from .campaign_dataset import open_campaign

__all__ = ["run", "Solver", "State", "Scales", "check", "stability", "analyze", "wipe", "response",
           "velocity", "compare", "converge", "campaign", "open_campaign", "Error",
           "BadInput", "Breakdown", "IOFailure", "Stopped", "FilmwaveWarning"]


def __getattr__(name: str) -> Any:
    """These need matplotlib or xarray, which take a second to import."""
    if name == "plot":
        return import_module(".plot", __name__)
    if name == "open_campaign":
        return import_module(".campaign_dataset", __name__).open_campaign
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
