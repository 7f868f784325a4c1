"""The parts that a run and an evaluation give to a methods text."""

from pathlib import Path

from revenge_ml.report.methods.detector import describe_detector
from revenge_ml.report.methods.labelled_texts import describe_labelled_texts, input_size
from revenge_ml.report.methods.limitations import describe_cautions
from revenge_ml.report.methods.outline import Part, Section
from revenge_ml.report.methods.recorded import Recorded, Training
from revenge_ml.report.methods.results import describe_results
from revenge_ml.report.methods.scoring import describe_judges, describe_scoring, scoring_of
from revenge_ml.report.methods.validation import (
    describe_cross_validation,
    describe_figures,
    describe_test,
)


def parts_of_run(training: Training) -> list[Part]:
    """Return a run whose own validation is the result."""
    part = _development(training)
    describe_figures(part, training.run)
    describe_results(part, training.run)
    if training.tests:
        part.ask(
            "8a",
            "This model was also tested on other texts. To include that, use: revenge-ml methods "
            + training.tests[0][:8],
        )
    else:
        part.say(Section.LIMITATIONS, "The detector was not tested on a separate set of texts.")
    return [part]


def parts_of_evaluation(run: Recorded, training: Training | None, tests: int) -> list[Part]:
    """Return the training, if its run is known, and the test.

    ``tests`` counts the different evaluations on the same texts and labels, this one included.
    """
    is_shared = training is not None and _share_their_input(training.run, run)
    part, scoring = _about_texts("Test set", run, is_shared), scoring_of(run.params)
    if run.tests_a_detector:
        describe_judges(part, scoring)
    else:
        describe_scoring(part, scoring)
    if run.tests_a_detector and not training:
        what = "how the detector was built, and from which texts, since its run is not known"
        part.lack(Section.DETECTOR, "5a, 5e, 6a", what)
    describe_test(part, run, training.run if training else None, tests)
    describe_figures(part, run)
    describe_results(part, run)
    if not training:
        return [part]
    development = _development(training, is_shared)
    return [_overview(training.run, run, is_shared), development, part]


def _share_their_input(trained: Recorded, tested: Recorded) -> bool:
    """Return whether both read one file. A table in memory has no suffix, and may be any."""
    path = Path(tested.params["input"])
    is_same_file = bool(path.suffix) and path == Path(trained.params.get("dataset.path", ""))
    return is_same_file and input_size(trained) == input_size(tested)


def _about_texts(title: str, run: Recorded, size_is_said: bool) -> Part:
    part = Part(title=title, run_id=run.id, on_sample="sample-data" in run.cautions)
    describe_labelled_texts(part, run, size_is_said)
    describe_cautions(part, run)
    return part


def _development(training: Training, size_is_said: bool = False) -> Part:
    part = _about_texts("Development set", training.run, size_is_said)
    describe_detector(part, training)
    describe_cross_validation(part, training.run)
    return part


def _overview(trained: Recorded, tested: Recorded, is_shared: bool) -> Part:
    """The sizes of two inputs are not added up, since they may overlap."""
    part = Part(title="")
    if is_shared:
        part.say(
            Section.CORPUS,
            f"The corpus held {input_size(tested):,} {tested.unit}s. A detector was built on "
            f"{trained.documents:,} of them, and tested on {tested.documents:,}.",
        )
        return part
    development, test = (
        f"{size:,} {run.unit}s" if (size := input_size(run)) else "unrecorded size"
        for run in (trained, tested)
    )
    part.say(
        Section.CORPUS,
        f"A detector was built on one input, of {development}, and tested on another, of {test}.",
    )
    return part
