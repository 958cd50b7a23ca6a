"""The program ``fairgraph``, and ``python -m fairgraph``."""

import sys

from fairgraph.interrupts import put_off_during_imports


def run() -> None:
    """Run the command line. Ctrl-C gives one line and the status 130, however early it comes."""
    put_off_during_imports()
    try:
        from fairgraph.cli.main import main

        main()
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        sys.exit(130)


if __name__ == "__main__":
    run()
