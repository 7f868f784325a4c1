"""Workbooks: ready to sort, explained on their last sheet, and readable again."""

import tracemalloc
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from revenge_ml import report, row_files
from revenge_ml.row_files import Meanings, write_by_suffix
from revenge_ml.settings import Settings

MODEL = Path(__file__).parents[1] / "released" / "models" / "format1-logistic-max"
NOTHING = Meanings({}, {})


def about(path):
    """The last sheet as a dictionary, without its first line."""
    _, *rows = openpyxl.load_workbook(path).worksheets[-1].iter_rows(values_only=True)
    return {name: meaning for name, meaning in rows if name and meaning != "meaning"}


def test_each_sheet_of_rows_has_a_frozen_header_a_filter_and_widths(tmp_path, monkeypatch):
    monkeypatch.setattr(row_files, "_SHEET_ROWS", 2)
    rows = [["an id of 22 characters", 0.123456789012, "long " * 200]] * 3
    write_by_suffix(tmp_path / "a.xlsx", ["id", "n", "text"], rows, NOTHING)
    first, second, last = openpyxl.load_workbook(tmp_path / "a.xlsx").worksheets
    assert [first.title, second.title, last.title] == ["Sheet", "Sheet1", "About the columns"]
    assert [first.freeze_panes, second.freeze_panes] == ["A2", "A2"]
    assert [first.auto_filter.ref, second.auto_filter.ref] == ["A1:C3", "A1:C2"]
    assert [first.column_dimensions[letter].width for letter in "ABC"] == [24, 11, 60]
    assert "describes a text, not a person" in last["A1"].value


def test_a_workbook_of_no_rows_keeps_its_header(tmp_path):
    write_by_suffix(tmp_path / "a.xlsx", ["id", "score"], [], NOTHING)
    assert list(pd.read_excel(tmp_path / "a.xlsx", engine="openpyxl")) == ["id", "score"]


def test_a_name_goes_before_a_pattern_and_no_meaning_is_a_formula(tmp_path):
    meanings = Meanings({"*_avg": "a mean"}, {"ok": "fine"}).adding({"my_avg": "=1+1"})
    write_by_suffix(tmp_path / "a.xlsx", ["lonely_avg", "my_avg"], [[1, 2]], meanings)
    assert about(tmp_path / "a.xlsx") == {"lonely_avg": "a mean", "my_avg": "=1+1", "ok": "fine"}
    assert openpyxl.load_workbook(tmp_path / "a.xlsx").worksheets[-1]["B5"].data_type == "s"


def test_rows_are_not_held_while_a_workbook_is_written(tmp_path):
    rows = ([f"{number} " + "word " * 2000] for number in range(1000))  # 10 MB
    tracemalloc.start()
    write_by_suffix(tmp_path / "a.xlsx", ["text"], rows, NOTHING)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5_000_000


@pytest.mark.parametrize(
    ("column", "words"),
    [
        ("auc_low", "lower end"),
        ("length_auc_low", "lower end"),
        ("length_auc", "only each text's length"),
        ("dataset.match_length", "A setting"),
        ("seed", "A setting"),
        ("tuned.threshold", "tuning chose"),
    ],
)
def test_a_column_of_compare_finds_its_own_pattern(column, words):
    assert words in report.meanings_of("runs").of(column)


@pytest.fixture
def posts(sample, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    texts = [sample[0]["text"], "", sample[-1]["text"]]
    table = {"id": ["a", "b", "c"], "Score": [1, 2, 3], "label": [1, 0, 0], "text": texts}
    pd.DataFrame(table).to_csv("posts.csv", index=False)
    return Path("posts.csv")


@pytest.mark.parametrize(
    "command",
    [["scan", "--keep", "all"], ["score", "--model", MODEL, "--peak"], ["themes", "--keep", "all"]],
    ids=lambda command: command[0],
)
def test_every_column_and_status_that_a_command_writes_is_explained(cli, posts, command):
    assert cli(command[0], posts, *command[1:], "-o", "out.xlsx").code == 0
    table, meanings = pd.read_excel("out.xlsx", engine="openpyxl"), about("out.xlsx")
    assert [name for name in (*table, *table.get("status", ())) if not meanings.get(name)] == []


def test_scan_explains_what_is_the_users_own_and_its_workbooks_can_be_read(cli, posts, save, load):
    envy = save("envy.yaml", "definition: Wanting what others have.\nstatements: [I want that.]\n")
    outputs = ["-o", "out.xlsx", "--passages", "passages.xlsx"]
    assert cli("scan", posts, "--constructs", envy, "--keep", "all", *outputs).code == 0
    assert about("out.xlsx")["envy"].endswith("Wanting what others have.")
    assert about("out.xlsx")["input_Score"].startswith('Your own column "Score"')
    assert all(about("passages.xlsx").values())
    assert [document.id for document in load(Path("out.xlsx"))] == ["a", "b", "c"]


@pytest.mark.parametrize("header", [["text"], ["post", "comment text"], ["id", "text"]])
def test_the_last_sheet_is_never_taken_for_texts(tmp_path, load, header):
    row = ["7", "I was late for work again."][-len(header) :]
    meanings = Meanings(dict.fromkeys(header, "Mine."), {})
    write_by_suffix(tmp_path / "a.xlsx", header, [row], meanings)
    (document,) = load(tmp_path / "a.xlsx", text_column=header[-1])
    assert document.text == row[-1]


def test_the_column_of_questions_is_ours_and_not_the_users(cli, posts):
    pd.read_csv(posts).assign(why="I was late for work.").to_csv(posts, index=False)
    columns = ["--text-column", "text", "--text-column", "why"]
    assert cli("scan", posts, *columns, "-o", "out.xlsx").code == 0
    assert about("out.xlsx")["question"].startswith("The column of the input")


def test_every_column_of_a_released_export_of_verdicts_or_runs_has_a_meaning():
    for name, table in (("review", "verdicts"), ("compare", "runs")):
        header = pd.read_csv(MODEL.parents[1] / "acf6529" / f"{name}.csv", nrows=0)
        meanings = report.meanings_of(table)
        unexplained = [name for name in header if meanings.of(name) in ("", meanings.of("seed"))]
        assert {name.split(".")[0] for name in unexplained} <= set(Settings.model_fields)
