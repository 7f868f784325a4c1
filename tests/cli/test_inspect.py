import json
import subprocess
import sys

import pytest
import typer
from typer.testing import CliRunner

from revenge_ml.cli.inspect import inspect
from revenge_ml.cli.read_options import with_read_options
from revenge_ml.errors import UserError
from revenge_ml.settings.reading import ReadOptions

TABLE = "id,label,text\n007,1,my secret story\n8,0,My secret story!\n9,0,short\n"


def run(command, *arguments):
    app = typer.Typer()
    app.command()(command)
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).stdout


def test_json_lists_documents_skipped_items_and_duplicates(save):
    found = json.loads(run(inspect, save("a.csv", TABLE), "--json", "--min-words", 2))
    assert [(d["id"], d["words"], d["label"]) for d in found["documents"]] == [
        ("007", 3, 1),
        ("8", 3, 0),
    ]
    assert [(s["id"], s["reason"]) for s in found["skipped"]] == [
        ("9", "too short: 1 of the 2 words needed")
    ]
    assert (found["rows"], found["duplicates"]) == (3, [["007", "8"]])


def test_the_summary_shows_how_the_file_was_read_and_no_text(save):
    shown = run(inspect, save("a.csv", TABLE + "10,0,my secret story\n"), "--min-words", 2)
    for fact in (
        "csv, utf-8",
        "text=text",
        "1 positive, 2 control",
        "9 (a.csv row 4)",
        "both sides",
    ):
        assert fact in shown
    assert "secret" not in shown


def test_it_says_what_each_command_would_do(save):
    rows = 'author,text\nkit,"> I will make him pay.\n\nPlease do not."\nkit,We talked.\nbo,\n'
    path = save("a.csv", rows)
    scan, training = json.loads(run(inspect, path, "--json"))["commands"]
    assert (scan["unit"], scan["scored"], scan["skipped"]) == ("row", 2, {"empty": 1})
    assert scan["with_quotations"] == 1
    assert (training["unit"], training["scored"]) == ("author", 0)
    assert training["skipped"] == {"too_short": 1, "empty": 1}
    assert "scan, review, prevalence: would score 2 of 3 texts" in run(inspect, path)


def test_the_rows_of_other_speakers_are_accounted_for(save):
    path = save("a.csv", "author,a,b\nkit,We talked.,We ate.\nbo,He left.,I stayed.\n")
    flags = ["--speaker", "kit", "--text-column", "a", "--text-column", "b"]
    found = json.loads(run(inspect, path, "--json", "--min-words", 1, *flags))
    assert [document["id"] for document in found["documents"]] == ["kit#a", "kit#b"]
    assert [(item["status"], item["rows"]) for item in found["skipped"]] == [("filtered", 2)]
    assert found["rows"] == 4


def test_only_given_flags_count_as_set():
    @with_read_options
    def command(options: ReadOptions, own: int = 0) -> None:
        print(own, options.model_dump(exclude_unset=True))

    assert run(command) == "0 {}\n"
    shown = run(command, "--own", 1, "--no-merge-authors", "--min-words", 100)
    assert shown == "1 {'merge_authors': False, 'min_words': 100}\n"
    with pytest.raises(UserError, match="--min-words"):
        run(command, "--min-words", -1)
    with pytest.raises(UserError, match="above max_age"):
        run(command, "--min-age", 30, "--max-age", 20)


def test_declaring_the_command_imports_no_reader():
    script = "import sys, revenge_ml.cli.inspect; print({'numpy', 'pyarrow'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"
