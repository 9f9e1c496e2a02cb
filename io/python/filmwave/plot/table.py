"""A CSV file that one of filmwave's commands wrote."""
import csv
from pathlib import Path

import numpy as np

from .source import Array


class Table:
    def __init__(self, path: Path) -> None:
        self.path = path
        with open(path, encoding="utf-8", errors="replace", newline="") as file:
            reader = csv.DictReader(file)
            self.rows: list[dict[str, str]] = list(reader)
            self.headings = list(reader.fieldnames or [])

    def heading(self, name: str) -> str:
        """The last with that name, whatever its unit; empty if there is none."""
        return next((each for each in reversed(self.headings) if each.split(" [")[0] == name), "")

    def numbers(self, heading: str) -> Array:
        def number(cell: str) -> float:
            try:
                return float(cell)
            except (TypeError, ValueError):
                return np.nan
        return np.array([number(row[heading]) for row in self.rows])

    def varied_keys(self, before: str) -> list[str]:
        return [key for key in self.headings[:self.headings.index(before)]
                if "." in key and len({row[key] for row in self.rows}) > 1]

    def labels(self, keys: list[str]) -> list[str]:
        return [", ".join(row[key] for key in keys) for row in self.rows]

    def has_note(self) -> Array:
        return np.array([bool(row["note"]) for row in self.rows])
