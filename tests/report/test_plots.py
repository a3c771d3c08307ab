from dataclasses import replace

import numpy as np
import pytest

import symeig
from symeig.cli import main

matplotlib = pytest.importorskip("matplotlib")
matplotlib.use("agg")
pyplot = pytest.importorskip("matplotlib.pyplot")


@pytest.fixture
def ax():
    return matplotlib.figure.Figure().subplots()


def solved(name):
    return symeig.solve(symeig.example(name))


def marks(ax):
    return {c.get_label(): np.array(c.get_offsets()) for c in ax.collections if c.get_label()[0] != "_"}


def test_the_spectrum_marks_each_pair_at_its_value_and_index(ax):
    spectrum = solved("example-4.1")
    assert symeig.plot(spectrum, ax=ax) is ax and not pyplot.get_fignums()
    drawn = sorted((value, round(up)) for points in marks(ax).values() for value, up in points)
    assert drawn == [(float(pair.value), pair.index) for pair in spectrum.pairs]


def test_the_marks_on_the_torus_are_eigenpairs(ax):
    spectrum = solved("random-2x2")
    points = np.radians(np.concatenate(list(marks(symeig.plot(spectrum, kind="torus", ax=ax)).values())))
    assert len(points) == len(spectrum.pairs)
    for angles in points:
        x, y = ([np.cos(angle), np.sin(angle)] for angle in angles)
        assert spectrum.tensor.residual(spectrum.tensor.form(x, y), x, y) < 1e-9


def test_the_sphere_puts_the_least_pair_where_the_projection_says(ax):
    spectrum = solved("random-2x3")
    drawn = marks(symeig.plot(spectrum, kind="sphere", ax=ax))
    assert sum(map(len, drawn.values())) == len(spectrum.pairs) and "maximum" not in drawn
    normals = [[*(p * np.sqrt(2 - p @ p)), 1 - p @ p] for p in drawn["minimum"]]
    assert np.abs(normals @ spectrum.least.pairs[0].y).max() == pytest.approx(1)


@pytest.mark.parametrize("shape, kind", [((2, 2), "torus"), ((2, 3), "sphere"), ((2, 2), "spectrum")])
@pytest.mark.parametrize("factor", [0, 3])
def test_a_flat_form_is_drawn_without_a_warning(ax, shape, kind, factor, recwarn):
    symeig.plot(symeig.solve(factor * symeig.Tensor.identity(*shape)), kind=kind, ax=ax)
    assert list(marks(ax)) == ["on a family"]
    assert not [warning for warning in recwarn if warning.category in (UserWarning, RuntimeWarning)]


@pytest.mark.parametrize("epsilons, scale", [([-1, 0, 2], "linear"), (["1e-30", "1e-3", 1], "log")])
def test_the_true_values_lie_in_the_band(ax, epsilons, scale):
    result = symeig.perturb(symeig.example("example-4.1"), symeig.example("random-2x2"), epsilons)
    lower, true, upper = symeig.plot(result, ax=ax).lines
    below, above = (np.interp(true.get_xdata(), *line.get_data()) for line in (lower, upper))
    assert (
        ax.get_xscale() == scale and (below <= true.get_ydata()).all() and (true.get_ydata() <= above).all()
    )
    if scale == "log":
        assert true.get_ydata()[0] == pytest.approx(true.get_ydata()[1], rel=0.1)


def test_an_incomplete_result_says_so(ax):
    nothing = replace(solved("example-4.1"), eigenvalues=(), undecided=("no time",))
    assert symeig.plot(nothing, ax=ax).get_title() == "0 real M-eigenvalues (incomplete)"


def test_without_axes_one_figure_is_made():
    ax = symeig.plot(solved("kofidis-regalia"))
    assert pyplot.get_fignums() == [ax.figure.number] and ax.get_xlabel() == "Z-eigenvalue"
    pyplot.close(ax.figure)


def test_what_cannot_be_drawn_is_refused():
    with pytest.raises(symeig.InputError, match="needs a 2x2"):
        symeig.plot(solved("random-2x3"), kind="torus")
    with pytest.raises(symeig.InputError, match="result of solve"):
        symeig.plot(symeig.example("dolomite"))
    with pytest.raises(symeig.LimitError, match="scale the tensor"):
        symeig.plot(symeig.solve(symeig.example("example-4.1") * "1e400"))
    assert not pyplot.get_fignums()


@pytest.mark.parametrize("name, opening", [("a.PNG", b"\x89PNG"), ("a.pdf", b"%PDF"), ("a.svg", b"<?xml")])
def test_the_command_writes_the_same_file_each_time(name, opening, tmp_path):
    def written():
        assert main(["solve", "--example", "example-4.1", "--plot", str(tmp_path / name)]) == 0
        return (tmp_path / name).read_bytes()

    first = written()
    assert first.startswith(opening) and written() == first


def test_pairs_without_an_index_share_a_row(ax):
    spectrum = symeig.solve(symeig.GeneralTensor.from_array([[[1, 5], [2, 6]], [[3, 7], [4, 0]]]))
    drawn = marks(symeig.plot(spectrum, ax=ax))
    assert (
        list(drawn) == ["pair"] and len(drawn["pair"]) == len(spectrum.pairs) and not ax.yaxis.get_visible()
    )


def test_a_region_is_shaded_where_the_curve_is_above_zero(ax):
    tensor = symeig.Tensor((1, 2), {"1,1,1,1": "4 - t^2", "1,2,1,2": "t^2"})
    drawn = marks(symeig.plot(symeig.region(tensor), ax=ax))
    assert drawn["end of the region"].tolist() == [[-2, 0], [2, 0]] and drawn["touches 0"].tolist() == [
        [0, 0]
    ]
    assert [(p.get_x(), p.get_x() + p.get_width()) for p in ax.patches] == [(-2, 0), (0, 2)]
    t, least = ax.lines[1].get_data()
    assert least == pytest.approx(np.minimum(4 - t**2, t**2), abs=1e-9)


def test_a_verdict_is_marked_at_its_wave_normal(ax):
    verdict = symeig.ellipticity(symeig.Stiffness.cubic(C11=168, C12=121, C44=75, unit="GPa", name="$Cu_$"))
    ((label, places),) = marks(symeig.plot(verdict, ax=ax)).items()
    assert "23.5 GPa" in label and places * 2**0.5 == pytest.approx(np.array([[1, -1], [-1, 1]]))
    ax.figure.draw_without_rendering()  # the name is no formula


def test_a_path_marks_each_step_and_the_first_change(ax):
    sheets = [[[10, -9, 0], [-9, 10, 0], [0, 0, shear]] for shear in (1, 0.5, -1, 1)]
    steps = [*map(symeig.ellipticity, sheets), symeig.InputError("unreadable")]
    drawn = marks(symeig.plot(steps, ax=ax))
    assert drawn["strongly elliptic"].tolist() == [[1, 1], [2, 0.5], [4, 1]] and " no verdict" in drawn
    assert ax.get_title().endswith("lost between steps 2 and 3")
