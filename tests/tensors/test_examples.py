import statistics

import pytest

from symeig import InputError, LimitError, example, random_tensor


def test_aliases():
    assert example("Dolomite") == example("example-4.2") == example("4.2")
    assert example("random-4x3-7") == random_tensor(4, 3, seed=7) != example("random-4x3")


@pytest.mark.parametrize("name", ["quartz", "random-3", "random-3x3-", "", None])
def test_an_unknown_name_gets_the_list(name):
    with pytest.raises(InputError, match="dolomite"):
        example(name)


def test_a_huge_shape_is_refused():
    with pytest.raises(LimitError):
        example("random-1000x1000")


@pytest.mark.parametrize(
    "distribution, values",
    [
        ("integer", [69, 52, -16]),
        ("uniform", [0.8444218515250481, 0.7579544029403025, 0.420571580830845]),
        ("normal", [0.6202001216069017, -0.5152970855979493, 0.3028459185822786]),
    ],
)
def test_a_seed_means_the_same_in_every_release(distribution, values):
    assert list(map(float, random_tensor(1, 2, seed=0, distribution=distribution).entries.values())) == values


@pytest.mark.parametrize(
    "distribution, mean, deviation", [("integer", 0, 57.6), ("uniform", 0.5, 0.289), ("normal", 0, 1)]
)
def test_the_distributions(distribution, mean, deviation):
    values = list(map(float, random_tensor(2, 40, seed=3, distribution=distribution).entries.values()))
    assert len(values) == 3 * 820
    assert statistics.mean(values) == pytest.approx(mean, abs=0.08 * deviation)
    assert statistics.stdev(values) == pytest.approx(deviation, rel=0.05)


@pytest.mark.parametrize("options", [{"seed": -1}, {"seed": None}, {"seed": 0, "distribution": "cauchy"}])
def test_bad_options_are_refused(options):
    with pytest.raises(InputError):
        random_tensor(2, 2, **options)
