"""The sections of a methods text, and what one step of a study puts in them."""

from enum import StrEnum

from pydantic import BaseModel


class Section(StrEnum):
    """In the order of a study."""

    CORPUS = "Corpus"
    PREPARATION = "Preparation and exclusions"
    SCORING = "Scoring"
    CODING = "Sampling and coding"
    ESTIMATION = "Estimation"
    DETECTOR = "Detector"
    VALIDATION = "Validation"
    SOFTWARE = "Software"
    RESULTS = "Results"
    LIMITATIONS = "Limitations"


class Table(BaseModel, frozen=True):
    """A table whose first column names its rows."""

    caption: str
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


class Part(BaseModel):
    """What is to be said of one step, such as a scan or a test. ``title`` names it in a paper.

    All of it is plain text, in which ``[@key]`` cites an entry of citations.yaml. ``for_author``
    pairs items of the REFORMS checklist with what only the author can add.
    """

    title: str
    run_id: str = ""
    on_sample: bool = False
    content: list[tuple[Section, str | Table]] = []
    for_author: list[tuple[str, str]] = []

    def say(self, section: Section, *sentences: str) -> None:
        """Add a paragraph, unless it would be empty."""
        if paragraph := " ".join(filter(None, sentences)):
            self.content.append((section, paragraph))

    def show(self, section: Section, table: Table) -> None:
        self.content.append((section, table))

    def ask(self, items: str, request: str) -> None:
        self.for_author.append((items, request))

    def lack(self, section: Section, items: str, what: str) -> None:
        """Mark the place of a fact that was not recorded, and ask the author for it."""
        self.say(section, f"[Not recorded: {what}.]")
        self.ask(items, f"Fill the gap under {section}: {what}.")
