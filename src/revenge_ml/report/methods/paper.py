"""Put the parts of a study together, section by section, as blocks that any markup can write."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from revenge_ml.report.methods import checklist
from revenge_ml.report.methods.outline import Part, Section, Table
from revenge_ml.report.methods.wording import listed, opening

_SAMPLE = "This study used the bundled SAMPLE data. Its figures mean nothing; do not publish them."
_NOT_A_PERSON = (
    "A score or a label describes a text, not a person, and does not measure the risk that anyone "
    "poses. Where a theme is rare, most flags are false."
)
_OF_ONE_KIND = (Section.ESTIMATION, Section.DETECTOR)
_AFTER_METHOD = (Section.RESULTS, Section.LIMITATIONS)


class Heading(NamedTuple):
    level: int
    title: str


class Paragraph(NamedTuple):
    """``lead`` is a run-in heading, such as the part of the study that the text is about."""

    text: str
    lead: str = ""


Block = Heading | Paragraph | Table


class Paper(NamedTuple):
    """The references go between ``body`` and the list for the author. ``name`` suits a file."""

    name: str
    notice: str
    body: list[Block]
    introduction: str
    for_author: list[Paragraph]

    @property
    def text(self) -> str:
        """Every sentence that may cite a work."""
        paragraphs = (block.text for block in self.body if isinstance(block, Paragraph))
        return " ".join([*paragraphs, self.introduction])


def assemble(given: Sequence[Part]) -> Paper:
    """Return one text for all these parts. What several of them say is said once."""
    parts = _with_own_titles(given)
    body: list[Block] = [Heading(1, "Method")]
    sections = []
    for section in Section:
        blocks = list(_blocks(parts, section))
        if section == Section.LIMITATIONS:
            blocks.append(Paragraph(_NOT_A_PERSON))
        if blocks:
            sections.append(section)
            body += [Heading(1 if section in _AFTER_METHOD else 2, section.value), *blocks]
    run_id = next((part.run_id for part in reversed(parts) if part.run_id), "scan")
    return Paper(
        f"revenge-ml-{run_id[:8]}",
        _SAMPLE if any(part.on_sample for part in parts) else "",
        body,
        checklist.introduction(sections),
        _for_author(parts, sections),
    )


def _with_own_titles(given: Sequence[Part]) -> list[Part]:
    """Return each different part once. Those that share a title get a number."""
    parts = [part for at, part in enumerate(given) if part not in given[:at]]
    totals, seen = Counter(part.title for part in parts), Counter[str]()
    for at, part in enumerate(parts):
        if part.title and totals[part.title] > 1:
            seen[part.title] += 1
            parts[at] = part.model_copy(update={"title": f"{part.title} {seen[part.title]}"})
    return parts


def _blocks(parts: Sequence[Part], section: Section) -> Iterator[Block]:
    """Yield the section's content, grouped by the parts that it is about."""
    said_by = defaultdict[str | Table, dict[str, None]](dict)
    for part in parts:
        for place, content in part.content:
            if place == section:
                said_by[content][part.title] = None
    groups = defaultdict[tuple[str, ...], list[str | Table]](list)
    for content, sayers in said_by.items():
        groups[tuple(sayers)].append(content)
    everything = tuple(part.title for part in parts if part.title)
    for titles in sorted(groups, key=lambda titles: titles != ("",)):  # an overview comes first
        contents = groups[titles]
        needs_no_lead = len(groups) == 1 and (titles == everything or section in _OF_ONE_KIND)
        lead = "" if needs_no_lead else _lead(titles, everything)
        if section == Section.LIMITATIONS:
            contents = [" ".join(map(str, contents))]
        for content in contents:
            if isinstance(content, Table):
                yield content
            else:
                yield Paragraph(content, lead)
                lead = ""


def _lead(titles: tuple[str, ...], everything: tuple[str, ...]) -> str:
    if titles == ("",) or len(everything) == 1:
        return ""
    if titles == everything:
        return "Throughout."
    return f"{opening(listed(title.lower() for title in titles))}."


def _for_author(parts: Sequence[Part], sections: Sequence[Section]) -> list[Paragraph]:
    asked_by: dict[tuple[str, str], list[str]] = defaultdict(list)
    for part in parts:
        for request in dict.fromkeys(part.for_author):
            asked_by[request].append(part.title)
    is_divided = sum(bool(part.title) for part in parts) > 1
    requests = checklist.standing_requests(sections)
    for (items, text), titles in asked_by.items():
        about = f" ({titles[0]})" if is_divided and len(titles) == 1 else ""
        requests.append((items, text + about))
    requests.sort(key=lambda request: request[0][:2])
    return [
        *(Paragraph(text, f"{items}.") for items, text in requests),
        Paragraph(checklist.ETHICS),
    ]
