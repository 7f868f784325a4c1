import io
import json
import random

import ftfy.bad_codecs  # noqa: F401
import numpy as np
import pandas as pd
import pytest

from revenge_ml.corpus import Cleaning, RawText

SAD = "\U0001f62d"
TEXTS = [
    f"I didn\u2019t want to get even with them {SAD}",
    f"I\u2019ll make him pay for this, he won\u2019t see it coming {SAD}",
    f"He took my spot.\n\nIt wasn\u2019t hard, and I got my Sweet Revenge {SAD}",
    f"That\u2019s so unfair {SAD} and I can\u2019t do a thing",
    f"I don\u2019t feel lonely at the caf\xe9.\nNot one bit {SAD}",
    f"They all laughed, and I\u2019ve never been So Embarrassed {SAD}",
]


def as_hashtags(text):
    for words in ("Sweet Revenge", "So Embarrassed", "unfair", "lonely"):
        text = text.replace(words, "#" + words.replace(" ", ""))
    return text.replace("get even", "#get_even")


def spelled(form):
    return lambda text: "".join(c if c.isascii() else form(c) for c in text)


def apostrophe(odd):
    return lambda text: text.replace("\u2019", odd)


TYPING = [
    as_hashtags,
    lambda text: text.replace(f" {SAD} ", SAD).replace(f" {SAD}", SAD),
    *map(apostrophe, ["'", "`", "\xb4", "\\'", "''", "\uff07", "?", "\ufffd"]),
]
SAVING = [
    lambda text: text.encode().decode("latin-1"),
    lambda text: text.encode().decode("mac_roman"),
    lambda text: text.encode().decode("sloppy-windows-1252"),
    lambda text: repr(text.encode()),
    lambda text: json.dumps(text)[1:-1],
    lambda text: text.replace("\n", "_x000D_\n"),
    spelled(lambda letter: f"<U+{ord(letter):04X}>"),
    spelled(lambda letter: "".join(f"<{byte:x}>" for byte in letter.encode())),
    spelled(lambda letter: f"&#{ord(letter)};"),
]


def mended(text):
    return Cleaning(repair=True).own_words([RawText(text)])[0]


def test_changes_of_form_leave_every_score_about_the_same(cli, save):
    def scores(texts, *flags):
        path = save("texts.jsonl", "\n".join(json.dumps({"text": text}) for text in texts))
        table = pd.read_csv(io.StringIO(cli("scan", path, "-o", "-", *flags).out))
        return table.loc[:, "score":"sadism"].to_numpy()

    chance, changed = random.Random(0), []
    for text in TEXTS * 40:
        for change in [*chance.sample(TYPING, 2), chance.choice(SAVING)]:
            text = change(text)
        changed.append(text)
    before = scores(TEXTS * 40)
    assert abs(scores(changed) - before).max() < 0.02
    assert np.nanmax(abs(scores(changed, "--no-repair") - before)) > 0.3


@pytest.mark.parametrize(
    ("damaged", "whole"),
    [
        ("I didn\xd5t, I didn\xedt, I didn;t", "I didn't, I didn't, I didn't"),
        ("I didn=E2=80=99t", "I didn't"),
        ("I didn\\\\u2019t \\ud83d\\ude2d", f"I didn't {SAD}"),
        ("I didn&acirc;&#8364;&#8482;t", "I didn't"),
        ("He said \xe2\u20ac\u0153no\xe2\u20ac\ufffd", 'He said "no"'),
        ("pay#revenge#NoRegrets", "pay revenge No Regrets"),
        ("[b]Never[/b] again", "Never again"),
        ("See https:\\/\\/example.org\\/a#top now", "See now"),
    ],
)
def test_damage_is_mended(damaged, whole):
    assert mended(damaged) == whole


@pytest.mark.parametrize(
    "text",
    [
        "It is in C:\\new\\table \xaf\\_(\u30c4)_/\xaf",
        "Oh sh#t, f#ck, I was #1 in C# and room #12",
        "Run `ls` twice",
        "b'day party",
        "S\xe3o Jo\xe3o, \xe2me, aqu\xed, 30\xb0C",
        "x=20 and <ab> and \\uZZZZ and <U+FFFFFFFF>",
    ],
)
def test_what_only_resembles_damage_stays(text):
    assert mended(text) == text
