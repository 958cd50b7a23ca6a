"""The way in that `rank` and `assess` share: a table and its rules become instances."""
