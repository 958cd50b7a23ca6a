"""The commands. Each module imports its library code when it runs, to keep ``--help`` quick."""
