"""The sentences on how texts were read, what was left out, and with which software."""

from collections.abc import Iterator, Mapping

from revenge_ml.report.methods.facts import Environment, Preparation
from revenge_ml.report.methods.outline import Part, Section
from revenge_ml.report.methods.wording import counted, listed, number

# Each follows a number, whether that is one or more.
_REASONS = {
    "unlabelled": "that had not been labelled",
    "undecided": "whose label was unsure, disputed or blank",
    "empty": "that had been deleted or left empty",
    "no_text": "with no words to read",
    "only_quoted": "that only quoted someone else",
    "too_short": "below the minimum length",
    "too_long": "above the software's limit on length",
    "not_english": "not in English",
    "unknown_language": "in a language that the reader does not know",
    "unreadable": "that could not be decoded",
    "filtered": "that did not meet the criteria for authors",
    "low_coverage": "with too few words that the model knows",
    "passed_over": "that the screening passed over",
    "seen_in_training": "that had occurred, whole or in large part, in the training data",
    "missing": "with an empty cell for the score",
}


def reasons_in_words(statuses: Mapping[str, int]) -> str:
    """Return how many texts had each status, the commonest first.

    >>> reasons_in_words({"not_english": 1, "too_short": 12})
    '12 below the minimum length and one not in English'
    """
    commonest = sorted(statuses, key=lambda status: -statuses[status])
    *first, last = (f"{number(statuses[status])} {_reason(status)}" for status in commonest)
    return f"{'; '.join(first)}; and {last}" if len(first) > 1 else listed([*first, last])


def _reason(status: str) -> str:
    if status.startswith("judge_"):
        return f"that the language model did not rate ({status[6:].replace('_', ' ')})"
    return _REASONS.get(status, f'with the status "{status}"')


def exclusions_in_words(statuses: Mapping[str, int], unit: str) -> str:
    if not statuses:
        return f"No {unit} was excluded as unusable."
    total = counted(sum(statuses.values()), unit)
    if len(statuses) == 1:
        return f"We left out {total} {_reason(*statuses)}."
    return f"We left out {total}: {reasons_in_words(statuses)}."


def lengths_in_words(words: tuple[int, int, int]) -> str:
    least, usual, most = words
    return f"Their median length was {usual:,} words (range {least:,} to {most:,})."


def describe_preparation(part: Part, preparation: Preparation, filtered: str = "The texts") -> None:
    """Add how the texts were read. ``filtered`` names those to which author filters applied."""
    part.say(Section.PREPARATION, *_cleaning(preparation), *_limits(preparation, filtered))
    if preparation.chose_speakers:
        part.ask("4a", "Say whose turns were kept, and why. Speakers' names are not repeated here.")


def _cleaning(preparation: Preparation) -> Iterator[str]:
    if preparation.text_columns > 1:
        columns = counted(preparation.text_columns, "question")
        yield f"Each answer to {columns} was read as a text of its own."
    yield "Markup and web addresses were removed, and spacing and quotation marks were made plain."
    if preparation.repair:
        yield (
            "Faults of encoding, stray escape codes, emoji joined to words and hashtags were "
            "repaired."
        )
    if preparation.quotes == "drop":
        yield "Passages marked as quotations of someone else were left out."
    else:
        yield "Quotations of other people were kept, and counted as the writer's words."


def _limits(preparation: Preparation, filtered: str) -> Iterator[str]:
    if preparation.chose_speakers:
        yield "Only the turns of chosen speakers were read."
    limits = {
        "of gender": preparation.gender,
        "aged at least": preparation.min_age,
        "aged at most": preparation.max_age,
    }
    if kept := [f"{limit} {value}" for limit, value in limits.items() if value is not None]:
        yield f"{filtered} were limited to authors {listed(kept)}."
    if (preparation.min_words or 0) > 1:
        yield f"The minimum length was {preparation.min_words:,} words."


def quotations_in_words(texts: int, unit: str) -> str:
    """Return a sentence on how many of the analysed texts lost a quotation, if any did."""
    return f"A quotation was removed from {counted(texts, f'analysed {unit}')}." if texts else ""


def describe_software(part: Part, environment: Environment | None) -> None:
    """Add the version and the machine, or say that they are not known."""
    if not environment:
        part.say(Section.SOFTWARE, "We used revenge-ml [@revenge-ml].")
        part.lack(Section.SOFTWARE, "2b, 2c", "the software's version, and the computer")
        return
    used = f"We used revenge-ml {environment.version} [@revenge-ml]"
    if not environment.machine:
        part.say(Section.SOFTWARE, f"{used}.")
        part.lack(Section.SOFTWARE, "2c", "the computer, and the versions of other software")
        return
    libraries = listed(f"{name} {version}" for name, version in environment.libraries.items())
    part.say(Section.SOFTWARE, f"{used}, installed with {libraries}, on {environment.machine}.")
