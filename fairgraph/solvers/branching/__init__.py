"""Branch and bound on the counts of prefixes, with a certificate at every leaf."""
