"""`fairgraph rank`: what it prints, and the values that are known for public tables."""

from pathlib import Path

import pytest

CANDIDATES = Path(__file__).parents[2] / "docs" / "examples" / "candidates.csv"
TOP_8 = ("rank", CANDIDATES, "--score", "score", "--top", 8)
WOMEN = ("--at-least", "sex=female:40%")

OPENING_EXAMPLE = """\
rank  old_rank  id   score  sex     region
   1         1  C01     94  male    north
   2         2  C03     91  male    north
   3         5  C06     84  female  north
   4         3  C05     89  male    south
   5         9  C09     78  female  east
   6         4  C08     87  male    north
   7         6  C10     82  male    south
   8        10  C13     75  female  south

group       all rows  top 8 before  top 8 after
sex=female     37.5%         12.5%        37.5%
sex=male       62.5%         87.5%        62.5%

Rule: at least 40% with sex=female at every cut-off, rounded down: 3 of the top 8.
Value kept: 99.2% (DCG 343.9025645785 of 346.6764852107). The price of fairness is 0.8%.
This is the optimum: no ranking within the rules is worth more. A certificate proves it.
"""


def test_the_opening_example(run):
    result = run(*TOP_8, *WOMEN)
    assert (result.exit_code, result.stdout, result.stderr) == (0, OPENING_EXAMPLE, "")


GERMAN = "german_credit.csv --score score --top 100"
KNOWN_VALUES = {
    f"{GERMAN} --at-least sex=female:40%": "14.00634047857",
    f"{GERMAN} --proportional age_band": "13.89521693389",
    f"{GERMAN} --proportional sex --proportional age_band": "13.89357370957",
    "compas.csv --score risk --ascending --top 200 --proportional race --proportional sex "
    "--slack 0.1": "31.51167664513",
}


@pytest.mark.parametrize(("command", "value"), KNOWN_VALUES.items())
def test_known_values_to_eleven_digits(run, public_data, command, value):
    name, *options = command.split()
    arguments = ("rank", public_data / "tables" / name, *options)
    document = run(*arguments, "--json").json()
    assert (document["status"], document["exact"]) == ("optimal", True)
    assert f"{document['value']:.11f}" == value
    assert f"DCG {value} of" in run(*arguments).stdout
