"""Each theorem holds, needs each hypothesis, and can be checked again from its files."""

import pytest

from proofs_checks.theorems import CHECKS, select_checks
from tests.benchmarks.obligations import by_z3

THEOREMS = {check.name: check for check in select_checks(["induction"])}


@pytest.mark.parametrize("name", THEOREMS)
def test_holds_and_needs_each_hypothesis(name):
    check = THEOREMS[name]
    outcome = check.run()
    assert outcome.holds, outcome.detail
    for hypothesis in check.hypotheses:
        outcome = check.run(without=[hypothesis])
        # Anything else would be a faulty counterexample, or a hypothesis that does nothing.
        assert outcome.status == "fails" or "does not follow" in outcome.detail, hypothesis


def test_the_papers_theorems_are_proved_for_all_sizes():
    proved = {key for check in THEOREMS.values() for key in check.results}
    assert {"3.2", "7.1", "8.1", "8.3", "both", "prices", "pruning"} <= proved


def test_obligations_are_unsat_until_a_hypothesis_goes(run, tmp_path):
    folder = tmp_path / "a new" / "folder"

    def answers(*options):
        result = run("prove", "prices-are-sound", "--smt2", folder, "--json", *options)
        files = sorted(folder.iterdir())
        assert result.json()["checks"][0]["files"] == [str(path) for path in files]
        return result.exit_code, [by_z3(path) for path in files]

    status, whole = answers()
    assert (status, set(whole)) == (0, {"unsat"})
    status, broken = answers("--without", "signs")
    assert (status, len(broken), broken.count("sat")) == (1, len(whole), 1)


def test_obligations_do_not_depend_on_what_ran_before(tmp_path):
    def texts(folder):
        return [path.read_bytes() for path in CHECKS["suffix-minima"].run(smt2=folder).files]

    first = texts(tmp_path / "first")
    CHECKS["exchange-step"].run()
    assert texts(tmp_path / "second") == first != []


def test_a_lemma_can_be_written_out_too(run, tmp_path):
    result = run("prove", "exchange-step", "--smt2", tmp_path)
    assert "Only a check of the kind induction" in result.stdout
    assert {by_z3(path) for path in tmp_path.iterdir()} == {"unsat"}


def test_a_file_in_the_way_is_kept(run, tmp_path):
    (taken := tmp_path / "taken").write_text("mine")
    result = run("prove", "suffix-minima", "--smt2", taken)
    assert (result.exit_code, result.stdout, taken.read_text()) == (2, "", "mine")
    assert "cannot be made a folder" in result.stderr


def test_no_theorem_on_flows_or_the_lp_cites_a_fact():
    assert [check.name for check in select_checks(["3.2", "8.1", "both"]) if check.cited] == []


@pytest.mark.parametrize(
    ("name", "hypothesis"),
    [("lp-has-integral-optimum", "greedy"), ("abundance-suffices", "phase_2")],
)
def test_a_released_hypothesis_that_is_now_proved_can_still_be_dropped(run, name, hypothesis):
    assert hypothesis not in CHECKS[name].hypotheses
    assert run("prove", name, "--without", hypothesis).exit_code == 0
