import re
from math import log2

import pytest

from revenge_ml.corpus.document import Document
from revenge_ml.errors import UserError
from revenge_ml.lexicons.building.collocate_tables import read_collocates
from revenge_ml.lexicons.building.collocations import (
    Collocate,
    count_cooccurrences,
    mutual_information,
)
from revenge_ml.lexicons.building.neighbours import words_by_pos
from revenge_ml.tagging.tagger import Tagger

SEED = ("revenge",)


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("REVENGE_ML_CACHE", str(tmp_path / "cache"))


def count(*texts, seed=SEED):
    documents = [Document(str(n), text, len(text.split())) for n, text in enumerate(texts)]
    return count_cooccurrences([*documents, Document("x", "", 5, status="empty")], [seed], Tagger())


def test_mutual_information_gives_the_published_example():
    assert mutual_information(22, 1246, 112, 96_263_399, span=6) == pytest.approx(11.30, abs=0.005)


def test_a_hand_worked_corpus_gives_its_frequencies_and_mi():
    found = count(
        "She wanted revenge, and then, a sweet cake.",  # 8 words; cake is the fifth after
        "The sweet Revenge was what the dogs wanted.",  # 8 words; wanted is the fifth after
        "They want a sweet cake at www.revenge.com today.",  # 8 words; no use of the seed
    )
    assert (found.words, found.seeds[SEED], found.skipped) == (24, 2, {"empty": 1})
    figures = {(word, pos): (n, mi) for word, pos, n, mi in found.collocates()[SEED]}
    assert figures["sweet", "ADJ"] == (2, pytest.approx(log2(2 * 24 / (2 * 3 * 8))))
    assert figures["want", "VERB"] == (1, pytest.approx(log2(1 * 24 / (2 * 3 * 8))))
    assert figures["dog", "NOUN"] == (1, pytest.approx(log2(1 * 24 / (2 * 1 * 8))))
    assert ("cake", "NOUN") not in figures


def test_only_the_named_forms_count_wherever_they_stand_in_a_long_text():
    filler = "\u0130t rained on the town all week. " * 30
    text = f"{filler} They mock us. {filler} He mocked us. {filler} She mocks us."
    seed = ("mock", "mocks")
    assert count(text, seed=seed).seeds[seed] == 2


def test_a_word_has_the_parts_of_speech_that_it_is_often_used_as():
    entries = {"plot\tplot\tNOUN": 6, "plot\tplot\tVERB": 4, "cat\tcat\tVERB": 3}
    entries |= {"cat\tcat\tNOUN": 30, "Bob\tbob\tNOUN": 9, "rare\trare\tADJ": 2}
    assert words_by_pos(entries) == {"NOUN": ["plot", "cat"], "VERB": ["plot"]}


def imported(tmp_path, text, seeds=(SEED,), parts=("ADJ",)):
    (tmp_path / "t.csv").write_text(text)
    return read_collocates(tmp_path / "t.csv", seeds, parts)


@pytest.mark.parametrize(
    "text",
    [
        '#,WORD,FREQ,ALL,%,MI\n1,[SWEET],"1,204",900,0.5,5.25\n,TOTAL,1204,,,\n',
        "word;freq;MI\nsweet;1.204;5,25\n",
        "ID\tlemma\tlemPoS\tcoll\tcollPoS\tMI\tfreq\n1\trevenge\tn\tsweet\tj\t5.25\t1204\n"
        "2\tbread\tn\twhite\tj\t4.0\t99\n",
        "+ ADJ\tNEW WORD\t\n1204\t5.25\t\tsweet\n",
    ],
)
def test_each_layout_of_an_iweb_table_is_imported(tmp_path, text):
    assert imported(tmp_path, text) == {SEED: [Collocate("sweet", "ADJ", 1204, 5.25)]}


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("word,freq\nsweet,3\n", {}, "not a table of collocates"),
        ("word,freq,mi\nsweet,30,05.Mai\n", {}, "row 2 has the frequency '30' and the MI '05.Mai'"),
        ("word,freq,mi\nsweet,30,5\n", {"parts": ("ADJ", "NOUN")}, "one --pos"),
        ("word,freq,mi\nsweet,30,5\n", {"seeds": (SEED, ("lonely",))}, "just one SEED"),
        ("seed,word,freq,mi\nbread,white,30,5\n", {}, "adverb for revenge"),
        ("+ ADJ,,,+ NOUN\n30,5,sweet,40,4,plot\n", {}, "one below the other"),
    ],
)
def test_an_ambiguous_table_is_refused(tmp_path, text, options, cause):
    with pytest.raises(UserError, match=re.escape(cause)):
        imported(tmp_path, text, **options)
