"""Independent judges: a Z3 oracle, an audit for solvers, and checks of reductions and theorems.

The public names are listed in ``__init__.pyi``. Each is imported on first use, so that
``fairgraph --help`` does not wait for Z3.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
