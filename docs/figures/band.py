"""Draw docs/images/band.png: the opening example's count of women against its allowed band."""

from pathlib import Path

from matplotlib.figure import Figure

import fairgraph
from fairgraph.views import plot_band

DOCS = Path(__file__).parent.parent

if __name__ == "__main__":
    table = DOCS / "examples" / "candidates.csv"
    result = fairgraph.rank(table, "score", top=8, at_least="sex=female:40%")
    figure = Figure((7.2, 3.0), layout="constrained")
    plot_band(result, ax=figure.add_subplot())
    figure.savefig(DOCS / "images" / "band.png", dpi=120)
