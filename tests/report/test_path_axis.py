"""The names of a path's steps make the axis of its picture."""

import pytest

from symeig.report.steps import Path, Step, draw_path


@pytest.mark.parametrize(
    "names, label, places",
    [
        (["strain = 0", "strain = 0,5"], "strain", [0, 0.5]),
        (["0", "0.5"], "step, by the number that names it", [0, 0.5]),
        (["strain = 0", "t = 0.5"], "step", [1, 2]),
    ],
)
def test_the_axis(names, label, places):
    ax = pytest.importorskip("matplotlib.figure").Figure().subplots()
    path = Path(keep=True)
    for place, name in enumerate(names, 1):
        path.add(Step(place, name, True, 1.0))
    draw_path(path, ax)
    assert (ax.get_xlabel(), list(ax.lines[1].get_xdata())) == (label, places)
