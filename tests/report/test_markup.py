import random

import pytest

from revenge_ml.corpus import Document, Quotation
from revenge_ml.report.markup import without_markup
from revenge_ml.report.shown_text import ShownText


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("**TL;DR:**I left. He was *so* cross.", "TL;DR:I left. He was so cross."),
        ("***Never*** again, __ever__, _he_ said", "Never again, ever, he said"),
        ("**It was *his* f***ing idea**", "It was his f***ing idea"),
        ("*What the f*** is 2*3?*", "What the f*** is 2*3?"),
        (
            "## Update\n\n* eggs\n* *ham*\n\n***\n\nEnd",
            "Update\n\n\u2022 eggs\n\u2022 ham\n\n\n\nEnd",
        ),
        (r"Fine \*click\* ^^sorry", "Fine *click* sorry"),
    ],
)
def test_signs_of_markdown_do_not_show(written, shown):
    assert without_markup(written) == shown


@pytest.mark.parametrize(
    "written",
    [
        "f*** this and f*** that, you a**hole and b*tch",
        "***ing hell, what the f*** now",
        "2*3*4 is 2 * 3 * 4, (1+1)*3*(2+2)* 1, and 2^3",
        "what the **** is on **** Street",
        "****",
        "Delete *.txt and *.csv, not my_own_file or ____",
        "Connor* left.\n\n*not his name\n\nKiwi fruit*",
        "#1 fan #blessed ^_^ \u00af\\_(o)_/\u00af",
    ],
)
def test_stars_that_are_not_markup_stay(written):
    assert without_markup(written) == written


def test_pieces_keep_their_places_and_each_quotation_comes_once():
    quotations = (Quotation(0, "**A**"), Quotation(9, "B"), Quotation(9, "C"), Quotation(19, "D"))
    shown = ShownText(Document("1", "I *did*. ~~No~~ Yes", 4, quotations=quotations))
    assert [*shown.pieces(0, 9), *shown.pieces(9, 19, cuts=[17])] == [
        (0, "A", "quotation"),
        (0, "I ", ""),
        (3, "did", "stressed"),
        (7, ". ", ""),
        (9, "B\n\nC", "quotation"),
        (11, "No", "struck"),
        (15, " Y", ""),
        (17, "es", ""),
        (19, "D", "quotation"),
    ]


def test_no_letter_or_digit_is_ever_hidden():
    generator = random.Random(0)
    for _ in range(500):
        text = "".join(generator.choices("ab1  **_~#^\\\n\U0001f600", k=30))
        pieces = list(ShownText(Document("1", text, 1)).pieces(0, len(text)))
        shown = "".join(piece.text for piece in pieces)
        assert list(filter(str.isalnum, shown)) == list(filter(str.isalnum, text))


def test_a_long_quotation_is_cut_and_says_so():
    document = Document("1", "No.", 1, quotations=(Quotation(3, "x" * 5000),))
    *_, quoted = ShownText(document).pieces(0, 3)
    assert quoted.text == "x" * 1000 + "\u2026 [4,000 more characters]"
