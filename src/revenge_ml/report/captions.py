"""What a plot calls the user's two groups, and the lines under its title."""

import re
from pathlib import Path
from typing import NamedTuple

from matplotlib.font_manager import FontProperties, findfont, get_font

from revenge_ml.evaluation import Measured
from revenge_ml.formats.tables.label_values import is_usual
from revenge_ml.labels import sources
from revenge_ml.model import Scorer
from revenge_ml.report.columns import scorer_name
from revenge_ml.settings import ReadOptions, Settings

_UNNAMED = ("positives", "controls")
_SUFFIXES = re.compile(r"(?<=.)(\.[A-Za-z]\w{1,6}){1,2}$")
_CLASSIFIERS = {
    "adaboost": "AdaBoost",
    "gradient_boosting": "Gradient boosting",
    "random_forest": "Random forest",
    "lda": "Linear discriminant analysis",
    "knn": "Nearest neighbours",
    "lightgbm": "LightGBM",
    "logistic": "Logistic regression",
}
_FEATURES = {
    "avg": "mean theme scores",
    "max": "largest theme scores",
    "both": "theme scores",
    "paper": "the paper's ten theme scores",
    "length": "length",
    "tfidf": "words and word pairs",
    "ddr": "similarities to word lists",
    "counts": "counts of listed words",
    "best": "words, story stages and theme scores",
    "sense": "words, story stages and meaning",
    "dimensions": "the scores of scan",
}


class Caption(NamedTuple):
    """The names of the positives and of the controls, and the text under a plot's title."""

    positives: str
    controls: str
    text: str


def run_caption(settings: Settings, measured: Measured) -> Caption:
    """Return the caption for the plots of a run."""
    method = f"{_CLASSIFIERS[settings.model.name]} on {_features(settings)}"
    method += f"\nTested by {measured.predictions.protocol}"
    return _of_settings(settings, _sizes(measured), method)


def stats_caption(settings: Settings, positives: int, controls: int) -> Caption:
    """Return the caption for the plot of ``stats``, given the sizes of the groups."""
    return _of_settings(settings, (positives, controls), f"Compared on {_features(settings)}")


def evaluation_caption(
    scorer: Scorer, input_name: str, options: ReadOptions, measured: Measured
) -> Caption:
    """Return the caption for the plots of a scorer on new texts."""
    on_sample = bool(scorer.training and scorer.training.on_sample)
    method = f"{shortened(input_name)}, scored by {shortened(scorer_name(scorer))}"
    warning = "The model was trained on the SAMPLE" if on_sample else ""
    return _caption(_of_labels(options), _sizes(measured), method, warning)


def _of_settings(settings: Settings, sizes: tuple[int, int], method: str) -> Caption:
    dataset, warning = settings.dataset, ""
    if dataset.shuffle_labels:
        names, warning = _UNNAMED, "The labels are SHUFFLED"
    elif settings.uses_sample:
        names = "revenge stories", "other stories"
    elif dataset.path:
        names = _of_labels(dataset)
    else:
        names = _of_corpora(*sources(settings))
    if settings.uses_sample:
        warning = "SAMPLE data: these figures mean nothing"
    return _caption(names, sizes, method, warning)


def _caption(names: tuple[str, str], sizes: tuple[int, int], method: str, warning: str) -> Caption:
    if not _can_be_drawn("".join(names)):
        names = _UNNAMED
    groups = f"{names[0]} (n = {sizes[0]:,}) against {names[1]} (n = {sizes[1]:,})"
    return Caption(*names, "\n".join(filter(None, (warning, groups, method))))


def _sizes(measured: Measured) -> tuple[int, int]:
    positives = int(measured.metrics["positives"])
    return positives, int(measured.metrics["documents"]) - positives


def _features(settings: Settings) -> str:
    name = settings.features.name
    return _FEATURES.get(name, name) + ', without the word "revenge"' * settings.drops_keyword


def _of_corpora(positives: Path, controls: Path) -> tuple[str, str]:
    """Return the names of two files or folders, or of their folders if the files' are alike."""
    first, second = (
        [_SUFFIXES.sub("", part) for part in reversed(path.absolute().parts) if part != ".."]
        for path in (positives, controls)
    )
    for ours, theirs in zip(first, second, strict=False):
        if shortened(ours) != shortened(theirs):
            return shortened(ours), shortened(theirs)
    return _UNNAMED


def _of_labels(options: ReadOptions) -> tuple[str, str]:
    """Return the groups' names in a labelled table. A label such as 1 needs its column's name."""
    given = options.positive_label or []
    labels = [given] if isinstance(given, str) else given
    value = shortened(re.sub(r",(?=\D)", ", ", ", ".join(labels)))
    column = shortened(options.label_column or "label")
    if speaks_for_itself(value):
        return value, "all others"
    if labels:
        return f"{column}: {value}", "all others"
    return (f"{column}: yes", f"{column}: no") if options.label_column else _UNNAMED


def speaks_for_itself(value: str) -> bool:
    """Return whether a value names a group without its column's name, as 2 and "yes" do not."""
    return sum(map(str.isalpha, value)) > 1 and not is_usual(value)


def _can_be_drawn(text: str) -> bool:
    font = get_font(findfont(FontProperties()))
    return all(font.get_char_index(ord(letter)) for letter in text)


def shortened(name: str, most: int = 32) -> str:
    """Return a name on one line, without its middle if it is long."""
    name = " ".join(name.split())
    return name if len(name) <= most else f"{name[: most - 9]}…{name[-8:]}"
