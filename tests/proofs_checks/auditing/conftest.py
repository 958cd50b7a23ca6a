import pytest


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    """The command saves its counterexample in the current folder."""
    monkeypatch.chdir(tmp_path)
