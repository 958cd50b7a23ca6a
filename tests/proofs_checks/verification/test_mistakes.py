"""Wrong reductions, written from the ways in which these constructions go wrong.

Each is one edit of a correct reduction in `textbook.py`, and is verified with default settings;
or, where every source takes a call of Z3, with fewer sources than those.
"""

from pathlib import Path

import pytest

from proofs_checks import verify_reduction
from proofs_checks.verification import shrinking

TEXTBOOK = Path(__file__).with_name("textbook.py").read_text(encoding="utf-8")
EACH_CLAUSE = "for clause in map(list, formula.clauses):"
LAST_PIECE = "        clauses.append(clause)"
IN_A_CLAUSE = "for a, b in combinations(set(clause), 2))"
OCCURRENCES = "IndependentSet(graph, len(formula.clauses))"
COMPLEMENT = "nx.complement(as_networkx(source.graph))"
THE_REST = "source.graph, source.graph.vertices - source.size"

# For each reduction: the mistake, the right text, and what stands in its place.
MISTAKES = {
    "split": [
        (
            "the fresh variables start again in each clause",
            EACH_CLAUSE,
            f"{EACH_CLAUSE}\n        fresh = formula.variables",
        ),
        (
            "the counter moves on by one a clause, however many it used",
            EACH_CLAUSE,
            "for j, clause in enumerate(map(list, formula.clauses)):\n"
            "        fresh = formula.variables + j",
        ),
        (
            "the first fresh variable is the last old one",
            "[], formula.variables",
            "[], formula.variables - 1",
        ),
        (
            "the variables in use are counted, though some number is unused",
            "[], formula.variables",
            "[], len({abs(x) for clause in formula.clauses for x in clause})",
        ),
        ("the fresh variables start at 11", "[], formula.variables", "[], 10"),
        ("the link is not negated", "[-fresh, *", "[fresh, *"),
        (
            "a long clause is cut into clauses that must all hold",
            "[*clause[:2], fresh]",
            "clause[:2]",
        ),
        ("a literal is lost at each cut", "*clause[2:]]", "*clause[3:]]"),
        ("a clause is split only once", "while len(clause) > 3", "if len(clause) > 3"),
        (
            "a short clause is padded with a free variable",
            LAST_PIECE,
            "        clauses.append(clause + [fresh := fresh + 1] * (3 - len(clause)))",
        ),
        ("an empty clause is skipped", LAST_PIECE, "        clauses += [clause] if clause else []"),
        (
            "a repeated literal is taken for a tautology",
            LAST_PIECE,
            "        clauses += [clause] * (len(set(map(abs, clause))) == len(clause))",
        ),
    ],
    "triangles": [
        (
            "a clause is a path, not a triangle",
            IN_A_CLAUSE,
            "for a, b in zip(clause, clause[1:]) if a != b)",
        ),
        (
            "a repeated literal is joined to itself",
            IN_A_CLAUSE,
            "for a, b in combinations(clause, 2))",
        ),
        ("only neighbouring clauses conflict", "if a == -b:", "if a == -b and abs(i - j) == 1:"),
        ("equal literals conflict too", "if a == -b:", "if abs(a) == abs(b):"),
        ("the negation must come second", "if a == -b:", "if a == -b > 0:"),
        (
            "only the last occurrence of a literal is remembered",
            "if a == -b:",
            "if a == -b and not any(b in later for later in formula.clauses[j + 1 :]):",
        ),
        ("K is the number of variables", OCCURRENCES, "IndependentSet(graph, formula.variables)"),
        (
            "the graph is made from its edges",
            "IndependentSet(graph,",
            "IndependentSet(list(graph.edges),",
        ),
        (
            "unchosen variables get no value",
            "[x if x in true else -x for x in range(1, formula.variables + 1)]",
            "list(true)",
        ),
        (
            "every true literal is chosen",
            "(j, next(x for x in clause if x in true)) for j, clause in enumerate(formula.clauses)",
            "(j, x) for j, clause in enumerate(formula.clauses) for x in clause if x in true",
        ),
    ],
    "karp": [
        ("literals of one clause are joined", "i != j and a != -b", "a != -b"),
        ("a literal does not agree with itself", "a != -b", "abs(a) != abs(b)"),
        (
            "only the last digit of a name is read",
            "a != -b",
            "(a * b > 0 or str(a)[-1] != str(b)[-1])",
        ),
        ("K is always 3", "Clique(graph, len(formula.clauses))", "Clique(graph, 3)"),
        (
            "names are glued together, so that 1 and 11 meet 11 and 1",
            "Clique(graph, len",
            "Clique(nx.relabel_nodes(graph, lambda p: f'{p[0]}{p[1]}'), len",
        ),
    ],
    "gates": [
        ("a variable is not joined to its negation", "[(x, -x), ", "["),
        ("literals may take the third colour", ', (x, "B"), (-x, "B")]', "]"),
        (
            "the output may take the third colour",
            '[(output, "F"), (output, "B")]',
            '[(output, "F")]',
        ),
        ("colour 0 is taken to mean true", 'colour[x] == colour["T"]', "colour[x] == 0"),
        ("the clauses share their gates' vertices", "(j, i, side)", "(0, i, side)"),
    ],
    "to_clique": [
        ("the complement loses its isolated vertices", COMPLEMENT, f"list({COMPLEMENT}.edges)"),
        (
            "the graph loses them before the complement",
            COMPLEMENT,
            "nx.complement(nx.Graph(source.graph.edges))",
        ),
        ("there is no complement", COMPLEMENT, "source.graph"),
    ],
    "to_cover": [
        ("the size is one too large", THE_REST, f"{THE_REST} + 1"),
        ("the size stays", THE_REST, "source.graph, source.size"),
        (
            "the graph is complemented too",
            "VertexCover(source.graph,",
            f"VertexCover({COMPLEMENT},",
        ),
        (
            "a negative size is taken for 0",
            "VertexCover([(0, 1)], 0)",
            "VertexCover(source.graph, 0)",
        ),
    ],
    "to_sets": [
        ("an edge is in its first end's set only", "if v in edge", "if v == edge[0]"),
        (
            "empty sets are dropped, which moves the others",
            "len(edges), sets,",
            "len(edges), [s for s in sets if s],",
        ),
        ("size 0 is raised to 1", "sets, source.size", "sets, max(1, source.size)"),
    ],
    "to_matching": [
        ("the three sides share their numbers", "{x, n + y, 2 * n + z}", "{x, y, z}"),
        ("two sides overlap in one number", "2 * n + z", "2 * n - 1 + z"),
        ("the third side is forgotten", "{x, n + y, 2 * n + z}", "{x, n + y}"),
    ],
    "colours_to_sat": [
        ("a vertex need not have a colour", "has + differ", "differ"),
        ("variables are numbered for three colours", "k * v + c + 1", "3 * v + c + 1"),
        ("variables count from 0", "k * v + c + 1", "k * v + c"),
    ],
}


def defined_in(text, name):
    namespace = {}
    exec(text, namespace)
    return namespace[name]


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        pytest.param(name, right, wrong, id=mistake)
        for name, mistakes in MISTAKES.items()
        for mistake, right, wrong in mistakes
    ],
)
def test_a_mistake_is_refuted(monkeypatch, name, right, wrong):
    monkeypatch.setattr(shrinking, "_smaller", lambda source, first: ())  # which takes the time
    assert TEXTBOOK.count(right) == 1
    mistaken = defined_in(TEXTBOOK.replace(right, wrong), name)
    up_to = 3 if name in ("gates", "colours_to_sat") else None
    assert verify_reduction(mistaken, up_to=up_to, isolated=False).status == "refuted"


@pytest.mark.parametrize("name", MISTAKES)
def test_without_the_mistake_it_holds(name):
    assert (
        verify_reduction(defined_in(TEXTBOOK, name), up_to=2, cases=1, isolated=False).status
        == "holds"
    )


def test_shared_fresh_variables_are_shown_on_two_long_clauses():
    _, right, wrong = MISTAKES["split"][0]
    found = verify_reduction(defined_in(TEXTBOOK.replace(right, wrong), "split")).counterexample
    assert sorted(len(clause) for clause in found.source.clauses if len(clause) > 1)[-2:] == [4, 4]
    assert any(found.source.witnesses())
    assert not any(found.target.witnesses())
