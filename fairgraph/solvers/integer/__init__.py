"""The ranking problem as an integer program, and constraint generation."""
