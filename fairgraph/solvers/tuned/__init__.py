"""The fast twin of each algorithm in `paper`, under the same file name."""
