"""Ranking under fairness constraints: exact, and every answer with its evidence.

The public names are listed in ``__init__.pyi``. Each is imported on first use, so that
``import fairgraph`` and ``fairgraph --help`` do not wait for numpy.
"""

__version__ = "0.3.0"


def _attach() -> None:
    """Put lazy_loader's hooks in the place of the two below.

    Even it is imported late, so that the command is ready for Ctrl-C from its first moment.
    """
    import lazy_loader

    hooks = lazy_loader.attach_stub(__name__, __file__)
    globals().update(zip(("__getattr__", "__dir__", "__all__"), hooks, strict=True))


def __getattr__(name: str) -> object:
    _attach()
    return globals()[name] if name == "__all__" else __getattr__(name)


def __dir__() -> list[str]:
    _attach()
    return __dir__()
