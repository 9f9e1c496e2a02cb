"""Everything in a result is the same, bit for bit, on any ranks."""
import pytest
from driver import BUSY, SCHEMES, assert_same_bits, read, refusal, report

LAYOUTS = [(2, 1), (1, 3), (2, 2), (3, 2)]


def on(layout, *words, schedule=None):
    said = report("run", *words, f"output.file={layout}.nc", f"grid.ranks_x={layout[0]}",
                  f"grid.ranks_z={layout[1]}", ranks=layout[0] * layout[1])
    assert schedule in (None, said["schedule"])
    return read(f"{layout}.nc")


@pytest.mark.parametrize("sides", ["periodic", "wall", "open"])
@pytest.mark.parametrize("ends", ["inlet", "periodic", "open"])
def test_every_boundary(ends, sides):
    case = [*BUSY, f"boundary.x={ends}", f"boundary.z={sides}"]
    alone = on((1, 1), *case, schedule="plain")
    assert alone["qz"][-1].std() > 1e-4
    for layout in LAYOUTS:
        assert_same_bits(on(layout, *case, schedule="overlapped"), alone)


@pytest.mark.parametrize("variant", [
    *([f"scheme.name={name}"] for name in SCHEMES[1:]),
    ["scheme.name=blended", "scheme.low_flux=published", "film.capillarity=off"],
    ["film.configuration=falling", "inlet.perturb=both", "output.fields=h wall_shear"],
    ["grid.cells_x=301", "grid.length_x=90", "output.precision=single"],
], ids=lambda variant: variant[0])
def test_schemes_and_blocks(variant):
    assert_same_bits(on((2, 3), *BUSY, *variant), on((1, 1), *BUSY, *variant))


@pytest.mark.parametrize("edges", [[], ["boundary.x=periodic", "boundary.z=wall"]],
                         ids=["inlet", "periodic"])
def test_patches_past_the_cache(edges):
    case = [*BUSY, *edges, "grid.cells_x=1003", "grid.length_x=300", "grid.cells_z=301",
            "grid.length_z=75", "time.end=1"]
    small = on((3, 2), *case, schedule="overlapped")
    assert_same_bits(on((2, 2), *case, schedule="plain"), small)
    for layout in [(1, 1), (2, 1), (1, 2)]:
        assert_same_bits(on(layout, *case, schedule="fused"), small)


def test_2d():
    case = [*BUSY, "grid.cells_z=1", "grid.cells_x=601", "grid.length_x=100"]
    assert_same_bits(on((6, 1), *case), on((1, 1), *case))


def test_64_ranks():
    case = [*BUSY, "time.end=0.8"]
    assert_same_bits(on((8, 8), *case), on((1, 1), *case))


def test_grids_that_cannot_be_split_or_numbered():
    assert "at most 2 x 1" in refusal("run", *BUSY, "grid.cells_x=8", "grid.cells_z=1", ranks=3)
    assert "grid.ranks_x" in refusal("run", *BUSY, "grid.ranks_x=3", ranks=2)
    huge = [*BUSY, "grid.cells_x=100000", "grid.cells_z=100000"]
    assert "--with-64-bit-indices" in refusal("check", *huge, "--ranks", 1000)


def test_check_predicts_when_ranks_stop_paying():
    case = [*BUSY, "grid.cells_x=40000", "grid.cells_z=4000", "time.end=1e-3"]
    few, many = (report("check", *case, "--cell-rate", 5e7, "--ranks", ranks)
                 for ranks in (100, 1000000))
    assert few["predicted_efficiency"] > 0.9 > 0.7 > many["predicted_efficiency"]
    assert 100 < few["predicted_ranks_that_pay"] < 1000000
    assert "stop paying" in many["warnings"][-1]
    assert many["memory_bytes_per_rank"] < 1e6


@pytest.mark.parametrize("edges", [
    ["boundary.z=wall"], ["boundary.z=open", "film.configuration=falling", "film.h0=1"],
    ["boundary.x=periodic", "film.model=weighted", "film.epsilon=0.2"]], ids=range(3))
def test_ranks_of_three_cells_take_their_fourth_ghost_from_beyond(edges):
    case = [*BUSY, "grid.cells_x=9", "grid.cells_z=6", "time.end=1.5", *edges]
    assert_same_bits(on((3, 2), *case), on((1, 1), *case))
