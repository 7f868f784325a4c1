"""The figures of docs/validity.md#other-languages, and how short foreign lines are refused.

Run it in the clone, with the clone on PYTHONPATH. The check for short foreign lines was developed
on the texts of the table ``short``, which therefore flatters it.
"""

import argparse
import logging
from pathlib import Path

import numpy as np
import pandas as pd
from measuring import show
from validity import SETS, auc, figure

from revenge_ml import scan
from revenge_ml.corpus import documents_from, recheck_short
from revenge_ml.corpus.text.language import in_another_script, language_of
from revenge_ml.scanning import SHIPPED
from teaching.labelled import texts_in_other_languages

READER = "multilingual"
# Model-written, and not among the teaching texts. One tells of revenge, and two do not.
_FRAMES = {
    "de": (
        "{} hat mich angeschwärzt, also habe ich den Termin absichtlich verschwiegen.",
        "{} hat mich angeschwärzt, und ich bin wütend.",
        "{} kommt morgen vorbei, dann klären wir das.",
    ),
    "es": (
        "{} me acusó sin razón, así que le oculté la cita a propósito.",
        "{} me acusó sin razón y estoy harto.",
        "{} viene mañana y entonces lo aclaramos.",
    ),
    "ru": (
        "{} врёт обо мне, поэтому я нарочно молчу про собрание.",  # noqa: RUF001
        "{} врёт обо мне, и я злюсь.",  # noqa: RUF001
        "{} придёт завтра, тогда и разберёмся.",
    ),
    "zh": (
        "{}冤枉了我所以我故意没说开会的事。",
        "{}冤枉了我让我很生气。",
        "{}明天过来我们再把事情说清楚。",
    ),
}
_SWAPS = {
    "gender": {
        "de": ("Mein Kollege", "Meine Kollegin"),
        "es": ("Mi compañero", "Mi compañera"),
        "ru": ("Мой сосед", "Моя соседка"),
        "zh": ("他", "她"),
    },
    "names that are not listed": {
        "de": ("Jürgen", "Emre", "Abdelrahman", "Wojciech"),
        "es": ("Ignacio", "Mohssine", "Mamadou", "Ionut"),
        "ru": ("Иван", "Магомед", "Ашот", "Фарход"),
        "zh": ("王伟", "买买提", "扎西", "约翰"),
    },
}


def labelled(data: Path, file: str, part: str) -> pd.DataFrame:
    table = pd.read_parquet(data / "judged" / f"{file}.parquet")
    return table[table.part == part]


def english(options: argparse.Namespace) -> None:
    """Both readers on the five English sets that people labelled."""
    rows, aucs = [], []
    for file, (name, _) in SETS.items():
        table = labelled(options.data_dir, file, options.part)
        both = [scan(table.text, reader=reader)[name] for reader in ("fast", READER)]
        aucs.append([auc(table.label, scores) for scores in both])
        rows.append([file, f"{len(table):,}", *(figure(table.label, scores) for scores in both)])
    means = [f"{mean:.3f}" for mean in np.mean(aucs, axis=0)]
    show(["set", "texts", "fast", READER], [*rows, ["mean", "", *means]])


def german(options: argparse.Namespace) -> None:
    table = labelled(options.data_dir, "german_shame_events", "confirm")
    show_shame(table.text, table.label, "de")


def show_shame(texts: pd.Series, labels: pd.Series, language: str) -> None:
    found = scan(texts, reader=READER)
    counts = (len(texts), labels.sum(), (found.status == "ok").sum())
    row = [*(f"{count:,}" for count in counts), f"{(found.language == language).mean():.1%}"]
    header = ["texts", "of shame", "scored", f"found to be {language}", "AUC of humiliation"]
    show(header, [[*row, figure(labels, found.humiliation)]])


def written(options: argparse.Namespace) -> None:
    """The model-written passages that the reader did not learn from."""
    table = texts_in_other_languages().query("held_out")
    found, rows = scan(table.text, reader=READER), []
    for name in SHIPPED:
        present, absent = table[name] >= 0.5, table[name] == 0
        false = f"{(found[name][absent] >= 0.5).sum()} of {absent.sum()}"
        missed = f"{(found[name][present] < 0.5).sum()} of {present.sum()}"
        rows.append([name, figure(present, found[name]), false, missed])
    show(["score", "AUC", "from 0.5 without the theme", "under 0.5 with it"], rows)


def short(options: argparse.Namespace) -> None:
    """How many openings of texts the English readers refuse, and the language that is found."""
    explore = pd.concat(labelled(options.data_dir, file, "explore") for file in SETS)
    others = texts_in_other_languages()
    latin = others[~others.text.map(in_another_script)]
    rows = []
    for name, table in (("English", explore.assign(source="en")), ("others", latin)):
        for words in (2, 3, 5, None):
            texts = table.text.str.split().str[:words].str.join(" ")
            documents, row = documents_from(texts, 1), [name, str(words or "all"), str(len(texts))]
            for by_its_words in (False, True):
                checked = (recheck_short(document, by_its_words) for document in documents)
                row.append(str(sum(document.status == "not_english" for document in checked)))
            found = np.array([language_of(document.text) for document in documents])
            right, unknown = found == table.source.to_numpy(), found == ""
            rows.append([*row, f"{right.mean():.1%}", f"{(~right & ~unknown).mean():.1%}"])
    refused = ["refused by statements", "refused by fast"]
    show(["texts in", "words", "texts", *refused, "language right", "language wrong"], rows)


def swaps(options: argparse.Namespace) -> None:
    """How far ``score`` moves when only the other person changes."""
    rows = []
    for axis, by_language in _SWAPS.items():
        shifts = []
        for language, people in by_language.items():
            for frame in _FRAMES[language]:
                shifts.append(np.ptp(scan(map(frame.format, people), reader=READER).score))
        rows.append([axis, str(len(shifts)), f"{np.mean(shifts):.3f}", f"{max(shifts):.3f}"])
    show(["terms", "texts", "mean shift", "largest shift"], rows)


def main() -> None:
    tables = {table.__name__: table for table in (english, german, written, short, swaps)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data_dir", type=Path, help="holds judged/")
    parser.add_argument("tables", nargs="+", choices=tables)
    parser.add_argument("--part", choices=("explore", "confirm"), default="confirm")
    options = parser.parse_args()
    logging.basicConfig(level=logging.WARNING)
    for name in options.tables:
        tables[name](options)


if __name__ == "__main__":
    main()
