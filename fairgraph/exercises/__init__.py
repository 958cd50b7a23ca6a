"""Networks to solve by hand, one for each student, with their worked answers."""
