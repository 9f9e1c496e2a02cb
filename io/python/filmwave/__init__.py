"""Waves on liquid films. docs/library.md is the reference."""
from .errors import BadInput, Breakdown, Error, FilmwaveWarning, IOFailure, Stopped
from .running import run
from .solver import Solver

__all__ = ["run", "Solver", "Error", "BadInput", "Breakdown", "IOFailure", "Stopped",
           "FilmwaveWarning"]
