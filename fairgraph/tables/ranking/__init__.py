"""`rank`: the best ranking of a table within its rules, and how it is told."""
