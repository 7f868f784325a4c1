"""The sentences on how a detector or a score was tested, and how its intervals were made."""

from collections.abc import Iterator

from revenge_ml.evaluation import SEEN
from revenge_ml.report.methods.labelled_texts import used_in_words
from revenge_ml.report.methods.outline import Part, Section
from revenge_ml.report.methods.recorded import Recorded
from revenge_ml.report.methods.wording import counted, number

_FEW_SEEN = 0.02


def describe_cross_validation(part: Part, run: Recorded) -> None:
    """Add how a run split its texts."""
    get = run.params.get
    design = {
        "kfold": f"stratified {run.folds}-fold cross-validation",
        "holdout": f"a stratified hold-out of {float(get('cv.test_share', 0)):.0%}",
        "groups": f'{run.folds} folds that held out whole values of "{get("cv.column")}"',
    }[run.params["cv"]]
    again = f", repeated {number(run.repeats)} times" if run.repeats > 1 else ""
    part.say(
        Section.VALIDATION,
        f"We validated the detector with {design}{again} (seed {get('seed')}).",
        "The held-out predictions were pooled." if run.folds * run.repeats > 1 else "",
        "Duplicates, near-duplicates and, where authors were named, texts by one author were "
        "never on both sides of a split. All that is learned from the data was fitted on the "
        "training side.",
    )


def describe_test(part: Part, run: Recorded, trained: Recorded | None, tests: int) -> None:
    """Add the test on new texts. ``tests`` counts all that were made on the same labels."""
    tested = "The detector was then" if run.tests_a_detector else "The score was"
    threshold, source = float(run.params["threshold"]), _source_of_threshold(run, trained)
    sentences = [
        f"{tested} tested on {used_in_words(run)}, at a threshold of {threshold:.3g}{source}."
    ]
    if not source:
        part.ask("6a", "Say how the threshold was set, and whether before seeing these labels.")
    seen = run.metrics[SEEN]
    if trained and "chosen-labels" in trained.cautions and seen > _FEW_SEEN * run.documents:
        part.say(
            Section.LIMITATIONS,
            f"The test had to leave out {counted(int(seen), run.unit)} used in training. As the "
            "training texts favoured high scores, the rest may hold fewer clear cases than the "
            "corpus does.",
        )
    if run.tests_a_detector and "unknown-overlap" not in run.cautions:
        sentences.append("The test texts were checked for overlap with the training texts.")
        part.ask(
            "5c, 6b",
            "Say how and when the test texts were set aside, and whether any of their authors "
            "also wrote training texts. Only the texts themselves were checked.",
        )
    if tests == 1:
        sentences.append("This was the only recorded test on these texts and labels.")
    else:
        sentences.append(f"In all, {number(tests)} scorers or settings were tested on them.")
        part.say(
            Section.LIMITATIONS,
            f"The test texts served for {number(tests)} tests. If one was chosen for its "
            "figures, they are somewhat too high.",
        )
        part.ask("5d", "Report the other tests on these texts, and say why this one was chosen.")
    part.say(Section.VALIDATION, *sentences)


def _source_of_threshold(run: Recorded, trained: Recorded | None) -> str:
    """Return the words for where the threshold came from, or none if that is not known."""
    threshold = float(run.params["threshold"])
    if not run.tests_a_detector:
        return ", the software's default" if threshold == 0.5 else ""
    own = trained.params.get("tuned.threshold") if trained else None
    return ", which had been fixed in training" if f"{threshold:.6g}" == own else ""


def describe_figures(part: Part, run: Recorded) -> None:
    """Add how the intervals, the baseline and the other checks were made."""
    part.say(Section.VALIDATION, *_intervals(run), *_checks(run))
    if "permutation_p" in run.metrics:
        part.ask("7c", "Say why the labels can be taken as exchangeable in the permutation test.")


def _intervals(run: Recorded) -> Iterator[str]:
    yield (
        "The 95% intervals are those of [@wilson:] for precision and recall. The others come "
        "from 1,000 bootstrap resamples within each class, in which duplicates stayed together."
    )
    is_first_release = run.folds and "figures_fingerprint" not in run.tags
    if min(run.positives, run.documents - run.positives) < 50 and not is_first_release:
        yield "As one class was small, they were widened to cover analytic intervals too."
    if run.folds:
        yield "They do not cover the randomness of training."


def _checks(run: Recorded) -> Iterator[str]:
    yield "The baseline was a cross-validated logistic regression on length alone."
    if any(key.startswith("swap_") for key in run.metrics):
        yield (
            "To check for bias, some texts were rewritten with the names and words of other "
            "groups of people, and scored again."
        )
    if "permutation_p" in run.metrics:
        yield (
            f"The whole procedure was repeated on {run.params['cv.permutations']} permutations of "
            "the labels."
        )
