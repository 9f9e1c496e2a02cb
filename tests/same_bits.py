"""same_bits.py A.nc B.nc: fails unless every variable of A has the same bits in B."""
import sys

import netCDF4

usual, other = map(netCDF4.Dataset, sys.argv[1:])
for name, values in usual.variables.items():
    assert values[:].tobytes() == other[name][:].tobytes(), f"{name} differs"
print(f"The same bits in all {len(usual.variables)} variables.")
