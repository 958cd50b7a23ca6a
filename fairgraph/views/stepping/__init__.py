"""The step-through page. Its steps are those that the solvers themselves yield."""

from fairgraph.views.stepping.page import Trace, trace

__all__ = ["Trace", "trace"]
