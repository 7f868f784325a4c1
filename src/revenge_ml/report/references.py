"""The entries of citations.yaml: in a sentence, in a list of references, and as BibTeX."""

import re
from functools import cache
from importlib.resources import files
from typing import Any

import yaml

Entry = dict[str, Any]


@cache
def _entries() -> dict[str, Entry]:
    return dict(yaml.safe_load((files("revenge_ml.report") / "citations.yaml").read_bytes()))


@cache
def citation_pattern() -> re.Pattern[str]:
    """Return the pattern of ``[@key]``, or of ``[@key:]`` where the authors are in the sentence.

    Only our own keys match, since a user's definition may hold such brackets too.
    """
    return re.compile(rf"\[@({'|'.join(_entries())})(:?)\]")


def cited_in(text: str) -> dict[str, Entry]:
    """Return the entries that the text cites, by key."""
    return {key: _entries()[key] for key, _ in citation_pattern().findall(text)}


def with_citations(text: str) -> str:
    """Return the text with authors and years in place of keys.

    >>> with_citations("As [@neuman:] say [@encoder].")
    'As Neuman et al. (2022) say (Reimers & Gurevych, 2019).'
    """
    return citation_pattern().sub(_in_text, text)


def references_of(text: str) -> list[str]:
    """Return the works that the text cites, in alphabetical order."""
    return sorted(map(_reference, cited_in(text).values()))


def _in_text(found: re.Match[str]) -> str:
    entry = _entries()[found[1]]
    names = [author.strip("{}").split(",")[0] for author in entry["author"]]
    who = " & ".join(names) if len(names) <= 2 else f"{names[0]} et al."
    return f"{who} ({entry['year']})" if found[2] else f"({who}, {entry['year']})"


def _reference(entry: Entry) -> str:
    who = ", ".join(
        "et al." if author == "others" else author.strip("{}") for author in entry["author"]
    )
    places = ("howpublished", "booktitle", "journal", "volume", "pages")
    where = ", ".join(str(entry[key]) for key in places if key in entry)
    return f"{who} ({entry['year']}). {entry['title']}. {where}."


def bibtex(entries: dict[str, Entry]) -> str:
    written = []
    for key, entry in entries.items():
        fields = entry | {"author": " and ".join(entry["author"]), "title": f"{{{entry['title']}}}"}
        kind = fields.pop("type")
        if "pages" in fields:
            fields["pages"] = fields["pages"].replace("-", "--")
        lines = "".join(f",\n  {name} = {{{value}}}" for name, value in fields.items())
        written.append(f"@{kind}{{{key}{lines}\n}}")
    return "\n".join(written)
