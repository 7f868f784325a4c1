import random
import string

import pytest

from revenge_ml.corpus.document import Document
from revenge_ml.corpus.duplicates import check_sides, duplicate_groups
from revenge_ml.errors import UserError


def words(count, seed):
    rng = random.Random(seed)
    return ["".join(rng.choices(string.ascii_lowercase, k=rng.randint(2, 7))) for _ in range(count)]


def groups(*texts):
    return duplicate_groups([Document(str(i), " ".join(t), len(t)) for i, t in enumerate(texts)])


@pytest.mark.parametrize("length", [100, 5000])
def test_edited_extended_and_restyled_copies_share_a_group(length):
    text = words(length, 0)
    edited = ["changed" if i % 50 == 25 else word for i, word in enumerate(text)]
    extended = words(2 * length, 1) + text
    restyled = [f"{word.upper()}," for word in text]
    for copy in (edited, extended, restyled):
        assert groups(text, words(length, 2), copy) == [0, 1, 0]


def test_a_shared_footer_does_not_make_duplicates():
    assert groups(*(words(100, i) + words(40, -999) for i in range(30))) == list(range(30))


def test_hundreds_of_near_copies_are_one_group():
    assert set(groups(*(words(150, -999) + words(5, i) for i in range(300)))) == {0}


def test_empty_texts_are_not_copies_of_each_other():
    assert groups([], [], ["a"], ["a"]) == [0, 1, 2, 2]
    assert groups() == []


def test_an_author_and_a_copy_chain_into_one_group():
    rows = [("one", "ann"), ("two", "bob"), ("three", "ann"), ("two", "ann"), ("four", None)]
    documents = [Document(text, text, 1, author=author) for text, author in rows]
    assert duplicate_groups(documents) == [0, 0, 0, 0, 1]


def test_a_text_on_both_sides_is_named_by_its_rows():
    first = Document("a", "my secret", 2, 1, source="x.csv row 2")
    check_sides([first, Document("b", "my secret", 2, 1), Document("a", "other", 1, 0)])
    with pytest.raises(UserError, match=r"a \(x.csv row 2\) is positive, b \(y.txt\)") as refusal:
        check_sides([first, Document("b", "my secret", 2, 0, source="y.txt")])
    assert "secret" not in str(refusal.value)


def test_an_author_on_both_sides_is_named():
    with pytest.raises(UserError, match="author is on both sides: ann: 1 is positive, 2 a control"):
        check_sides(
            [Document("1", "a", 1, 1, author="ann"), Document("2", "b", 1, 0, author="ann")]
        )
