"""Lesson 8: time-weighted averages."""

import numpy as np

from advisor.models.queues import first_come_first_served
from estimators.levels import number_present, time_integral
from estimators.results import Array
from reports.lesson import Exercise, Lesson, Plot

_CUSTOMERS, _LOAD = 40_000, 0.5
_LOADS = (0.1, _LOAD, 0.7)
_DRAWN_ROWS, _HAND_ROWS = 30, 7


def _log(rng: np.random.Generator, load: float) -> tuple[Array, Array]:
    """A row for each arrival and departure: its time, and how many are present from then on."""
    arrivals = np.cumsum(rng.exponential(1 / load, _CUSTOMERS))
    services = rng.exponential(size=_CUSTOMERS)
    departures = arrivals + first_come_first_served(arrivals, services, [0.0]) + services
    return number_present(arrivals, departures, 0.0, float(arrivals[-1]))


def _by_time(times: Array, counts: Array) -> float:
    return time_integral(counts, times) / float(times[-1] - times[0])


def _hand_exercise(times: Array, counts: Array) -> Exercise:
    stamps, present = np.round(times[:_HAND_ROWS], 2), counts[:_HAND_ROWS]
    lasting, held = np.diff(stamps), present[:-1]
    rows = ", ".join(f"({t:.2f}, {n:.0f})" for t, n in zip(stamps, present, strict=True))
    products = " + ".join(f"{n:.0f} × {d:.2f}" for n, d in zip(held, lasting, strict=True))
    return Exercise(
        f"Your log begins with these rows of (time, number present): {rows}. Find the mean of the "
        f"first {len(held)} rows, and the mean over time up to {stamps[-1]:.2f}.",
        f"The rows average {held.sum():.0f}/{len(held)} = {held.mean():.2f}. Each number lasts "
        f"until the next row, so the area is {products} = {held @ lasting:.2f}. Over "
        f"{stamps[-1]:.2f} minutes that is {_by_time(stamps, present):.2f}. The last row only says "
        "when the one before it ended. With so few rows, either mean may be the larger.",
        by_hand=True,
    )


def build(seed: int) -> Lesson:
    rng = np.random.default_rng(seed)
    logs = {load: _log(rng, load) for load in _LOADS}
    times, counts = logs[_LOAD]
    ends = np.unique(np.geomspace(20, len(times), 60).astype(int))
    table = [["load", "true mean", "mean of the rows", "mean over time"]] + [
        [f"{load}", *(f"{x:.2f}" for x in (load / (1 - load), log[1].mean(), _by_time(*log)))]
        for load, log in logs.items()
    ]
    steps = np.repeat(times[:_DRAWN_ROWS], 2)[1:], np.repeat(counts[:_DRAWN_ROWS], 2)[:-1]
    return Lesson(
        title="Time-weighted averages",
        goals=[
            "How to average something that lasts, such as the length of a queue.",
            "How to tell which sort of average a column needs.",
        ],
        question="Your model logs the number of people in a shop. Is the mean of that column the "
        "mean number in the shop?",
        setting=f"The shop is an M/M/1 queue at load {_LOAD}, and theory says that it holds "
        f"{_LOAD / (1 - _LOAD):g} person on average. The log gets a row whenever somebody arrives "
        f"or leaves. After {_CUSTOMERS:,} customers you paste it into a spreadsheet.",
        prediction="Will AVERAGE of the column be too low, about right or too high? Will a log ten "
        "times as long do better?",
        experiment="The column was averaged in two ways: counting each row once, and counting each "
        "for as long as it lasted. The same was then done for a quieter shop and a busier one.",
        plots=[
            Plot(
                "The start of your log",
                "Long flat stretches, which get one row each, like the briefest step.",
                f"The shop is empty for {_by_time(times, 1.0 * (counts == 0)):.0%} of the time, "
                f"but in only {np.mean(counts == 0):.0%} of the rows.",
                ("minutes", "people present"),
                {"": (steps[0].tolist(), steps[1].tolist())},
            ),
            Plot(
                "The two averages as the log grows",
                "Where each line settles.",
                f"They end at {counts.mean():.2f} and {_by_time(times, counts):.2f}.",
                ("rows", "average so far"),
                {
                    "over time": (ends.tolist(), [_by_time(times[:n], counts[:n]) for n in ends]),
                    "of the rows": (ends.tolist(), [float(counts[:n].mean()) for n in ends]),
                },
                levels={"truth": _LOAD / (1 - _LOAD)},
                logarithmic=True,
            ),
        ],
        table=table,
        outcome=f"The rows average {counts.mean():.2f}, which is too high, and a longer log only "
        "settles more firmly on that wrong number. Rows are written when something happens, and "
        "less happens in an empty shop, where nobody can leave. So empty spells are long but get "
        "few rows. The error is half a person at every load, which matters most in the quiet shop.",
        idea="Ask what a value belongs to. A wait belongs to one customer, and each counts once. A "
        "queue's length, a stock or a server's being busy belongs to a stretch of time, and counts "
        "for as long as it lasted. Its mean is the area under its graph, over the time that "
        "passed.",
        formula=r"\bar{X} = \frac{∑ x_i ( t_{i+1} − t_i )}{t_n − t_1}",
        symbols="Row i says that the number became xᵢ at time tᵢ, and there are n rows.",
        exercises=[
            _hand_exercise(times, counts),
            Exercise(
                "Which of these need weighting by time: each patient's stay, the beds in use, each "
                "order's cost, whether a machine is broken?",
                "The beds in use and the broken machine, which are states that last. A stay is "
                "measured in time, but it belongs to one patient and counts once, as does a cost.",
            ),
            Exercise(
                "A second model writes the number present once every minute, whatever happens. "
                "May you average that column?",
                "Yes. Every row then stands for the same length of time, so the weights are equal. "
                "The trouble comes only when the model's own events decide when a row is written.",
            ),
        ],
        further="Read how the advisor treats such a column. It tells the two sorts apart by "
        "itself, and --kind level or --kind observations settles any doubt.",
        commands=["advisor explain level"],
    )
