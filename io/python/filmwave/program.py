"""Calls of the program, in a process of its own and on one rank."""
import json
import os
import subprocess
from shutil import which
from typing import Any, Mapping

from .errors import BY_STATUS, Error, IOFailure
from .overrides import as_setting
from .paths import LAUNCHER_VARIABLES, find


def program() -> str:
    """That which belongs to this package, if it can be told."""
    try:
        return find("filmwave", "FILMWAVE_PROGRAM")
    except IOFailure:
        if on_path := which("filmwave"):
            return on_path
        raise


def as_options(options: Mapping[str, object]) -> list[str]:
    """True is a flag, and False or None leaves the option out. `from_` stands for --from."""
    return [f"--{name.strip('_').replace('_', '-')}"
            + ("" if text == "true" else f"={text}")
            for name, text in ((name, as_setting(value)) for name, value in options.items())
            if text not in ("", "false")]


def report_of(command: str, *words: str) -> dict[str, Any]:
    """What it prints with --json."""
    alone = {name: value for name, value in os.environ.items()
             if not name.startswith(LAUNCHER_VARIABLES)}
    done = subprocess.run([program(), command, "--json", "--quiet", *words], env=alone,
                          stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8",
                          errors="replace")
    try:
        report: dict[str, Any] = json.loads(done.stdout)
    except ValueError:
        raise Error(f"filmwave ended with code {done.returncode}: {done.stderr.strip()}") from None
    if done.returncode != 0:
        failure = BY_STATUS.get(done.returncode, Error)(report.get("error", done.stderr.strip()))
        failure.report = report
        raise failure
    return report
