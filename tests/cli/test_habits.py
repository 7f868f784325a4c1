"""Outputs that join back to the user's table, and pipes."""

import gzip
import io
import json
import sys
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from revenge_ml import row_files
from revenge_ml.cli.config import compose_settings, expand
from revenge_ml.cli.overrides import accept
from revenge_ml.corpus import read
from revenge_ml.row_files import write_by_suffix

MODEL = Path(__file__).parents[1] / "released" / "models" / "format1-logistic-max"
READERS = {
    "csv": lambda path: pd.read_csv(path, dtype=str),
    "tsv": lambda path: pd.read_csv(path, dtype=str, sep="\t"),
    "xlsx": lambda path: pd.read_excel(path, dtype=str),
    "parquet": pd.read_parquet,
    "jsonl": lambda path: pd.DataFrame(map(json.loads, path.read_text().splitlines())),
}


@pytest.fixture
def posts(sample, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    texts = [sample[0]["text"], "", sample[1]["text"]]
    table = {"id": ["007", "008", "009"], "Score": ["1", "2", "3"], "wave": ["01", "02", "03"]}
    pd.DataFrame(table | {"text": texts}).to_csv("posts.csv", index=False)
    return Path("posts.csv")


@pytest.mark.parametrize(
    ("command", "suffix"),
    [*(("scan", suffix) for suffix in READERS), ("score", "parquet"), ("themes", "xlsx")],
)
def test_kept_cells_stay_with_their_rows_as_they_were_typed(cli, posts, command, suffix):
    model = ["--model", MODEL] * (command == "score")
    assert cli(command, posts, *model, "--keep", "wave,id", "-o", f"out.{suffix}").code == 0
    table, rows = READERS[suffix](Path(f"out.{suffix}")), slice(0, 3, 1 + (command == "themes"))
    assert list(table.id) == ["007", "008", "009"][rows]
    assert list(table.wave) == ["01", "02", "03"][rows]
    assert list(table)[-1] == "wave"
    if command != "themes":
        assert table.score.isna().tolist() == [False, True, False]


def test_a_kept_column_never_takes_the_place_of_a_score(cli, posts):
    assert "kept as 'input_Score'" in cli("scan", posts, "--keep", "all", "-o", "out.csv").err
    table = pd.read_csv("out.csv")
    assert list(table)[-3:] == ["input_Score", "wave", "text"]
    assert list(table.input_Score) == [1, 2, 3]
    assert table.score.max() <= 1


def test_an_unknown_column_is_refused_before_any_scoring(cli, posts):
    error = cli("scan", posts, "--keep", "wav", "-o", "out.csv").err
    assert "wav'" in error
    assert "wave" in error
    assert not Path("out.csv").exists()


@pytest.mark.parametrize(
    "packed",
    [
        lambda table: table.to_csv(index=False).encode(),
        lambda table: table.to_csv(index=False, sep="\t").encode("utf-16"),
        lambda table: table.to_json(orient="records", lines=True).encode(),
        lambda table: table.to_json(orient="records", indent=2).encode(),
        lambda table: gzip.compress(table.to_csv(index=False).encode()),
        lambda table: table.to_parquet(),
        lambda table: b"The posts of the first wave\r" + table.to_csv(lineterminator="\r").encode(),
    ],
)
def test_a_pipe_gives_what_the_file_does_and_nothing_else(cli, posts, monkeypatch, packed):
    cli("scan", posts, "--keep", "wave", "-o", "out.csv")
    given = packed(pd.read_csv(posts, dtype=str, keep_default_na=False))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(given)))
    outcome = cli("scan", "-", "--keep", "wave", "-o", "-")
    assert outcome.out == Path("out.csv").read_text()
    assert sorted(path.name for path in Path().iterdir()) == ["out.csv", "posts.csv"]


def test_a_piped_table_with_no_known_text_column_is_not_taken_for_one_text(cli, posts, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"no,Q7\n1,I was late.\n")))
    assert "--text-column" in cli("scan", "-", "-o", "-").err


def test_a_workbook_holds_no_formula_and_says_what_excel_cannot_hold(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(row_files, "_SHEET_ROWS", 2)
    write_by_suffix(tmp_path / "a.xlsx", ["text"], [["=1+1"], ["a\x07b"], ["x" * 40_000]])
    first, second, _about = openpyxl.load_workbook(tmp_path / "a.xlsx").worksheets
    assert (first["A2"].value, first["A2"].data_type) == ("=1+1", "s")
    assert (first["A3"].value, len(second["A2"].value)) == ("a_x0007_b", 32_767)
    assert "over 2 sheets" in caplog.text
    assert "so 1 in" in caplog.text


def test_a_parquet_column_that_starts_empty_gets_the_type_of_its_later_rows(tmp_path, monkeypatch):
    monkeypatch.setattr(row_files, "_ROWS_A_GROUP", 2)
    write_by_suffix(tmp_path / "a.parquet", ["a", "b"], [[None, 1], [None, 2], [7, 0.5]])
    assert pd.read_parquet(tmp_path / "a.parquet").sum().tolist() == [7, 3.5]


@pytest.mark.parametrize(
    "typed",
    [
        "2024",
        "007",
        "yes",
        "True",
        "1e3",
        "1_000",
        "1.50",
        "a,b",
        "[x]",
        "Sheet (2)",
        "it's",
        "é",
        "inf",
    ],
)
def test_a_name_or_a_path_arrives_as_it_was_typed(typed):
    keys = ("dataset.sheet", "dataset.text_column", "dataset.path", "experiment_name")
    settings = compose_settings(accept(["dataset=custom", *(f"{key}={typed}" for key in keys)]))
    assert {settings.flat()[key] for key in keys} == {typed}


def test_in_a_sweep_a_comma_parts_values_unless_it_is_in_a_path_that_exists(tmp_path):
    (path := tmp_path / "wave 1, 2.csv").touch()
    given = ["dataset=custom", f"dataset.path={path}", "dataset.positive_label=007,yes,'a,b'"]
    jobs = [compose_settings(job).dataset for job in expand(accept(given, sweeping=True))]
    assert [(job.path, job.positive_label) for job in jobs] == [
        (path, "007"),
        (path, "yes"),
        (path, "a,b"),
    ]


@pytest.mark.parametrize("typed", ["[04,5]", "04,5"])
def test_several_positive_labels_reach_the_reader(tmp_path, typed):
    (path := tmp_path / "rated.csv").write_text("text,label\nOne.,04\nTwo.,5\nThree.,2\n")
    options = compose_settings(accept([f"dataset.positive_label={typed}"])).dataset
    assert [one.label for one in read(path, options, labels="required")] == [1, 1, 0]
