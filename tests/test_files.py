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
