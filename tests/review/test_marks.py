"""A coder's mark means the same words, however the text is read."""

import pytest

from revenge_ml.corpus import read
from revenge_ml.review.texts import distinct_texts
from revenge_ml.settings import ScanReadOptions

RAW = "&gt; I will go.\n\nI didn`t go. #StayHome [quote]Why?[/quote]I will stay in."
AS_STORED = "> I will go.\n\nI didn`t go. #StayHome [quote]Why?[/quote]I will stay in."


def span_of(words, text):
    return text.index(words), text.index(words) + len(words)


@pytest.fixture
def texts(save):
    return distinct_texts(read(save("reply.md", RAW), ScanReadOptions()).drafts(), 1)


def test_a_mark_is_stored_as_it_was_before_quotations_were_left_out(texts):
    shown = span_of("I will stay in.", texts.documents[0].text)
    stored = texts.stored_span(0, shown)
    assert stored == span_of("I will stay in.", AS_STORED)
    assert texts.shown_span(0, stored) == shown
    assert texts.raw_span(0, stored) == span_of("I will stay in.", RAW)


def test_an_earlier_mark_within_a_quotation_is_still_exported(texts):
    stored = span_of("I will go.", AS_STORED)
    assert texts.shown_span(0, stored) is None
    assert texts.raw_span(0, stored) == span_of("I will go.", RAW)
