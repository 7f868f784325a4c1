"""Each caution of a run, as a paper's limitations would put it."""

from revenge_ml.evaluation.cautions import followed_axes
from revenge_ml.report.methods.outline import Part, Section
from revenge_ml.report.methods.recorded import Recorded
from revenge_ml.report.methods.wording import listed

LIMITATIONS = {
    "stand-ins": "Simpler tools stood in for the published tagger or word vectors, so the theme "
    "scores are not those of the original method.",
    "shuffled-labels": "The labels were shuffled, so the figures show only what chance gives.",
    "chosen-labels": "The labelled texts were not a simple random sample, but favoured high "
    "scores or the results of a search. Figures measured on them, and a threshold set on them, "
    "need not hold for the other texts.",
    "unmatched-labels": "Some labels matched no text of the input, and were not used.",
    "class-not-held-out": "One class came from fewer than three groups, so only the other was "
    "tested on groups that the model had not seen.",
    "duplicates": "Some texts repeated another or shared its author. The intervals allow for "
    "that, but each copy counts in the figures.",
    "few-positives": "There were only {positives:.0f} positives, so the figures are imprecise: one "
    "more or fewer found would move recall by {step:.0f} percentage points.",
    "thin-lists": "The word vectors lacked over a quarter of the words of some lists, whose "
    "scores rest on the remaining words.",
    "other-question": "The coders answered another question than the one that was scored, so the "
    "figures show only how well the one stands in for the other.",
    "unknown-overlap": "We could not check whether the model had been trained on any of the test "
    "texts. If it had, the figures are too high.",
    "miscalibrated": "The mean score was {mean_score:.2f} where the share of positives was "
    "{share:.2f}, so a score cannot be read as a probability in these texts.",
    "length-confound": "Length alone reached an AUC of {length_auc:.2f}, against {auc:.2f} for the "
    "scores, which may therefore reflect length as much as content.",
    "follows-identity": "Scores changed when only words for {axes} did, so errors may fall "
    "unevenly on texts that mention different groups.",
    "length-differs": "Some texts were much longer or shorter than those that the model had "
    "learned from.",
    "unit-differs": "Training and test differed in whether an author's texts were joined.",
}
SAID_ELSEWHERE = (
    "sample-data",
    "skipped-documents",
    "seen-in-training",
    "fewer-folds",
    "model-labelled",
    "failed-exam",
)


def describe_cautions(part: Part, run: Recorded) -> None:
    """Add a limitation for each caution. One that has no prose here goes to the author."""
    figures = {
        **run.metrics,
        "step": 100 / run.positives,
        "share": run.positives / run.documents,
        "axes": listed(followed_axes(run.metrics) or ["who someone is"]),
    }
    for code, message in run.cautions.items():
        if code in LIMITATIONS:
            part.say(Section.LIMITATIONS, LIMITATIONS[code].format_map(figures))
        elif code not in SAID_ELSEWHERE:
            part.ask("8b", f"Report this warning of the run: {message}")
