"""The help, the next command, Ctrl-C, and an input of which nothing can be scored."""

import io
import json
import re
import shlex
import sys
from importlib.metadata import version
from pathlib import Path

import pandas as pd
import pytest

from revenge_ml import formats, report, review, workflows
from revenge_ml.cli.config import compose_settings
from revenge_ml.cli.main import main
from revenge_ml.cli.next_commands import training_command
from revenge_ml.cli.overrides import accept
from revenge_ml.cli.terminal import command_line, print_next
from revenge_ml.settings import ReadOptions, ScanReadOptions

MODEL = Path(__file__).parents[1] / "released" / "models" / "format1-logistic-max"
MUG = "My flatmate ate my lunch all term, so I hid his favourite mug to get back at him."
TALK = "We talked it over at the weekend and now we share the shopping."
WHY, THEN = "What's wrong, and why?", "What then?"
FORM = ["my form.csv", "--text-column", WHY, "--text-column", THEN, "--not-speaker", "Robin Moss"]


@pytest.fixture
def form(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    answers = {"author": ["Kit", "Robin Moss"], WHY: [MUG, TALK], THEN: [TALK, MUG]}
    pd.DataFrame(answers).to_csv(FORM[0], index=False)


def next_command(said):
    purpose, command = said.splitlines()[-2:]
    assert purpose.startswith("Next, to ")
    return shlex.split(command)[1:]


def interrupt(*arguments, **options):
    raise KeyboardInterrupt


def test_the_help_goes_in_the_order_of_a_study_and_ends_with_the_papers_tools(cli):
    shown = cli("--help").out
    commands = re.findall(r"^\W ([a-z]+)  ", shown, re.MULTILINE)
    assert commands[:6] == ["inspect", "scan", "review", "prevalence", "methods", "run"]
    assert commands[-5:] == ["reproduce", "themes", "stats", "profile", "lexicon"]
    assert shown.index("Start with") < shown.index("1. Read") < shown.index("The paper's tools")


def test_the_version_is_ours_however_the_program_is_started(cli, capsys):
    assert cli("--version").out == f"revenge-ml {version('revenge-ml')}\n"
    with pytest.raises(SystemExit):
        main(default_to_run=True)
    assert capsys.readouterr().out == f"revenge-ml {version('revenge-ml')}\n"


def test_each_next_command_works_when_pasted_and_replaces_no_file(cli, form):
    Path("scores.xlsx").write_text("mine")
    scan = next_command(cli("inspect", *FORM).out)
    assert cli(*scan).code == 0
    assert list(pd.read_excel("scores-2.xlsx", engine="openpyxl").question) == [WHY, THEN]
    assert Path("scores.xlsx").read_text() == "mine"
    explain = next_command(cli("score", *FORM, "--model", "scan:injustice", "-o", "a.csv").out)
    assert "scan:injustice" in explain
    assert "Explained 2 of 2" in cli(*explain).out


def test_the_next_command_stays_out_of_a_piped_table(cli, form):
    outcome = cli("scan", *FORM, "-o", "-")
    assert len(pd.read_csv(io.StringIO(outcome.out))) == 2
    assert next_command(outcome.err)[:2] == ["explain", "my form.csv"]
    assert json.loads(cli("inspect", *FORM, "--json").out)["rows"] == 4


def test_no_command_is_suggested_for_a_pipe_that_is_gone(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(f"text\n{TALK}\n".encode())))
    assert "Next" not in cli("inspect", "-").out


def test_a_run_on_verdicts_reads_the_texts_as_review_did(form):
    options = ScanReadOptions(text_column=[WHY, "It's so"], not_speaker="Moss, Robin", sheet="007")
    overrides = shlex.split(training_command(Path(FORM[0]), Path("v.jsonl"), options))[2:]
    dataset = compose_settings(accept(overrides)).dataset
    fields = set(ReadOptions.model_fields)
    assert dataset.model_dump(include=fields) == options.model_dump(include=fields)


@pytest.mark.parametrize(
    ("command", "listed_in"),
    [
        (["scan", "-o", "out.csv"], "out.csv"),
        (["score", "--model", MODEL, "-o", "out.csv"], "out.csv"),
        (["themes", "-o", "out.csv"], "out.skipped.csv"),
        (["explain", "--model", "scan", "-o", "out.html"], None),
        (["prevalence"], None),
        (["prevalence", "--plan"], None),
    ],
)
def test_scoring_nothing_is_an_error_that_says_why_and_keeps_the_statuses(
    cli, form, command, listed_in
):
    outcome = cli(*command, *FORM, "--min-words", 50)
    assert outcome.code == 1
    assert "No text could be scored: 2 too_short. Lower --min-words" in outcome.err
    if listed_in:
        assert list(pd.read_csv(listed_in).status) == ["too_short"] * 2


def test_it_is_a_result_if_quick_passes_over_every_text(cli, save):
    outcome = cli("scan", save("a.txt", TALK), "--quick", "-o", "-")
    assert outcome.code == 0
    assert "no hint of revenge" in outcome.err


def test_ctrl_c_names_the_files_that_were_written_and_those_left_alone(cli, form, monkeypatch):
    Path("page.html").write_text("earlier")
    monkeypatch.setattr(report, "scan_html", interrupt)
    outcome = cli("scan", *FORM, "-o", "out.csv", "--html", "page.html")
    assert outcome.code == 130
    assert "Interrupted. Wrote only out.csv. Left as before: page.html." in outcome.err
    monkeypatch.setattr(workflows, "scan_file", interrupt)
    assert (
        "No file was written. Left as before: out.csv." in cli("scan", *FORM, "-o", "out.csv").err
    )


def test_ctrl_c_before_the_page_of_review_is_not_taken_for_the_end_of_a_session(
    cli, form, monkeypatch
):
    monkeypatch.setattr(review.ReviewJobs, "serve", interrupt)
    outcome = cli("review", *FORM, "--coder", "kit")
    assert outcome.code == 130
    assert outcome.out == ""


def test_ctrl_c_while_a_pipe_is_awaited_is_not_silent(cli, monkeypatch):
    monkeypatch.setattr(formats, "piped_file", interrupt)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO()))
    assert "Interrupted. Nothing was written." in cli("inspect", "-").err


def test_a_next_command_shows_no_password(capsys):
    print_next("train", command_line("run", "tune.storage=postgresql://kit:s3cret@127.0.0.1/db"))
    shown = capsys.readouterr().out
    assert "s3cret" not in shown
    assert "127.0.0.1/db" in shown
