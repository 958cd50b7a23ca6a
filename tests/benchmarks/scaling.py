"""Time against size for every exact method, as a plot."""

from tests.benchmarks.contenders import EXACT
from tests.benchmarks.measuring import measure
from tests.benchmarks.problems import Problem
from tests.benchmarks.targets import SLACK

SIZES = (30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000)
TIMEOUT = 20
_COLOURS = ("#d55e00", "#0072b2", "#56b4e9", "#777777", "#009e73", "#8fbf3f", "#cc79a7")


def curve(name, slack):
    """Seconds by size, until the next size would most likely pass the time-out."""
    seconds = {}
    for positions in SIZES:
        result = measure(name, Problem(positions, slack=slack), TIMEOUT)
        if result.finished:
            seconds[positions] = result.seconds
        if result.seconds > TIMEOUT / 5:
            break
    return seconds


def curves():
    return {slack: {name: curve(name, slack) for name in EXACT} for slack in (0 * SLACK, SLACK)}


def plot(by_slack, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 4.2), layout="constrained")
    panels = figure.subplots(1, 2, sharex=True, sharey=True)
    for axes, (slack, by_name) in zip(panels, by_slack.items(), strict=True):
        for (name, seconds), colour, marker in zip(
            by_name.items(), _COLOURS, "os^vDPX", strict=True
        ):
            width = 3 if name == "prefix" else 1.4
            axes.loglog(
                *zip(*seconds.items(), strict=True),
                marker=marker,
                color=colour,
                lw=width,
                label=name,
            )
        axes.set(title=f"5 groups, slack {float(slack):g}", xlabel="positions (ten items for each)")
        axes.grid(alpha=0.3)
    panels[0].set_ylabel("seconds")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right center", frameon=False)
    figure.savefig(path, dpi=110)
