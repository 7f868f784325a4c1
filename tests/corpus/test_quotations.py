import csv
import io
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from revenge_ml import load_model
from revenge_ml.corpus import Cleaning, RawText, read
from revenge_ml.settings import ScanReadOptions

THEIRS = "I will make him pay for this. I am going to get back at him."
OWN = "Please talk to him first. It may be a mix-up."
WROTE = "On Mon, 3 Mar 2025 at 09:12, Robin <robin@example.org> wrote:"
HEADERS = "From: Robin Moss\nSent: 03 March 2025 09:12\nTo: Kit Vale\nSubject: Lunch"
REPLIES = {
    "markdown": f"> {THEIRS}\n\n{OWN}",
    "chat": f"> {THEIRS}\n{OWN}",
    "reddit": f"&gt; {THEIRS}\n\n{OWN}",
    "escaped twice": f"&amp;gt;{THEIRS}\r\n\r\n{OWN}",
    "dialogue": f"> Him: Tea?\n> Me: {THEIRS}\n\n{OWN}",
    "nested": f">> Tea?\n>\n> {THEIRS}\n\n{OWN}",
    "wrapped": f"> I will make him pay for this, and I am going\nto get back at him.\n\n{OWN}",
    "written line breaks": f"&gt; {THEIRS}\\n\\n{OWN}",
    "html lines": f"&gt; {THEIRS}<br><br>{OWN}",
    "html paragraphs": f"<p>&gt; {THEIRS}</p><p>{OWN}</p>",
    "html": f"<blockquote>{THEIRS}</blockquote><p>{OWN}</p>",
    "nested html": f"<blockquote class='a'><blockquote>Tea?</blockquote>{THEIRS}</blockquote>{OWN}",
    "escaped html": f"&lt;blockquote&gt;{THEIRS}&lt;/blockquote&gt;{OWN}",
    "cut html": f"{OWN}<blockquote>{THEIRS}",
    "forum": f'<div class="post"><div class="quote"><div>Robin</div>{THEIRS}</div>{OWN}</div>',
    "inline": f"<q>{THEIRS}</q> {OWN}",
    "bbcode": f"[quote=robin]{THEIRS}[/quote]{OWN}",
    "nested bbcode": f'[QUOTE="robin, post: 7"][QUOTE]Tea?[/QUOTE]{THEIRS}[/QUOTE]\n{OWN}',
    "phpbb": f'[quote:1ab="robin"]{THEIRS}[/quote:1ab]{OWN}',
    "mail": f"{OWN}\n\n{WROTE}\n> {THEIRS}",
    "mail in html": f"{OWN}<br><br>{WROTE}<br><blockquote>{THEIRS}</blockquote>",
    "mail without angles": f"{OWN}\n\n{WROTE}\n{THEIRS}",
    "outlook": f"{OWN}\n\n{HEADERS}\n\n{THEIRS}",
    "original message": f"{OWN}\n-----Original Message-----\n{THEIRS}",
}


def own_words(*texts):
    return Cleaning("drop", repair=True).own_words([RawText(text) for text in texts])


def as_table(save, texts):
    rows = (json.dumps({"id": id, "text": text}) for id, text in texts.items())
    return save("replies.jsonl", "\n".join(rows))


def rows_of(written):
    return list(csv.DictReader(io.StringIO(written)))


@pytest.mark.parametrize("kind", REPLIES)
def test_a_quotation_is_left_out_and_kept_for_the_pages(kind):
    text, (quotation,) = own_words(REPLIES[kind])
    assert text == OWN
    assert quotation.text.endswith("get back at him.")
    assert quotation.at == (len(OWN) if REPLIES[kind].startswith(OWN) else 0)


@pytest.mark.parametrize(
    "text",
    [
        ">be me\n>flatmate eats my lunch\nNever again.",
        ">>48151623\n>He ate my lunch. So I hid his mug.",
        ">get home\n>lunch is gone\n>hide his mug",
        '<span class="quote">&gt;He ate my lunch.</span><br>So I hid his mug.',
        "He took it again\n>:(\nand there were\n>5 people there.",
        "He came in at noon.\n\n> **Him**: Where is my mug?\n\n> Me: Ask my lunch.",
        ">> Who hid the mug?\n>> I did, and I would again.",
        "The ending:\n>!He hid the mug.!<",
        "Tea > coffee, and I said [quote] never again.",
        'She said "I will make him pay", and I left.',
        f"{HEADERS}\n\nI hid his mug.",
        "He sent this:\n\nFrom: Boss\nTo: Me\nSubject: Lunch\n\nSo I hid his mug.",
    ],
)
def test_what_only_resembles_a_quotation_is_the_writers(text):
    assert own_words(text) == Cleaning("keep", repair=True).own_words([RawText(text)])


def test_a_reply_in_lower_case_directly_below_a_quotation_is_the_writers():
    assert (
        own_words("> i will make him pay for this, i swear i will\nplease dont")[0] == "please dont"
    )


def test_an_earlier_message_ends_with_its_row():
    text, _ = own_words(REPLIES["outlook"], "See you at ten.")
    assert text == f"{OWN}\n\nSee you at ten."


PIECES = [*"> \n\r\0", "&gt;", "<q>", "</q>", "[quote=a]", "[/quote]", "<br>", "tea", WROTE, "\\n"]


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_no_word_is_lost_and_every_character_keeps_its_place(raw):
    text, quotations = own_words(raw)
    quoted = " ".join(quotation.text for quotation in quotations)
    assert text.count("tea") + quoted.count("tea") == raw.count("tea")
    assert all(0 <= quotation.at <= len(text) for quotation in quotations)
    assert len(Cleaning("drop", repair=True).for_offsets([RawText(raw)])) == len(raw)


@pytest.mark.parametrize(
    ("name", "content", "text"),
    [
        ("page.html", f"<blockquote><p>{THEIRS}</p></blockquote><p>{OWN}</p>", OWN),
        ("film.srt", f"1\n00:00:01,000 --> 00:00:03,000\n>> {OWN}\n", f">> {OWN}"),
        ("note.md", f"> {THEIRS}\n\n{OWN}", OWN),
        ("board.json", {"posts": [{"no": 1, "com": f"&gt;{THEIRS}"}]}, f">{THEIRS}"),
        (
            "result.json",
            {"messages": [{"from": "Kit", "text": [{"type": "blockquote", "text": THEIRS}, OWN]}]},
            OWN,
        ),
    ],
)
def test_a_format_tells_what_is_a_quotation(save, name, content, text):
    path = save(name, content if isinstance(content, str) else json.dumps(content))
    assert [document.text for document in read(path, ScanReadOptions())] == [text]


def test_scan_scores_a_reply_as_its_own_words_unless_told_to_keep_quotations(cli, save):
    path = as_table(save, {"alone": OWN, **REPLIES, "nothing else": f"> {THEIRS}"})
    left_out = cli("scan", path, "-o", "-")
    alone, *replies, nothing_else = rows_of(left_out.out)
    assert {reply["score"] for reply in replies} == {alone["score"]}
    assert nothing_else["status"] == "only_quoted"
    assert left_out.err.count(f"{len(REPLIES) + 1} texts have a quotation") == 1
    kept = rows_of(cli("scan", path, "-o", "-", "--quotes", "keep").out)
    assert float(kept[1]["score"]) > 0.5 > 0.05 > float(kept[0]["score"])


def test_offsets_pass_over_a_quotation_even_of_the_same_words(cli, save, tmp_path):
    texts = {
        "same": f"> {OWN} So he says.\n\n{OWN}",
        "joined": f"[quote]{THEIRS}[/quote]{OWN}[quote]{THEIRS}[/quote]",
        "escaped": f"b'> {THEIRS}\\n\\n{OWN}'",
    }
    outcome = cli("scan", as_table(save, texts), "-o", tmp_path / "out.csv", "--passages", "-")
    spans = {row["id"]: (int(row["start"]), int(row["end"])) for row in rows_of(outcome.out)}
    assert spans == {id: (raw.rindex(OWN), raw.rindex(OWN) + len(OWN)) for id, raw in texts.items()}


@pytest.mark.parametrize("quotes", ["keep", "drop"])
def test_a_stored_model_reads_as_it_was_trained(cli, run, custom, sample, save, quotes):
    settings = [f"dataset.quotes={quotes}", f"dataset.repair={quotes == 'drop'}"]
    model = run(*custom, "features=length", *settings)["folder"] / "model"
    story = sample[0]["text"]
    texts = {"alone": story, "reply": f"> {THEIRS}\n\n{story}", "tagged": f"{story} #GetEvenNow"}
    path = as_table(save, texts)
    outcome = cli("score", path, "--model", model, "-o", "-")
    alone, reply, tagged = (float(row["score"]) for row in rows_of(outcome.out))
    assert (reply == alone) == (quotes == "drop")
    assert ("counts as the writer's own words" in outcome.err) == (quotes == "keep")
    spelled = f"{story} Get Even Now"
    predicted = load_model(model).predict([*texts.values(), spelled]).score.tolist()
    assert predicted[:3] == pytest.approx([alone, reply, tagged], abs=1e-6)
    assert (predicted[2] == predicted[3]) == (quotes == "drop")
    told = cli("score", path, "--model", model, "-o", "-", "--quotes", "drop")
    assert float(rows_of(told.out)[1]["score"]) == alone
