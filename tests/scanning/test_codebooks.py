"""Several constructs in one table or YAML file. All texts are model-written."""

import re
from pathlib import Path

import openpyxl
import pytest

from revenge_ml import UserError
from revenge_ml.scanning.constructs import choose_constructs, read_constructs
from revenge_ml.scanning.served.prompt import describe, prompt_for
from revenge_ml.settings import ScanOptions
from revenge_ml.workflows import load_scorer

ENVY, RELIEF = "The writer wants, badly, what another has.", "A worry has ended."


def workbook(path):
    book = openpyxl.Workbook()
    book.active.append(["Read the next sheet."])
    sheet = book.create_sheet("Codes")
    for row in (["Codebook"], [], ["Code", "Description"], ["envy", ENVY], ["relief", RELIEF]):
        sheet.append(row)
    book.save(path)
    return path


def test_a_table_a_workbook_and_a_yaml_list_give_the_same_constructs(save, tmp_path):
    files = [
        save("a.csv", f'name,definition\nenvy,"{ENVY}"\nrelief,{RELIEF}\n'),
        save(
            "b.csv", f"Construct;Definition\r\nenvy;{ENVY}\r\n;\r\nrelief;{RELIEF}".encode("utf-16")
        ),
        save(
            "c.yaml", f"- name: envy\n  definition: {ENVY}\n- name: relief\n  definition: {RELIEF}"
        ),
        workbook(tmp_path / "d.xlsx"),
    ]
    for file in files:
        envy, relief = read_constructs(file)
        assert describe(envy) == f"Theme: envy. {ENVY}"
        assert describe(relief) == f"Theme: relief. {RELIEF}"


def test_examples_come_from_lines_columns_and_rows_and_unused_columns_are_named(save, caplog):
    file = save(
        "codes.csv",
        "Category,Name,Definition,Example 1,Example 2,Counter-examples,Exclusion criteria,Coder\n"
        'feelings,envy,Wanting.,"- One.\n- Two.",Three.,Not this.,admiration,Ann\n'
        ",,,Four.,,,,\n"
        "feelings,envy,,Five.,,,,\n",
    )
    (envy,) = read_constructs(file)
    assert envy.statements == ("One.", "Two.", "Three.", "Four.", "Five.")
    assert describe(envy).startswith("Theme: envy. Wanting. It does not include: admiration\n")
    assert describe(envy).endswith("- Five.\nExamples that do not:\n- Not this.")
    assert "not used: Category, Coder" in caplog.text


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", "id,text\n1,Hello", "not a codebook"),
        ("a.csv", "name,definition\n", "no construct at"),
        ("a.csv", "name,definition\nenvy,A.\n,B.", "row 3 has no name"),
        ("a.csv", "name,definition\nenvy,A.\nenvy,B.", "row 3 gives 'envy' a second definition"),
        ("a.csv", "name,definition\nenvy,", "row 2, statements: there are none, and no definition"),
        ("a.csv", "name,definition\nenvy,Wanting, and badly", "row 2 has 3 cells"),
        ("a.csv", "name,definition\nenvy/spite,A.", "cannot head a column.*row 2"),
        ("a.csv", "code,theme,definition\nE1,envy,A.", "could hold the name: code, theme"),
        ("a.yaml", "- definition: A.", "item 1, name"),
        ("a.yaml", "- name: a\n  definition: A.\n  definition: B.", "'definition' twice"),
        ("a.yaml", "- {name: a, definition: A.}\n- {name: a, definition: B.}", "'a' twice"),
    ],
)
def test_a_bad_codebook_is_refused_with_its_place(save, name, content, message):
    with pytest.raises(UserError, match=message):
        choose_constructs([save(name, content)])


def test_model_takes_one_construct_of_a_codebook(save):
    file = save("a.csv", f"name,definition,part of\nenvy,Wanting.,relief\nrelief,{RELIEF},\n")
    assert load_scorer(f"{file}:relief", ScanOptions()).question.definition == RELIEF
    for wrong in (file, f"{file}:joy"):
        with pytest.raises(UserError, match="defines envy, relief"):
            load_scorer(str(wrong), ScanOptions())


def test_a_codebook_is_not_overwritten_by_an_output(cli, save):
    codebook, posts = save("a.csv", "name,example\nenvy,I want it."), save("b.csv", "text\nHello.")
    assert "also the input" in cli("scan", posts, "--constructs", codebook, "-o", codebook).err
    assert codebook.read_text() == "name,example\nenvy,I want it."


def test_the_manuals_codebook_and_prompt_are_as_written(save):
    manual = (Path(__file__).parents[2] / "docs" / "scan.md").read_text(encoding="utf-8")
    (table,), (prompt,) = (
        re.findall(rf"(?s)```{kind}\n(.*?)\n```", manual) for kind in ("csv", "text")
    )
    envy, _ = read_constructs(save("codebook.csv", table))
    assert prompt_for(describe(envy), "THE TEXT") == prompt
