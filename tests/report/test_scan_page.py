"""The page of scan, from scores that are given and not computed. All texts are model-written."""

import json
import re

import numpy as np
import pytest
from scipy.special import logit
from selenium.webdriver import Keys

from revenge_ml.corpus import Document, Quotation
from revenge_ml.report import scan_html
from revenge_ml.scanning import Scanned, make_scanner
from revenge_ml.settings import ScanOptions

LONELINESS = 5
THREAT = "<i>I will ruin him</i>"


def scanned(id, own, lonely, text="Some words.", **fields):
    scores = np.full(7, 0.01)
    scores[[0, LONELINESS]] = own, lonely
    evidence = 2.5 + logit(scores) / 1.5
    return Scanned(Document(id, text, 2, **fields), evidence, [(0, len(text))], evidence[None])


def skipped(id, status, **fields):
    return Scanned(Document(id, "", 0, status=status, **fields), np.full(7, np.nan))


@pytest.fixture(scope="module")
def scanner():
    return make_scanner(ScanOptions())


@pytest.fixture(scope="module")
def page(scanner):
    quoting = {"quotations": (Quotation(0, THREAT),)}
    results = [
        scanned("calm", 0.05, 0.05),
        scanned("cross", 0.65, 0.35, "Do **not** say that.", **quoting),
        scanned("crosser", 0.95, 0.15),
        scanned("unseen", 0.02, 0.02),
        scanned("alone", 0.01, 0.85),
        skipped("echo", "only_quoted", **quoting),
        skipped("blank", "empty"),
    ]
    return scan_html(scanner, results, top=2)


def test_the_overview_counts_every_text_and_not_only_those_shown(page):
    assert "7 texts read, 5 scored</b>, 2 skipped (1 only_quoted, 1 empty)" in page
    bars = re.findall(r"from 0 to 1: ([\d, ]+)", page)
    assert bars[0] == "3, 0, 0, 0, 0, 0, 1, 0, 0, 1"
    assert bars[LONELINESS] == "2, 1, 0, 1, 0, 0, 0, 0, 1, 0"
    assert re.findall(r"(\d+) high<", page) == list("2000010")
    assert "not a prevalence" in page


def test_the_page_holds_the_highest_texts_of_each_theme_and_no_others(page):
    entries = re.findall(r'data-ranks="(.*?)" *(\w*)>.*?<b>(\w+)</b>', page, re.DOTALL)
    ranks = {id: json.loads(ranks) for ranks, _, id in entries}
    assert [id for _, state, id in entries if state != "hidden"] == ["crosser", "cross"]
    assert [ranks[id][LONELINESS] for id in ("alone", "cross", "crosser")] == [1, 2, 0]
    assert "unseen" not in page


def test_no_theme_is_headed_score(page):
    titles = re.findall(r'for="show\d"><b>(.*?)</b>', page)
    assert titles[:3] == ["own revenge", "intended revenge", "revenge by anyone"]
    assert "Its column is <code>score</code>" in page


def test_a_users_own_score_is_not_headed_as_revenge(tmp_path):
    (tmp_path / "score.yaml").write_text("statements: [I water the beans.]")
    scanner = make_scanner(ScanOptions((tmp_path / "score.yaml",)))
    page = scan_html(scanner, [scanned("a", 0.9, 0.1)], top=1)
    assert "The 1 highest for main theme" in page


def test_a_quotation_is_counted_escaped_and_shown_where_it_stood(page):
    assert "2 texts had a quotation" in page
    quoted = '<span class="quotation">&lt;i&gt;I will ruin him&lt;/i&gt;</span>'
    assert f'{quoted}Do <span class="stressed">not</span> say that.' in page


def test_a_file_with_nothing_scored_still_has_a_page(scanner):
    assert "1 text read, 0 scored" in scan_html(scanner, [skipped("blank", "empty")], top=2)


@pytest.mark.slow
def test_choosing_a_theme_by_keyboard_sorts_by_it(page, browser, tmp_path):
    (tmp_path / "page.html").write_text(page, encoding="utf-8")
    browser.get((tmp_path / "page.html").as_uri())

    def headings():
        found = browser.find_elements("css selector", "summary")
        return [" ".join(heading.text.split()) for heading in found if heading.is_displayed()]

    first = headings()
    assert first == ["1crosserown revenge 0.95 2 words", "2crossown revenge 0.65 2 words"]
    browser.find_element("id", "show0").send_keys(Keys.RIGHT * LONELINESS)
    assert headings() == ["1aloneloneliness 0.85 2 words", "2crossloneliness 0.35 2 words"]
    browser.switch_to.active_element.send_keys(Keys.LEFT * LONELINESS)
    assert headings() == first
