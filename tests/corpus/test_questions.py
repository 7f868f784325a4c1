"""Several text columns give a row for each answer."""

import io
import json

import pandas as pd
import pytest

from revenge_ml import corpus, estimation
from revenge_ml.errors import UserError
from revenge_ml.labels import join_labels
from revenge_ml.settings import ReadOptions, ScanReadOptions

WRONG, DONE = "When someone wronged you, what happened?", "What did you do afterwards?"
MUG = "My flatmate ate my lunch all term, so I hid his favourite mug to get back at him."
TALK = "We talked it over at the weekend and now we share the shopping."
LIBRARY, SHELF = "I spent the week in the library.", "We just bought a second shelf."
FORM = pd.DataFrame(
    {"id": ["007", "008", "009"], WRONG: [MUG, TALK, "NA"], DONE: [LIBRARY, "", SHELF]}
)
BOTH = {"text_column": [WRONG, DONE]}


@pytest.fixture
def form(save):
    return save("form.csv", FORM.assign(label=[1, 0, 0]).to_csv(index=False))


def test_scan_gives_each_answer_a_row_with_its_question_and_the_users_id(cli, form):
    flags = ["--text-column", WRONG, "--text-column", DONE, "--keep", "id"]
    outcome = cli("scan", form, *flags, "-o", "-")
    table = pd.read_csv(io.StringIO(outcome.out), dtype={"input_id": str})
    assert list(table.question) == [WRONG, DONE] * 3
    assert list(table.input_id) == ["007", "007", "008", "008", "009", "009"]
    assert list(table.status) == ["ok", "ok", "ok", "empty", "empty", "ok"]
    assert table.id[table.score > 0.5].tolist() == ["007#When_someone_wronged"]
    assert outcome.err.count("Reading the columns") == 1


@pytest.mark.parametrize("suffix", ["xlsx", "parquet", "jsonl"])
def test_every_kind_of_table_gives_the_same_answers(load, tmp_path, suffix):
    path, table = tmp_path / f"form.{suffix}", FORM.replace("NA", "")
    if suffix == "jsonl":
        table.to_json(path, orient="records", lines=True)
    else:
        getattr(table, "to_excel" if suffix == "xlsx" else "to_parquet")(path, index=False)
    assert [answer.text for answer in load(path, **BOTH)] == [MUG, LIBRARY, TALK, "", "", SHELF]


def test_a_misspelt_second_column_is_refused(load, form):
    with pytest.raises(UserError, match="no column 'What next'"):
        load(form, text_column=[WRONG, "What next"])


def test_an_id_names_the_same_answer_in_whatever_order_the_columns_are_given(load, form):
    def texts(*columns):
        return {answer.id: answer.text for answer in load(form, text_column=list(columns))}

    assert texts(WRONG, DONE) == texts(DONE, WRONG)


def test_one_persons_answers_stay_in_one_fold_and_take_the_rows_label(load, form):
    answers = [answer for answer in load(form, **BOTH) if answer.status == "ok"]
    assert corpus.duplicate_groups(answers) == [0, 0, 1, 2]
    assert [answer.label for answer in answers] == [1, 1, 0, 0]


def test_merging_joins_an_authors_answers_to_one_question_only(load, save):
    rows = f'author,a,b\nkit,"{MUG}",{LIBRARY}\nkit,{TALK},{SHELF}\n'
    answers = load(save("waves.csv", rows), text_column=["a", "b"])
    assert [(answer.id, answer.author, answer.rows) for answer in answers] == [
        ("kit#a", "kit", 2),
        ("kit#b", "kit", 2),
    ]
    assert answers[1].text.split() == f"{LIBRARY} {SHELF}".split()


def test_a_column_is_read_once_however_it_is_spelt_but_namesakes_are_two(load, save):
    path = save("a.csv", f"id,why,why\n1,{TALK},{SHELF}\n")
    assert [answer.text for answer in load(path, text_column=["why#2", "why#3"])] == [TALK, SHELF]
    path = save("b.csv", f"id,Why not\n1,{TALK}\n")
    assert [answer.id for answer in load(path, text_column=["Why not", "why_not"])] == ["1"]


def test_a_document_beside_the_tables_is_read_once(load, form, save):
    save("letter.txt", TALK)
    assert [text.id for text in load(form.parent, **BOTH)][5:] == ["009#What_did_you", "letter"]


def test_a_post_and_its_nested_comments_are_all_read(load, save):
    post = {"id": "p", "body": MUG, "replies": [{"body": TALK}, {"body": SHELF}]}
    texts = load(save("a.json", json.dumps([post])), text_column=["body", "replies.body"])
    assert [text.text for text in texts] == [MUG, TALK, SHELF]


def test_the_users_own_column_called_question_is_kept_beside_ours(save):
    path = save("a.csv", f"Question,a,b\nmine,{TALK},{SHELF}\n")
    options = ReadOptions(text_column=["a", "b"])
    kept = corpus.kept_columns(path, options, ["question", "input_question"])
    assert list(kept) == [("1#a", ["a", "mine"]), ("1#b", ["b", "mine"])]


def test_a_label_of_a_row_holds_for_each_answer_that_has_none_of_its_own(form, save):
    labels = save("labels.csv", "id,label\n007,1\n007#What_did_you,0\n009,0\n")
    joined = join_labels(form, labels, ReadOptions(min_words=1, **BOTH))
    assert [answer.label for answer in joined.documents] == [1, 0, None, None, 0, 0]
    assert joined.unmatched == ()


def test_shares_can_go_by_a_long_question_and_know_who_gave_two_answers(save):
    long = "Please describe " + "in your own words " * 8
    path = save("form.csv", FORM.rename(columns={WRONG: long}).to_csv(index=False))
    reading = corpus.read(path, ScanReadOptions(text_column=[long, DONE]))
    population = estimation.read_population(reading, ["question"], None)
    assert list(population.groups.question) == [long.strip(), DONE]
    assert list(population.group_of) == [0, 1] * 3
    assert list(population.authors) == [0, 0, 1, 1, 2, 2]
