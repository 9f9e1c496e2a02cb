"""The library's statuses as exceptions. Each carries its message."""


class Error(Exception):
    pass


class BadInput(Error, ValueError):
    pass


class Breakdown(Error, RuntimeError):
    pass


class IOFailure(Error, OSError):
    pass


class Stopped(Error, RuntimeError):
    """By time.wall_limit, or because another rank was interrupted or raised an exception."""


class FilmwaveWarning(UserWarning):
    pass


BY_STATUS = {2: BadInput, 3: Breakdown, 4: IOFailure, 85: Stopped}
