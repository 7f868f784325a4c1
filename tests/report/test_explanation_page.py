"""What explain gives as reasons. All texts are model-written."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from revenge_ml.corpus import Quotation, documents_from
from revenge_ml.model import explain_highest, what_mattered
from revenge_ml.model.explanation import parts
from revenge_ml.report import explanation_html
from revenge_ml.tracking import fetch_detector

MODEL = Path(__file__).parents[1] / "released" / "models" / "format1-logistic-best"


@pytest.fixture(scope="module")
def detector():
    return fetch_detector(str(MODEL))


@pytest.fixture(scope="module")
def documents(sample):
    """Every sentence is in bold, and a quotation stands at each end."""
    texts = [re.sub(r"(\w[^.\n]*)\.", r"**\1**.", row["text"]) for row in sample[:2]]
    return [
        replace(document, quotations=(Quotation(0, "<b>Hi"), Quotation(len(document.text), "Bye")))
        for document in documents_from(texts, 1)
    ]


@pytest.fixture(scope="module")
def explained(detector, documents):
    return explain_highest(detector, documents, 1, workers=1)


def test_function_words_share_one_line_that_holds_their_pushes(detector, explained, monkeypatch):
    ((folded,), _) = explained
    monkeypatch.setattr(parts, "only_function_words", lambda phrase: False)
    monkeypatch.setattr(parts, "_TERMS", 10_000)
    (unfolded,), _ = explain_highest(detector, [folded.document], 1, workers=1)
    monkeypatch.undo()
    terms = [part for part in unfolded.parts if part.kind == "term"]
    small = [part for part in terms if all(map(parts.only_function_words, part.words))]
    assert {'"the"', '"of"'} <= {part.name for part in small}

    rows = what_mattered(folded)
    (line,) = (row for row in rows if row.name == "function words")
    assert line.push == pytest.approx(sum(part.push for part in small))
    assert not {part.name for part in small} & {part.name for part in folded.parts}
    assert folded.start + sum(row.push for row in rows) == pytest.approx(folded.log_odds)
    order = ["theme", "term", "function words", "rest"]
    assert [row.kind for row in rows] == sorted((row.kind for row in rows), key=order.index)


def test_the_page_adds_up_as_printed_greys_quotations_and_has_no_stars(detector, explained):
    page = explanation_html("model", detector, *explained, [])
    *pushes, total = map(float, re.findall(r'class="number">([+-][\d.]+)<', page))
    assert sum(pushes) == pytest.approx(total)
    assert "2 texts had a quotation" in page
    (text,) = re.findall(r'<div class="text".*?>(.*?)</div>', page, re.DOTALL)
    assert re.findall(r'class="quotation">(.*?)<', text) == ["&lt;b&gt;Hi", "Bye"]
    assert "*" not in page[page.index("<details") : page.index("</details>")]


def test_a_text_that_is_only_listed_is_not_held(explained):
    _, ((document, _),) = explained
    assert [document.text, *(quotation.text for quotation in document.quotations)] == [""] * 3
