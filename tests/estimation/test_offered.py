"""The export of review and prevalence agree on which draws count, however quotations are read."""

import pytest

from revenge_ml import corpus, estimation
from revenge_ml.labels import Verdict, read_verdicts
from revenge_ml.review.ranked import summary
from revenge_ml.review.texts import distinct_texts
from revenge_ml.settings import ScanReadOptions

OWN = [f"We talked it over on day {day} and now we share the shopping." for day in range(30)]
QUOTED = [f"> On day {day} I swore that I would make him pay for it." for day in range(10)]
DRAWS = 12


@pytest.fixture
def posts(save):
    def posts(quotes, texts=(*OWN, *QUOTED)):
        path = save("posts.csv", "\n".join(["text", *texts]))
        return corpus.read(path, ScanReadOptions(quotes=quotes))

    return posts


@pytest.fixture
def draw(tmp_path):
    """Add the verdicts of a ranked review that draws every text at random, and give their file."""
    path, judged = tmp_path / "posts.verdicts.jsonl", set()

    def draw(reading, count=DRAWS):
        texts = distinct_texts(reading.drafts(), 1)
        due = (texts.keys[row] for row in estimation.drawing_order(texts.keys))
        common = {"time": "", "coder": "ana", "chosen": "random", "among": texts.fingerprint}
        with path.open("ab") as file:
            for key in [key for key in due if key not in judged][:count]:
                judged.add(key)
                file.write(Verdict(id=key, fingerprint=key, verdict="no", **common).line())
        return path

    return draw


def coding_and_export(reading, path):
    coding = estimation.coding_of_verdicts(estimation.read_population(reading, (), None), path)
    offer = estimation.offer_behind(reading, verdicts := read_verdicts(path))
    texts = distinct_texts(offer.reading.drafts(), 1, offer.check)
    return coding, " ".join(summary(texts, verdicts))


@pytest.mark.parametrize("later", ["keep", "drop"])
@pytest.mark.parametrize(("at_review", "never_offered"), [("keep", 0), ("drop", len(QUOTED))])
def test_draws_count_whichever_way_quotations_are_read_later(
    posts, draw, at_review, never_offered, later
):
    path = draw(posts(at_review))
    coding, said = coding_and_export(posts(later), path)
    assert len(coding.drawn) == DRAWS
    assert len(coding.never_offered) == never_offered
    assert f"{DRAWS} have been read" in said


def test_a_review_that_went_on_without_quotations_keeps_its_earlier_draws(posts, draw):
    draw(posts("keep"))
    path = draw(posts("drop"), 3)
    offered = distinct_texts(posts("drop").drafts(), 1).row_of
    expected = sum(key in offered for key in read_verdicts(path).texts)
    coding, said = coding_and_export(posts("drop"), path)
    assert 3 < len(coding.drawn) == expected < DRAWS + 3
    assert f"{expected} have been read" in said


def test_draws_made_before_more_texts_were_added_count_for_neither(posts, draw):
    path = draw(posts("drop"))
    more = [*OWN, *(text.replace("We", "They") for text in OWN)]
    coding, said = coding_and_export(posts("drop", more), path)
    assert not len(coding.drawn)
    assert f"Earlier draws ({DRAWS}) do not count" in said


def test_a_sample_is_of_the_same_texts_whichever_way_quotations_are_read(posts):
    kept, dropped = (estimation.read_population(posts(way), (), None) for way in ("keep", "drop"))
    assert kept.fingerprint == dropped.fingerprint
    assert not dropped.blank.any()
