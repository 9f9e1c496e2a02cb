"""What a dimensionless 1 stands for."""
from dataclasses import dataclass, fields
from typing import Iterator, Mapping


@dataclass(frozen=True)
class Scales(Mapping[str, float]):
    """In SI, as attributes or as items: thickness, length along x or z, time, velocity, flow rate
    per width, gas pressure and gas shear."""
    h: float
    x: float
    t: float
    u: float
    q: float
    pressure: float
    shear: float

    def __getitem__(self, name: str) -> float:
        return float(vars(self)[name.removeprefix("scale_")])

    def __iter__(self) -> Iterator[str]:
        return (field.name for field in fields(self))

    def __len__(self) -> int:
        return len(fields(self))
