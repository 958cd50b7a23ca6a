from .export import write_network
from .plots import plot_band, plot_moves, plot_shares
from .report import write_report
from .stepping import Trace, trace

__all__ = [
    "Trace",
    "plot_band",
    "plot_moves",
    "plot_shares",
    "trace",
    "write_network",
    "write_report",
]
