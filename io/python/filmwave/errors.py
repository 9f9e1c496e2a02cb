"""The library's statuses as exceptions. Each carries its message."""
from typing import Any, Optional


class Error(Exception):
    """Any failure of filmwave. `report` is what a command had found by then, if anything."""
    report: Optional[dict[str, Any]] = None


class BadInput(Error, ValueError):
    """A case, an option or a call is wrong. The message says how to mend it."""


class Breakdown(Error, RuntimeError):
    """The solution is no longer a film."""


class IOFailure(Error, OSError):
    """A file cannot be read or written, or memory has run out."""


class Stopped(Error, RuntimeError):
    """By time.wall_limit, or because another rank was interrupted or raised an exception."""


class FilmwaveWarning(UserWarning):
    """What the program would print as a warning."""


BY_STATUS: dict[int, type[Error]] = {2: BadInput, 3: Breakdown, 4: IOFailure, 85: Stopped}
