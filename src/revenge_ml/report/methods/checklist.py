"""What only the author can add, by item of the REFORMS checklist (Kapoor et al., 2024)."""

from collections.abc import Collection

from revenge_ml.report.methods.outline import Section

_ALWAYS = (
    ("1a, 1b", "Say which writers or texts your claims are about, and why those."),
    ("1c", "Say why the study needs automatic scoring."),
    ("2a", "Say where readers can get the texts and labels, or why they cannot."),
    ("2b, 2d, 2e", "Archive the software and a script of your commands, with instructions."),
    ("3a", "Say where the texts came from, and when and how they were collected."),
    ("3b, 3c, 3g", "Say what the texts were sampled from, and why they suit your claims."),
    ("4a", "Give your reasons for the exclusions, and report any made before the input was read."),
    ("8a", "Give any evidence that the findings hold for other sources or periods."),
    ("8b", "Say for which texts, languages or uses you do not expect them to hold."),
)
_WITHOUT_LABELS = (
    "5c, 5f, 7a, 7b",
    "Show that the scores measure the theme in your texts: nothing here checks them against "
    "labels. Label a sample with review, then run prevalence or evaluate.",
)
_ITEMS_OF_SECTIONS = {
    Section.CORPUS: "3e",
    Section.PREPARATION: "3f, 4a, 4b, 4c",
    Section.SCORING: "5a",
    Section.CODING: "3a, 3d",
    Section.ESTIMATION: "7b",
    Section.DETECTOR: "5a, 5d, 5e",
    Section.VALIDATION: "5c, 5f, 6a, 6b, 7a, 7b",
    Section.SOFTWARE: "2b, 2c",
    Section.LIMITATIONS: "8b",
}
ETHICS = "Beyond the checklist, report ethical approval, and how the writers were protected."


def standing_requests(sections: Collection[Section]) -> list[tuple[str, str]]:
    """Return the items that no record can answer, for a study with these sections."""
    return [*_ALWAYS, *([] if Section.CODING in sections else [_WITHOUT_LABELS])]


def introduction(sections: Collection[Section]) -> str:
    """Return what the list is, and which items the text itself bears on."""
    places = "; ".join(
        f"{section} ({items})"
        for section, items in _ITEMS_OF_SECTIONS.items()
        if section in sections
    )
    return (
        "This list is not part of the paper. Its numbers are items of the REFORMS checklist "
        f"[@reforms]. The text above bears on these: {places}. Only you can add the rest."
    )
