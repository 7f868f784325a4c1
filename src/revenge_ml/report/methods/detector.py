"""The sentences on a trained detector, and on the others with which it was compared."""

from collections.abc import Iterator

from revenge_ml.report.methods.features import features_in_words, representation
from revenge_ml.report.methods.outline import Part, Section, Table
from revenge_ml.report.methods.recorded import Recorded, Training
from revenge_ml.report.methods.results import with_interval
from revenge_ml.report.methods.scoring import describe_taught_reader
from revenge_ml.report.methods.wording import counted, listed, number

_CLASSIFIERS = {
    "adaboost": "AdaBoost",
    "gradient_boosting": "gradient boosting",
    "random_forest": "a random forest",
    "lda": "linear discriminant analysis",
    "knn": "k-nearest neighbours",
    "lightgbm": "LightGBM [@lightgbm]",
    "logistic": "logistic regression",
}
_RESAMPLING = {
    "smote": "SMOTE",
    "undersample": "random undersampling",
    "oversample": "random oversampling",
}
_MOST_ROWS = 20


def describe_detector(part: Part, training: Training) -> None:
    """Add the features, the classifier, its tuning, and how many models were compared."""
    run = training.run
    if "reader" in run.tags:
        describe_taught_reader(part, run.tags["reader"])
    part.say(Section.DETECTOR, *features_in_words(run))
    part.say(Section.DETECTOR, *_classifier(run))
    _describe_rivals(part, training)
    part.ask("5b, 5f", "Say why these features, this classifier and these baselines were chosen.")
    part.ask(
        "6c",
        "Say why nothing but the theme gives the label away, such as a forum's name or a tag.",
    )


def _values(run: Recorded, group: str) -> dict[str, str]:
    return {
        key.removeprefix(f"{group}."): f"{float(value):.3g}"
        for key, value in run.params.items()
        if key.startswith(f"{group}.")
    }


def _equations(values: dict[str, str]) -> str:
    return listed(f"{key.replace('_', ' ')} = {value}" for key, value in sorted(values.items()))


def _classifier(run: Recorded) -> Iterator[str]:
    get, fixed, final = run.params.get, _values(run, "model"), _values(run, "tuned")
    given = f" ({_equations(fixed)})" if fixed else ""
    classifier = _CLASSIFIERS[run.params["model"]]
    yield f"The classifier was {classifier}{given}, run with scikit-learn [@scikit-learn]."
    if name := _RESAMPLING.get(get("resample", "")):
        yield f"Training folds were balanced by {name} [@imbalanced-learn]."
    if get("tune") == "optuna":
        rest = "any other hyperparameters" if fixed else "the class weight, the hyperparameters"
        yield (
            f"Within each training set, {counted(int(run.params['tune.trials']), 'trial')} of "
            f"Optuna [@optuna] on up to {number(int(run.params['tune.folds']))} inner folds chose "
            f"{rest} and the threshold, for macro-averaged F1."
        )
    else:
        yield "Neither the classifier nor its threshold was tuned."
    yield "Its output was calibrated by Platt scaling on inner folds."
    final.pop("features", None)
    if final:
        texts = f"all {run.documents:,} {run.unit}s"
        yield f"The final model, refitted on {texts}, had {_equations(final)}."


def _describe_rivals(part: Part, training: Training) -> None:
    rivals = sorted(training.rivals, key=lambda rival: -rival.metrics["auc"])
    more = f" The store has {counted(training.elsewhere, 'more run')}, on other texts or labels."
    part.ask(
        "5a",
        "Report any other models that you tried. Only finished runs on exactly these texts and "
        f"labels were counted.{more if training.elsewhere else ''}",
    )
    if len(rivals) == 1:
        part.say(Section.DETECTOR, "This was the only model recorded on these texts and labels.")
        return
    (own,) = (rival for rival in rivals if rival.is_reported)
    better = sum(rival.metrics["auc"] > own.metrics["auc"] for rival in rivals)
    rank = f"{number(better)} had a higher AUC" if better else "none had a higher AUC"
    others = {rival.params["features"]: representation(rival.params) for rival in rivals}
    del others[own.params["features"]]
    part.say(
        Section.DETECTOR,
        f"We compared {number(len(rivals))} models on the same texts and labels, and {rank} than "
        "the one described here.",
        *(
            f'The feature set "{name}" represented a text by {said}.'
            for name, said in others.items()
        ),
    )
    shown = [rival for at, rival in enumerate(rivals) if at < _MOST_ROWS or rival.is_reported]
    rows = tuple(
        (
            rival.settings + " (reported)" * rival.is_reported,
            with_interval(rival.metrics, "auc"),
            with_interval(rival.metrics, "f1_macro"),
        )
        for rival in shown
    )
    which = "The models" if len(shown) == len(rivals) else f"{len(shown)} of the models"
    caption = f"{which} that were compared, by AUC in validation, with 95% intervals."
    part.show(
        Section.DETECTOR, Table(caption=caption, header=("Model", "AUC", "Macro F1"), rows=rows)
    )
    part.say(
        Section.LIMITATIONS,
        f"The same labels served to compare {number(len(rivals))} models, so the validation "
        "figures of a model chosen for them are somewhat too high.",
    )
    part.ask("5d, 7a", "Say by which figure this model was chosen, and why that suits the task.")
