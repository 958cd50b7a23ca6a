import subprocess
import sys

import pytest

from fairgraph import InputError, Instance
from fairgraph.files import read_json, read_text


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]
)
def test_ordinary_encodings_give_the_same_names(tmp_path, encoding):
    (path := tmp_path / "in.json").write_bytes('[\r\n"Zoë", "Åsa Müller"]'.encode(encoding))
    assert read_json(path) == ["Zoë", "Åsa Müller"]


@pytest.mark.parametrize(
    "data", ['[\n"женщины"]'.encode("cp1251"), '["Zoë Müller",\n"'.encode() + b'Ren\xe9"]']
)
def test_names_are_never_garbled_but_comments_may_be(tmp_path, data):
    (path := tmp_path / "in.json").write_bytes(data)
    with pytest.raises(InputError, match=r"in\.json: line 2 .*UTF-8"):
        read_json(path)
    assert read_text(path).count("\n") == 1


def test_a_file_on_standard_input_is_not_overwritten(tmp_path):
    Instance.from_scores([1, 2]).save(path := tmp_path / "in.json")
    before = path.read_bytes()
    with path.open() as stream:
        command = [sys.executable, "-m", "fairgraph", "solve", "-", "-o", path]
        result = subprocess.run(command, stdin=stream, capture_output=True, text=True)
    assert (result.returncode, "is an input too" in result.stderr) == (2, True)
    assert path.read_bytes() == before


def test_a_dash_does_not_become_a_file(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Instance.from_scores([1, 2]).save("in.json")
    assert run("solve", "in.json", "-o", "-").exit_code == 2
    assert not (tmp_path / "-").exists()


def test_a_stray_nul_is_named_and_not_taken_for_utf_16(tmp_path):
    (path := tmp_path / "in.csv").write_bytes(b"id,score\na\0,1\n")
    with pytest.raises(InputError, match="line 2 holds a NUL"):
        read_text(path)


@pytest.mark.parametrize(
    ("encoding", "name"), [("cp932", "Team ソ"), ("cp932", "女性の表"), ("cp1253", "γυναίκες")]
)
def test_json_in_a_foreign_code_page_is_refused_by_name(tmp_path, encoding, name):
    (path := tmp_path / "in.json").write_bytes(f'{{"name": "{name}"}}'.encode(encoding))
    with pytest.raises(InputError, match=f"encoding is perhaps .*{encoding}"):
        read_json(path)


def test_a_guess_at_the_encoding_of_json_is_noted(tmp_path, caplog):
    (path := tmp_path / "in.json").write_bytes('["Zoë"]'.encode())
    read_json(path)
    assert not caplog.text
    path.write_bytes('["Zoë"]'.encode("cp1252"))
    read_json(path)
    assert "read as Windows-1252" in caplog.text


@pytest.mark.parametrize(
    ("number", "message"),
    [
        ('"LONG"', "limit of 50,000"),
        ('"1/LONG"', "limit of 50,000"),
        ("0.LONG", "limit of 50,000"),
        ("LONG", "must be in quotes"),
        ("1e" + "9" * 30, "exponent past"),
        ("1e-2000", "exponent past"),
    ],
)
def test_a_number_cannot_claim_too_much(run, number, message):
    number = number.replace("LONG", "8" * 60_000)
    result = run("solve", "-", stdin=f'{{"positions": 1, "weights": {{"scores": [{number}, 1]}}}}')
    assert (result.exit_code, message in result.stderr) == (2, True)


def test_positions_cannot_claim_far_more_than_the_items(run):
    document = '{"positions": %d, "weights": {"scores": [2, 1]}}'
    assert run("solve", "-", stdin=document % 5000).exit_code == 1
    result = run("solve", "-", stdin=document % 5_000_000)
    assert (result.exit_code, "more than 1,000,000" in result.stderr) == (2, True)


@pytest.mark.parametrize(("kind", "command"), [("max", "maxflow"), ("asn", "mincost")])
def test_a_network_in_the_place_of_an_instance_names_its_command(run, kind, command):
    result = run("solve", "-", stdin=f"c pipes\np {kind} 2 0\n")
    assert (result.exit_code, f"'fairgraph {command}' takes" in result.stderr) == (2, True)
