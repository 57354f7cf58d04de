"""Drawing the plot of a failure, from data that may be malformed."""

import copy
import json

import pytest

from tests.check.support import exponential, exponential_law, failure_of
from variates import check
from variates.check.diagnosis.plotting import render_png


@pytest.fixture(scope="module")
def plot():
    return failure_of(
        check.law, lambda rng, rate: exponential(rng, 1), exponential_law, rate=3
    ).plot


def with_series(plot, **changes):
    changed = copy.deepcopy(plot)
    changed["panels"][0]["series"][0].update(changes)
    return changed


@pytest.mark.parametrize(
    "data", [None, [], {}, {"panels": []}, {"panels": [7]}, {"panels": [{}] * 3}]
)
def test_a_malformed_plot_is_refused(data):
    with pytest.raises(ValueError, match="plot data needs"):
        render_png(data)


@pytest.mark.parametrize(
    "changes",
    [
        {"kind": "pie"},
        {"label": 3},
        {"x": [1]},
        {"x": ["1"], "y": [1]},
        {"x": [float("nan")], "y": [1]},
        {"x": [10**400], "y": [1]},
        {"x": [0] * 2001, "y": [0] * 2001},
    ],
)
def test_a_malformed_series_is_refused(plot, changes):
    with pytest.raises(ValueError, match="needs|must"):
        render_png(with_series(plot, **changes))


@pytest.mark.parametrize(
    "changes",
    [{"label": "$\\frac{$\0\ud800" * 999}, {"x": [], "y": []}, {"x": [1e150], "y": [-1e150]}],
)
def test_odd_but_sound_data_is_drawn(plot, changes):
    assert render_png(with_series(plot, **changes)).startswith(b"\x89PNG")


@pytest.mark.parametrize("value", [0.0, -1e308, 1e308, 5e-324])
def test_any_values_give_a_picture_that_json_can_carry(value):
    failure = failure_of(check.law, lambda rng, rate: value * rng.random(), exponential_law, rate=3)
    assert render_png(json.loads(json.dumps(failure.plot, allow_nan=False)))
