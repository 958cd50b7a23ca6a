"""Wrong: whatever the formula, it asks a question whose answer is no."""

from reductions import IndependentSet, Reduction, ThreeSatisfiability


def encode(formula):
    return IndependentSet([(0, 1)], 2)


reduction = Reduction("mine", ThreeSatisfiability, encode, target=IndependentSet)
