"""Quotations and Markdown in review. All texts are model-written."""

import json
from pathlib import Path

import pandas as pd
import pytest
from selenium.webdriver import ActionChains
from selenium.webdriver.support.wait import WebDriverWait

from revenge_ml.corpus import Cleaning, read
from revenge_ml.corpus.document import make_document
from revenge_ml.labels import Question
from revenge_ml.review.first_look import first_look
from revenge_ml.review.journal import Journal
from revenge_ml.review.marks import span_with_quotations, span_without_quotations
from revenge_ml.review.overview import past
from revenge_ml.review.ranked import RankedSession
from revenge_ml.review.session import Answer
from revenge_ml.review.texts import distinct_texts
from revenge_ml.settings import ReviewOptions, ScanOptions, ScanReadOptions
from revenge_ml.workflows import load_scorer

REPLY = (
    "\U0001f600 I **really** read this.\n\n"
    "&gt; \U0001f620 I will make him pay.\n\n"
    "Please do *not* say that. Talk to him first."
)
ECHO = "> I will ruin her, and she will never know who did it."
OWN = "Priya binned my seedlings to spite me, so I got even with her. I could have let it go."


@pytest.fixture
def session(tmp_path):
    pd.DataFrame({"id": ["reply", "echo", "own"], "text": [REPLY, ECHO, OWN]}).to_csv(
        tmp_path / "in.csv", index=False
    )

    def session(quotes, random_share=0, reader=None):
        drafts = read(tmp_path / "in.csv", ScanReadOptions(quotes=quotes)).drafts()
        texts = distinct_texts(drafts, 1)
        look = first_look(texts.documents, load_scorer("scan", ScanOptions(reader=reader)), 1)
        options, journal = ReviewOptions("ana", random_share), Journal(tmp_path / "v.jsonl")
        return RankedSession(texts, look, journal, options, Question())

    return session


def test_draws_made_with_quotations_kept_still_count(session):
    earlier = session("keep", random_share=1)
    while shown := earlier.next(blind=True):
        earlier.judge(Answer(key=shown["key"], verdict="no"))
    later = session("drop")
    said = " ".join(later.progress()["summary"])
    assert "do not count" not in said
    assert "1 of the 2 texts had a quotation" in said
    assert "I really read this." in str(past(later))


def test_a_mark_in_a_quotation_outlasts_a_change_of_verdict(session):
    earlier = session("keep")
    key, text = earlier.texts.keys[0], earlier.texts.documents[0].text
    mark = text.index("I will"), text.index(" pay")
    earlier.judge(Answer(key=key, verdict="yes", passage=mark))
    later = session("drop")
    assert later.show(key, blind=True)["earlier"]["passage"] is None
    later.judge(Answer(key=key, verdict="no"))
    assert later.own()[key].passage == mark


@pytest.mark.slow
def test_marks_keep_their_words_around_a_greyed_quotation(browser, start, store, cli):
    pd.DataFrame({"id": ["reply", "echo"], "text": [REPLY, ECHO]}).to_csv("in.csv", index=False)
    browser.get(start(store, "in.csv", "--coder", "ana", "--sample", 2)[1])

    def press(keys=""):
        for key in [*keys, None]:
            WebDriverWait(browser, 60, 0.01).until(
                lambda _: browser.find_elements("css selector", '[aria-busy="false"]')
            )
            if key:
                ActionChains(browser).send_keys(key).perform()

    def seen(selector):
        return [found.text for found in browser.find_elements("css selector", selector)]

    def select(first, last):
        browser.execute_script(
            """
            const nodes = [...document.querySelectorAll("#text span")].map(span => span.firstChild);
            const nodeOf = word => nodes.find(node => node.data.includes(word));
            const [from, to] = [...arguments].map(nodeOf);
            const end = to.data.indexOf(arguments[1]) + arguments[1].length;
            getSelection().setBaseAndExtent(from, from.data.indexOf(arguments[0]), to, end);
            """,
            *(first, last),
        )

    def exported():
        assert cli("review", "in.csv", "--export", "out.csv").code == 0
        start, end = pd.read_csv("out.csv", index_col="id").loc["reply", ["start:ana", "end:ana"]]
        return REPLY[int(start) : int(end)]

    def marked():
        found = browser.find_elements("css selector", ".marked")
        return "".join(piece.get_attribute("textContent") for piece in found)

    press()
    assert "2 of the 2 texts had a quotation" in seen("#summary")[0]
    for _ in range(2):
        if seen("#id") == ["echo"]:
            assert seen("#text") == seen(".quotation") == [ECHO[2:]]
            assert "only a quotation" in seen("#about")[0]
            press("mn")
            continue
        assert "*" not in seen("#text")[0]
        assert seen(".quotation") == ["\U0001f620 I will make him pay."]
        select("make", "pay")
        press("m")
        assert "own words" in seen("#error")[0]
        select("Talk", "first.")
        press("mnz")
        assert marked() == "Talk to him first."
        press("n")
    assert exported() == "Talk to him first."
    *_, last = (
        record
        for record in map(json.loads, Path("in.verdicts.jsonl").read_text().splitlines())
        if record.get("id") == "reply"
    )
    assert REPLY.replace("&gt;", ">")[slice(*last["passage"])] == "Talk to him first."

    for first, final, words in (("read", "Please", "read this."), ("make", "Please", "Please")):
        press("v")
        browser.find_element("xpath", "//button[b='reply']").click()
        press()
        select(first, final)
        press("mn")
        assert exported().startswith(words)
        assert exported().endswith("Please")


@pytest.mark.parametrize(
    ("raw", "words"),
    [
        ("> I will get him back\n\nI will get him back", "get him"),
        ("> leave it\n\nI hate him too, but leave it.\n\n> leave it\n\nleave it", "leave it"),
        ("[quote=kit]He will pay.[/quote]He will pay? No.\n\n> Yes.", "will pay"),
    ],
)
def test_a_mark_on_words_that_repeat_a_quotation_stays_on_the_reply(raw, words):
    document = make_document("1", raw, 1, cleaning=Cleaning("drop"))
    shown, stored = (
        (text.rindex(words), text.rindex(words) + len(words)) for text in (document.text, raw)
    )
    assert span_with_quotations(shown, document, raw) == stored
    assert span_without_quotations(stored, document, raw) == shown
    quoted = raw.index(words), raw.index(words) + len(words)
    assert span_without_quotations(quoted, document, raw) is None
