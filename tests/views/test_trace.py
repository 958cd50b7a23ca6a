import re
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest

import fairgraph
from fairgraph import Instance, NotApplicable, Property
from fairgraph.views import trace
from fairgraph.views.stepping.flow_picture import in_terms_of_m
from fairgraph.views.stepping.steps import short
from tests.reference import random_document

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
HOSTILE = "</svg><script>window.ran = 1</script><img src=x onerror='window.ran = 1'>"


def texts(step, style):
    shapes = ElementTree.fromstring(step.picture).iter("text")
    return [shape.text for shape in shapes if style in shape.get("class").split()]


@pytest.mark.parametrize(
    ("method", "family"),
    [
        ("flow", {}),
        ("flow-igraph", {}),
        ("dp", {"overlap": True}),
        ("dp", {}),
        ("greedy", {"sides": ["upper"]}),
        ("greedy", {"sides": ["lower"]}),
        ("approx", {"sides": ["upper"], "overlap": True, "weights": "general", "signed": False}),
    ],
)
def test_the_last_step_is_the_solvers_answer(method, family):
    statuses = set()
    for seed in range(25):
        instance = Instance.from_dict(random_document(seed, **family))
        traced, solution = trace(instance, method), fairgraph.solve(instance, method)
        last = traced.steps[-1]
        assert solution.status in last.title
        if solution.ranking is not None:
            assert instance.value(last.ranking) == solution.value
            assert instance.violations(last.ranking) == (solution.violations or [])
        statuses.add(solution.status)
    both = {"approximate", "unknown"} if method == "approx" else {"optimal", "infeasible"}
    assert statuses >= both


def test_flow_shows_the_pass_then_reduced_costs_and_reverse_arcs():
    steps = trace(fairgraph.load(EXAMPLES / "lecture.json")).steps
    known = [len(texts(s, "potential")) for s in steps if s.title == "The topological pass"]
    assert known == sorted(set(known))
    assert (known[0], known[-1]) == (1, 16)
    assert "−M−5" in texts(steps[0], "forced")
    searches = [step for step in steps if step.title.endswith("the shortest path")]
    assert not any(cost.startswith("−") for step in searches for cost in texts(step, "cost"))
    assert ["line reverse" in step.picture for step in searches] == [False, False, True, True]
    assert "takes position 1 back from B" in searches[2].sentence
    assert [step.ranking for step in searches[2:]] == [[3, 4, None, None], [0, 3, 4, None]]
    assert "−4M−70" in steps[-1].sentence


def test_a_blocked_item_is_named_with_the_users_own_bound():
    capped = Instance.from_scores([9, 8, 1], 2, groups="aab", at_most={"a": {2: 1}})
    for method in ("greedy", "approx"):
        step = trace(capped, method).steps[2]
        assert re.search("item 1.* the top 2 allows at most 1 with a", step.sentence)
        assert texts(step, "blocked") == ["5.05", "1 ≤ 1"]
    floored = Instance.from_scores([9, 8, 1], 3, groups="aab", at_least={"b": {1: 1}})
    assert "item 2, as the top 1 needs 1 with b" in trace(floored, "greedy").steps[1].sentence


def test_dp_draws_each_state_and_the_band():
    last = trace(fairgraph.load(EXAMPLES / "lecture.json"), "dp").steps[-1]
    values = dict(zip(texts(last, "counts"), texts(last, "potential"), strict=True))
    assert (len(values), values["2, 2"], values["0, 2"]) == (10, "70", "29")
    assert last.picture.count('class="band"') == 2 + 2 + 3 + 3


def test_numbers():
    assert [in_terms_of_m(x, 10**6) for x in (-7, 10**6, 5 - 2 * 10**6)] == ["−7", "M", "−2M+5"]
    numbers = Fraction(2, 3), Fraction(123456, 10), 10**400
    assert [short(number) for number in numbers] == ["0.667", "12345.6", "1.00e400"]


@pytest.mark.parametrize(
    ("instance", "method", "cause"),
    [
        (Instance.from_scores(range(99), 13), "greedy", "at most 12 positions"),
        (Instance.from_scores(range(6), 2, groups="abcdef"), "flow", "at most 5 groups"),
        (Instance.from_scores(range(40), 9, groups="abcd" * 10), "dp", "at most 30 states"),
        (Instance.from_scores(range(9), 2, groups="abcdefghi"), "greedy", "at most 8 properties"),
        (Instance.from_matrix([[5, 4], [4, 0]]), "flow", "Monge"),
        (Instance.from_scores([1]), "milp", "trace shows flow"),
    ],
)
def test_refusals_write_nothing(run, tmp_path, instance, method, cause):
    instance.save(tmp_path / "in.json")
    result = run("trace", tmp_path / "in.json", "--method", method, "-o", tmp_path / "out.html")
    assert (result.exit_code, cause in result.stderr) == (2, True)
    assert not (tmp_path / "out.html").exists()


@pytest.mark.parametrize("method", ["flow", "dp", "greedy", "approx"])
@pytest.mark.parametrize("items", [0, 1])
def test_too_few_items_is_shown_as_infeasible(method, items):
    steps = trace(Instance.from_scores([1] * items, 2), method).steps
    assert steps[-1].title == "The result: infeasible"


@pytest.mark.parametrize("method", ["flow", "dp", "greedy", "approx"])
def test_the_page_in_a_browser(browser, run, tmp_path, method):
    Instance.from_scores(
        [9, 8, 7, 1],
        3,
        groups=[HOSTILE, HOSTILE, "b", "b"],
        at_most={HOSTILE: 0.5},
        labels=[HOSTILE, "B", "C", "D"],
    ).save(source := tmp_path / "in.json")
    output = tmp_path / "page.html"
    total = run("trace", source, "--method", method, "-o", output, "--json").json()["steps"]
    page = browser.new_page(viewport={"width": 1024, "height": 768})
    requests, errors = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(output.as_uri())

    def place():
        assert page.locator("section:visible").count() == 1
        return page.inner_text("#place")

    assert (place(), page.is_disabled("#previous")) == (f"1 / {total}", True)
    page.click("#next")
    assert place() == f"2 / {total}"
    for key, step in [("Space", 3), ("ArrowRight", 4), ("PageUp", 3), ("End", total)]:
        page.keyboard.press(key)
        assert place() == f"{step} / {total}"
    assert page.locator("section:visible .ranking span").all_inner_texts() == [HOSTILE, "C", "B"]
    assert page.evaluate("document.documentElement.scrollHeight <= innerHeight")
    page.click("#previous")
    page.reload()
    assert place() == f"{total - 1} / {total}"
    assert (page.evaluate("window.ran"), errors) == (None, [])
    assert {url.split("#")[0] for url in requests} == {output.as_uri()}


def test_in_a_notebook_the_page_is_a_working_frame(browser):
    page, errors = browser.new_page(), []
    page.on("pageerror", lambda error: errors.append(error))
    page.set_content(trace(fairgraph.load(EXAMPLES / "capped.json"), "greedy")._repr_html_())
    page.frame_locator("iframe").locator("#next").click()
    assert (page.frame_locator("iframe").locator("#place").inner_text(), errors) == ("2 / 7", [])


def test_where_no_algorithm_of_the_paper_applies_none_is_blamed():
    weights, group = [[5, 4], [4, 0]], Property("a", [1], lower=[0, 1])
    with pytest.raises(NotApplicable, match="nothing to trace; 'fairgraph solve'"):
        trace(Instance.from_matrix(weights, properties=[group]))
