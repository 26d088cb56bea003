"""The drawing itself: things must land where the axes say that they are."""

import math
import re
from xml.etree import ElementTree

import numpy as np
import pytest

from reports.charts.axis import Axis
from reports.charts.canvas import Canvas, Pen

PEN = Pen("#123456")


def read_back(xs, ys, *, logarithmic=False):
    """The points of a line, as a reader would find them from the ticks' labels."""
    canvas = Canvas(Axis(logarithmic=logarithmic), Axis())
    canvas.line(xs, ys, PEN)
    root = ElementTree.fromstring(canvas.svg("a line"))
    line = next(p for p in root.iter("path") if p.get("stroke") == PEN.colour)
    places = np.array(re.findall(r"[\d.]+", line.get("d")), float).reshape(-1, 2)
    found = []
    for column, (anchor, key, drop) in enumerate([("middle", "x", 0), ("end", "y", 3.5)]):
        labels = [t for t in root.iter("text") if t.get("text-anchor") == anchor]
        values = np.array([float(t.text.replace("k", "e3").replace("M", "e6")) for t in labels])
        assert len(values) >= 2
        logs = logarithmic and column == 0
        values = np.log10(values) if logs else values
        at = [float(label.get(key)) - drop for label in labels]
        read = values[0] + (places[:, column] - at[0]) / (at[-1] - at[0]) * (values[-1] - values[0])
        found.append(10**read if logs else read)
    return found


@pytest.mark.parametrize("scale", [1, 1e-7, 4e4, 1e300, 1e-300])
@pytest.mark.parametrize("centre", [0, -3, 50])
def test_points_can_be_read_back_from_the_ticks(scale, centre):
    xs, ys = np.arange(20.0) * 300, (np.random.default_rng(3).normal(size=20) + centre) * scale
    across, up = read_back(xs.tolist(), ys.tolist())
    assert across == pytest.approx(xs, abs=np.ptp(xs) / 300)
    assert up == pytest.approx(ys, abs=np.ptp(ys) / 300, rel=0)


@pytest.mark.parametrize("xs", [[1, 30, 900, 27_000], [1.5, 3, 6, 12]])
def test_and_on_a_logarithmic_axis(xs):
    across, _ = read_back(xs, [1, 2, 3, 4], logarithmic=True)
    assert across == pytest.approx(xs, rel=0.02)


def test_ticks_that_would_look_alike_are_counted_from_the_first():
    axis = Axis("time")
    axis.include([1e12 + 0.1, 1e12 + 0.9])
    ticks, label = axis.labelled(axis.scale(0, 1))
    assert (list(ticks.values())[:2], label) == (["+0", "+0.2"], "time, from 1000000000000.2")


@pytest.mark.parametrize("ys", [[], [0], [7, 7], [1, math.inf], [-1.7e308, 1.7e308], [0, 5e-324]])
def test_awkward_values_still_give_a_picture(ys):
    canvas = Canvas(Axis(), Axis())
    canvas.line(range(len(ys)), ys, PEN)
    paths = [path.get("d") for path in ElementTree.fromstring(canvas.svg("")).iter("path")]
    assert paths
    assert not re.search("nan|inf", " ".join(paths))


def test_words_stay_words():
    name = '</text><script>"&'
    canvas = Canvas(Axis(name), Axis(name))
    canvas.line([0, 1], [0, 1], PEN, name)
    root = ElementTree.fromstring(canvas.svg(name))
    assert [text.text for text in root.iter("text")].count(name) == 3
    assert root.get("aria-label") == name
