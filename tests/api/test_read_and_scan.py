"""``read``, ``scan`` and ``explain``, which need no store."""

import json

import numpy as np
import pandas as pd
import pytest

from revenge_ml import UserError, explain, read, scan

THREAT = "She lied about me, and I will make her pay."
CALM = "The soup needs salt."
SURVEY = (
    f"ID,Q1,Q2,gender,status\n007,{CALM},NA,f,open\n"
    "007,Je ne sais pas du tout.,I hate him.,m,shut\n"
)
INTERVIEW = (
    f"Interviewer: Did you want revenge on him?\n\nKit: {CALM}\n\n"
    "Interviewer: And then?\n\nKit: We ate it anyway.\n"
)
TELEGRAM = {
    "name": "Club",
    "type": "private_group",
    "messages": [
        {"id": 1, "type": "service", "actor": "Kit", "action": "pin_message", "text": ""},
        {
            "id": 2,
            "type": "message",
            "from": "Kit",
            "text": [{"type": "blockquote", "text": THREAT}, "Please do not."],
        },
    ],
}
THREAD = {"posts": [{"no": 1, "resto": 0, "time": 1, "com": f"&gt;{THREAT}<br>Oh well."}]}
SCREENPLAY = f"INT. KITCHEN\n\nKIT\n{THREAT}\n\nROBIN\n{CALM}\n"


@pytest.mark.parametrize(
    ("name", "content", "options"),
    [
        ("a.csv", f'body\n"> {THREAT}\n\nPlease don’t."\n[deleted]\n', {}),  # noqa: RUF001
        ("a.csv", SURVEY, {"text_column": ["Q1", "Q2"]}),
        ("a.csv", SURVEY, {"text_column": ["Q2"], "gender": "m"}),
        ("a.txt", INTERVIEW, {"not_speaker": ["Interviewer"]}),
        ("a.fountain", SCREENPLAY, {"speaker": ["KIT"]}),
        ("a.html", f"<p>Hello.</p><blockquote>{THREAT}</blockquote><p>Please do not.</p>", {}),
        ("result.json", json.dumps(TELEGRAM), {}),
        ("thread.json", json.dumps(THREAD), {}),
        ("a.jsonl", json.dumps({"text": f"{THREAT} \ud83d"}), {}),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 15 else "",
)
def test_read_then_scan_gives_the_commands_rows(cli, save, tmp_path, name, content, options):
    path, flags = save(name, content), []
    for option, values in options.items():
        for value in values if isinstance(values, list) else [values]:
            flags += [f"--{option.replace('_', '-')}", value]
    outcome = cli("scan", path, "-o", tmp_path / "out.parquet", "--workers=1", *flags)
    assert outcome.code == 0, outcome.err
    expected, table = pd.read_parquet(tmp_path / "out.parquet"), read(path, **options)
    scores = scan(table, workers=1)
    assert list(table)[:3] == ["id", "text", "status"]
    assert list(table.status) == list(expected.status)
    for column in scores:
        np.testing.assert_array_equal(scores[column].tolist(), expected[column].tolist())


def test_read_gives_the_raw_text_and_every_other_column_with_nothing_lost(save):
    content = (
        "ID,body,status,zip,age,code,share,Author\n"
        "007,Fish &amp; **chips**,open,01234,31,1.1,0.5,kit\n"
        "008,,shut,12345,,1.10,1,\n"
    )
    table = read(save("a.csv", content))
    assert table.iloc[0].dropna().to_dict() == {
        "id": "007",
        "text": "Fish &amp; **chips**",
        "status": "ok",
        "author": "kit",
        "input_status": "open",
        "zip": "01234",
        "age": 31,
        "code": "1.1",
        "share": 0.5,
    }
    assert table.status[1] == "empty"
    assert pd.isna(table.age[1])


def test_read_turns_a_named_label_into_ones_and_zeros(save):
    path = save("a.csv", f"text,code\n{CALM},calm\n{CALM},angry\n{CALM},\n")
    table = read(path, label_column="code", positive_label="angry")
    assert table.label.tolist() == [0, 1, pd.NA]
    assert table.code[1] == "angry"


def test_quotations_are_left_out_unless_they_are_to_be_kept():
    reply = [f"> {THREAT}\n\nPlease do not."]
    assert scan(reply).score[0] == scan(["Please do not."]).score[0]
    assert scan(reply, quotes="keep").score[0] > scan(reply).score[0] + 0.2


def test_a_pages_quotation_is_left_out_by_scan_unless_the_text_has_changed(save, caplog):
    caplog.set_level("INFO", "revenge_ml")
    table = read(save("a.html", f"<blockquote>{THREAT}</blockquote>Please do not."))
    assert THREAT in table.text[0]
    assert "left out" not in caplog.text
    assert scan(table).words[0] == 3
    assert "left out" in caplog.text
    with pytest.raises(UserError, match="a text has changed"):
        scan(table.assign(text="Hello. " + table.text))


def test_scan_and_explain_keep_the_ids_and_any_index(odd_index):
    table = odd_index(pd.DataFrame({"id": [9, 9, 7, 8], "text": [CALM, THREAT, None, CALM]}))
    scores, explained = scan(table), explain(table, "scan", top=1)
    for result in (scores, explained.scores):
        pd.testing.assert_index_equal(result.index, table.index)
        assert result.id.tolist() == [9, 9, 7, 8]
        assert result.status.tolist() == ["ok", "ok", "empty", "ok"]
    np.testing.assert_allclose(explained.scores.score, scores.score, atol=1e-6)
    pd.testing.assert_index_equal(explained.passages.index, table.index[[1]])
    assert explained.passages.text.tolist() == [THREAT]
    assert scan(table.text).id.tolist() == list(table.index)


def test_a_status_column_of_the_users_own_is_not_taken_for_ours():
    table = pd.DataFrame({"text": [""], "status": ["closed"], "reason": ["duplicate"]})
    assert scan(table).status.tolist() == ["empty"]


def test_no_texts_give_an_empty_table_and_half_an_emoji_is_read():
    assert list(scan([])) == list(scan([f"{CALM} \ud83d"]))


def test_an_explanation_is_escaped_and_is_saved_only_when_asked(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    texts = pd.Series([f'{THREAT} "><script>alert(1)'], index=["<img src=x>"])
    explained = explain(texts, "scan:intent")
    html = explained._repr_html_()
    assert "<script" not in html
    assert "<img" not in html
    assert 'sandbox="allow-scripts"' in html
    assert "I will make her pay" in repr(explained)
    assert not list(tmp_path.iterdir())
    assert explained.save("why.html").read_text(encoding="utf-8") == explained.html


def test_advice_names_the_argument_and_not_the_flag(save):
    path = save("a.csv", f"Q1,Q2\n{CALM},{CALM}\n")
    with pytest.raises(UserError, match="with the argument text_column") as refusal:
        read(path)
    assert "dataset." not in str(refusal.value)
