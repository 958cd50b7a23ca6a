"""From a download to one submission for each student. Nothing is run here."""

import io
import json
import zipfile
from pathlib import Path

import pytest

from fairgraph import InputError
from proofs_checks.grading.submissions.classes import read_class

SOLVER = "def solve(): return {}\n".format


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, contents in files.items():
            archive.writestr(name, contents)
    return stream.getvalue()


def notebook(*cells):
    code = [{"cell_type": "code", "source": cell.splitlines(keepends=True)} for cell in cells]
    return json.dumps({"cells": [{"cell_type": "markdown", "source": "# Mine"}, *code]})


@pytest.fixture(params=["folder", "zip"])
def read(request, tmp_path):
    """Gives the submissions and the notes, from a folder and from a zip of the same files."""

    def read_files(files, defined="solve", layout="auto"):
        place, notes = tmp_path / "download", []
        if request.param == "zip":
            place.write_bytes(zipped(files))
        else:
            for name, contents in files.items():
                (place / name).parent.mkdir(parents=True, exist_ok=True)
                data = contents.encode() if isinstance(contents, str) else contents
                (place / name).write_bytes(data)
        return read_class(place, defined, layout, notes.append), notes

    return read_files


def code_of(submission):
    return submission.files[submission.sources[0]].decode()


def test_canvas(read):
    (ada, bo, cy), notes = read(
        {
            "lovelaceada_101_9001_solver.py": SOLVER(1),
            "lovelaceada_101_9002_solver-2.py": "import helper\n" + SOLVER(2),
            "lovelaceada_101_9003_solver-10.py": "import helper\n" + SOLVER(10),
            "lovelaceada_101_9004_helper-1.py": "",
            "ngbo_LATE_102_9005_my_hw_3.py": SOLVER(3),
            "ngbo_LATE_102_9006_report.pdf": "%PDF",
            "o_neilcy_103_link.html": "<a>",
            "__MACOSX/._lovelaceada_101_9001_solver.py": "junk",
            ".DS_Store": "junk",
        }
    )
    assert [(each.name, each.id) for each in (ada, bo, cy)] == [
        ("lovelaceada", "101"),
        ("ngbo", "102"),
        ("o_neilcy", "103"),
    ]
    assert (sorted(ada.files), "return 10" in code_of(ada)) == (["helper.py", "solver.py"], True)
    assert ada.notes[0] == "solver.py is replaced by solver-10.py"
    assert bo.notes == ["late", "graded my_hw_3.py; not used: report.pdf"]
    assert (cy.sources, cy.notes) == ([], ["not used: link.html"])
    assert "--layout plain" in notes[0]


def test_a_name_that_only_looks_like_canvass(read):
    files = {"cs_6820_2024_ada.py": SOLVER(1), "cs_6820_2024_bo.py": SOLVER(2)}
    submissions, notes = read(files, layout="plain")
    assert ([each.name for each in submissions], notes) == ([name[:-3] for name in files], [])


def test_moodle(read):
    (one, other, zoe), notes = read(
        {
            "hw/Zoë Smith_7_assignsubmission_file_/work.zip": zipped({"src/a.py": SOLVER(1)}),
            "hw/Li Wei_8_assignsubmission_file/test_solver.py": "from solver import solve",
            "hw/Li Wei_8_assignsubmission_file/solver.py": SOLVER(2),
            "hw/Li Wei_8_assignsubmission_file/starter.py": SOLVER(0),
            "hw/Li Wei_9_assignsubmission_file_solver.ipynb": notebook("!ls", SOLVER("7\\\n% 4")),
        }
    )
    assert [(each.name, each.id) for each in (one, other, zoe)] == [
        ("Li Wei", "8"),
        ("Li Wei", "9"),
        ("Zoë Smith", "7"),
    ]
    assert one.notes == ["graded solver.py; not used: starter.py, test_solver.py"]
    assert (zoe.sources, notes) == (["work/src/a.py"], [])
    namespace = {}
    exec(code_of(other), namespace)
    assert namespace["solve"]() == 3


METADATA = """---
submission_5:
  :submitters:
  - :name: Ada Lovelace
    :sid: '007'
  - :name: No
    :sid:
    :email: no@example.org
  :created_at: 2026-01-01 00:00:00.000000000 Z
  :results: !ruby/hash:Anything
    output: !binary AAEC
submission_12:
  :submitters:
  - :name: Ada Lovelace
    :sid: 007
submission_13:
  :submitters:
  - :name: Cy
    :sid: 9
"""


def test_gradescope(read):
    submissions, notes = read(
        {
            "assignment_44_export/submission_metadata.yml": METADATA,
            "assignment_44_export/submission_5/solver.py": SOLVER(5),
            "assignment_44_export/submission_12/solver.py": SOLVER(12),
            "assignment_44_export/submission_14/solver.py": SOLVER(14),
        }
    )
    assert [(each.name, each.id, each.sources and code_of(each)) for each in submissions] == [
        ("Ada Lovelace", "007", SOLVER(12)),
        ("Cy", "9", []),
        ("No", "no@example.org", SOLVER(5)),
        ("submission_14", "14", SOLVER(14)),
    ]
    assert submissions[0].notes == ["submission_5 is replaced by submission_12"]
    assert notes == ["no submission_metadata.yml says who handed in submission_14"]


def test_in_a_plain_folder_nothing_is_dropped_unsaid(read):
    files = {"ada.cpp": "int main() {}", "bo.ipynb": "{", "cy/a.py": SOLVER(1), "di.rs": "fn"}
    (ada, bo, cy), notes = read(files)
    assert (ada.sources, ada.notes) == ([], ["not used: ada.cpp"])
    assert (bo.sources, bo.notes) == ([], ["bo.ipynb is not a Jupyter notebook"])
    assert cy.sources == ["a.py"]
    assert [note.split()[0] for note in notes] == ["di.rs"]


@pytest.mark.parametrize(("other", "names"), [("starter", ["ada"]), ("bo", ["ada", "aid", "bo"])])
def test_an_upload_is_one_students_unless_it_has_several_solutions(read, other, names):
    files = {"ada.py": "import aid\n" + SOLVER(1), "aid.py": "", f"{other}.py": SOLVER(2)}
    submissions, _ = read(files, layout="upload")
    assert [each.name for each in submissions] == names


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_program_of_several_files_however_it_was_saved(read, encoding):
    files = {
        "ada/flow.cpp": '// Zoë: there is no int main() here\r\n#include "flow.h"',
        "ada/flow.h": "",
        "ada/inline.cpp": "",
        "ada/run.cpp": '#include "inline.cpp"\nint main() {}',
        "ada/test.cpp": "int main() {}",
        "bo.py": "print(input())",
    }
    (ada, _), _ = read({name: text.encode(encoding) for name, text in files.items()}, None)
    assert ada.sources == ["run.cpp", "flow.cpp"]
    assert ada.files["flow.cpp"] == files["ada/flow.cpp"].encode()
    assert ada.notes == ["graded run.cpp; not used: test.cpp"]


def test_no_path_in_a_zip_leaves_its_folder(tmp_path):
    escapes = ["../a.py", "ada/../../b.py", "/c.py", "C:\\d.py", "ada\\..\\..\\e.py"]
    files = dict.fromkeys([*escapes, "Bo_1_assignsubmission_file_../f.py"], SOLVER(1))
    Path(tmp_path, "class.zip").write_bytes(zipped(files))
    notes = []
    (bo,) = read_class(tmp_path / "class.zip", "solve", "auto", notes.append)
    assert (list(bo.files), len(notes)) == (["f.py"], len(escapes))


def test_a_zip_past_the_limit_is_refused_and_a_students_costs_only_them(tmp_path, monkeypatch):
    bomb = zipped({"solver.py": bytes(2 * 2**20)})
    monkeypatch.setattr("proofs_checks.grading.submissions.uploads.CLASS_MEGABYTES", 1)
    monkeypatch.setattr("proofs_checks.grading.submissions.uploads.STUDENT_MEGABYTES", 1)
    Path(tmp_path, "ada.zip").write_bytes(bomb)
    with pytest.raises(InputError, match="unpacks to 2 MB, past the limit of 1 MB"):
        read_class(tmp_path / "ada.zip", "solve", "auto", print)
    Path(tmp_path, "bo.zip").write_bytes(bomb[:-30])
    ada, bo = read_class(tmp_path, "solve", "auto", print)
    assert ("past the limit" in ada.notes[0], "whole zip" in bo.notes[0]) == (True, True)
