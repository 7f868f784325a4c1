import pytest

from revenge_ml.labels import CodingRecord, Verdict, Verdicts


def record_of(*lines, texts=None):
    """Each line has a coder, a text, a verdict, and any of: blind, settles, random."""
    verdicts = Verdicts()
    for coder, text, verdict, *marks in map(str.split, lines):
        chosen = "random" if "random" in marks else "ranked"
        flags = {"blind": "blind" in marks, "settles": "settles" in marks}
        common = {"time": "", "among": "", "id": text, "fingerprint": text}
        verdicts.add(Verdict(coder=coder, verdict=verdict, chosen=chosen, **flags, **common))
    return CodingRecord.of(verdicts, texts or list(verdicts.texts))


def test_agreement_is_that_before_settling_and_no_name_is_kept():
    record = record_of(
        *("first a yes random", "first b no", "first c yes", "first d no", "first e unsure"),
        *("second a yes", "second b no", "second c no", "second d yes"),
        "third c yes settles",
    )
    assert record.coders == 2
    assert record.chosen == {"random": 1, "ranked": 4}
    assert record.outcomes == {"yes": 2, "no": 1, "disputed": 1, "unsure": 1}
    # They agree on half, as chance would. Alpha is 1 - 7 * 4 / 32.
    assert record.agreement.model_dump() == pytest.approx(
        {"texts": 4, "alike": 2, "kappa": 0, "alpha": 0.125}
    )
    assert record.conflicts == 2
    assert record.settled == 1
    assert record.by_third_coder == 1
    assert "first" not in record.model_dump_json()


def test_a_text_is_blind_only_if_nobody_ever_saw_its_score():
    record = record_of(
        *("first a yes blind", "second a yes blind"),
        *("first b yes blind", "second b yes"),
        *("first c no", "first c yes blind"),
    )
    assert record.blind == 1
    assert record.revised == 1
    assert record.agreement.alpha is None


def test_verdicts_on_other_texts_do_not_count():
    record = record_of("first a yes", "second b no", "first b yes", texts=["a"])
    assert record.coders == 1
    assert record.agreement is None
