"""Which column holds what."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Literal, Self

from revenge_ml.errors import UserError
from revenge_ml.formats.records import Source, some
from revenge_ml.settings import ReadOptions, ScanReadOptions, option_hint

# In the order of a Row's fields. The first group with a match wins; two in it are ambiguous.
_USUAL_NAMES = {
    "text": [
        "text",
        "selftext body content fulltext posttext bodytext commenttext messagetext",
        "texts contents post message comment story document essay tweet transcript response",
    ],
    "id": ["id", "docid documentid textid", "commentid messageid tweetid", "postid"],
    "author": [
        "author",
        "authorid",
        "authorname",
        "userid bloggerid",
        "username screenname",
        "user blogger writer",
        "speakerid",
        "speaker",
        "speakername",
    ],
    "label": ["label", "labels class isvengeful vengeful isrevenge", "target y"],
    "gender": ["gender", "sex"],
    "age": ["age"],
    "date": ["date", "datetime timestamp createdat createdutc", "created published posted time"],
}
ROLES = tuple(_USUAL_NAMES)
# Kaggle's blogtext.csv, in which "id" is the blogger and not the post.
_BLOGTEXT = frozenset({"id", "gender", "age", "topic", "sign", "date", "text"})
_LONGEST_HEADING, _WORDS_OF_PROSE = 1000, 4
_NUMBERED = re.compile(r"(.*)#(\d{1,5})")

Kept = tuple[str, ...] | Literal["all"] | None


class Names(list[str]):
    """Column names that a message may quote however long they are, since they are no data.

    ``prose`` has those whose cells read like sentences.
    """

    prose: Sequence[str] = ()


def prose_first(words: Mapping[str, int]) -> Names:
    """Return the names, given how many words the longest cell of each column has."""
    names = Names(words)
    longest = sorted(words, key=lambda name: -words[name])
    names.prose = [name for name in longest if words[name] >= _WORDS_OF_PROSE]
    return names


def looks_like_name(value: str) -> bool:
    """Whether a cell is short enough to quote in a message without quoting someone's writing."""
    return len(value) <= 32 and len(value.split()) <= 2 and value.isprintable()


@dataclass(frozen=True)
class ColumnFinder:
    """A finder of columns by the names the user gave, or by their usual names in any spelling."""

    options: ReadOptions
    labels: str
    kept: Kept = field(default=None, kw_only=True)
    """The columns whose cells go into each row's ``fields``, whatever other job they have."""
    own_names: Mapping[str, Sequence[str]] = field(default_factory=dict, kw_only=True)
    """What one format calls the column of each role. These go before the usual names."""

    @property
    def text_column(self) -> str | None:
        """The text column that the user named. Several are read one at a time."""
        given = self.options.text_column
        return given[0] if isinstance(given, list) else given

    def knowing(self, own_names: Mapping[str, Sequence[str]]) -> Self:
        """The same finder, for a format with names of its own."""
        return replace(self, own_names=own_names)

    def by_wording(self, names: Sequence[str], wordings: Sequence[str]) -> list[str]:
        """A survey's column names, with a question's wording where that is what is sought."""
        known = list(names)
        for role in ROLES:
            if (role == "text" or self._given(role)) and not self._matches(role, names):
                for at in self._matches(role, wordings[: len(names)]):
                    known[at] = wordings[at]
        return known

    def named_by_user(self) -> list[str]:
        """Return the columns that the user named for any role."""
        return [name for role in ROLES if (name := self._given(role))]

    def has_text(self, names: Sequence[str]) -> bool:
        """Whether these cells could be a header."""
        return bool(self._matches("text", names))

    def choose(self, names: Sequence[str], source: Source) -> dict[str, int]:
        """The position of each role that is present, which is also noted in the file's report."""
        chosen = {}
        for role in ROLES:
            if not self._wanted(role):
                continue
            matches = self._matches(role, names)
            if len(matches) > 1 and role not in ("gender", "age", "date"):
                written = [names[i].strip() for i in matches]
                if len(set(written)) < len(written):
                    written = [f"{names[i].strip()}#{i + 1}" for i in matches]
                raise UserError(
                    f"{source.name} has {len(matches)} columns that could hold the {role}: "
                    f"{some(written)}. Rename one, or choose with "
                    f"{option_hint(f'{role}_column')}."
                )
            if matches:
                chosen[role] = matches[0]
        is_blogtext = set(map(_key, names)) >= _BLOGTEXT and "author" not in chosen
        if is_blogtext and not self.options.id_column:
            chosen["author"] = chosen.pop("id")
        for role, at in chosen.items():
            is_repeated = names.count(names[at]) > 1
            source.report.columns[role] = names[at].strip() + f"#{at + 1}" * is_repeated
        return chosen

    def require(self, found: Collection[str], names: Sequence[str], source: Source) -> None:
        """Refuse a file that lacks the text, needed labels or a column that the user named."""
        for role in ROLES:
            given = self._given(role)
            needed = given or role == "text" or (role == "label" and self.labels == "required")
            if needed and self._wanted(role) and role not in found:
                missing = f"no column '{given}'" if given else f"no {role} column by a usual name"
                raise UserError(
                    f"{source.name} has {missing}. {describe_columns(names)} Name the {role} "
                    f"column with {option_hint(f'{role}_column')}."
                )

    def keep(self, names: Sequence[str]) -> dict[str, int] | None:
        """The position of each kept column, under a name that no other column has."""
        if self.kept is None:
            return None
        distinct: dict[str, int] = {}
        for at, name in enumerate(names):
            name = name.strip() or f"column {at + 1}"
            distinct[f"{name}#{at + 1}" if name in distinct else name] = at
        if self.kept == "all":
            return distinct
        wanted = {at for name in self.kept for at in find_named(name, list(distinct))}
        return {name: at for name, at in distinct.items() if at in wanted}

    def _wanted(self, role: str) -> bool:
        if role == "date":
            return isinstance(self.options, ScanReadOptions)
        if role == "gender":
            return self.options.gender is not None
        if role == "age":
            return (self.options.min_age, self.options.max_age) != (None, None)
        return role != "label" or self.labels != "ignore"

    def _given(self, role: str) -> str | None:
        return self.text_column if role == "text" else getattr(self.options, f"{role}_column", None)

    def _matches(self, role: str, names: Sequence[str]) -> list[int]:
        if given := self._given(role):
            return find_named(given, names)
        keys = [_key(name) for name in names]
        # A column that the user gave another job is not up for guessing.
        taken = {_key(name) for name in self.named_by_user()}
        for name in self.own_names.get(role, ()):
            if _key(name) not in taken and (matches := find_named(name, names)):
                return matches[:1]
        for group in _USUAL_NAMES[role]:
            usual = set(group.split()) - taken
            if matches := [i for i, key in enumerate(keys) if key in usual]:
                return matches
        return []


def find_named(given: str, names: Sequence[str]) -> list[int]:
    """The columns of this name, or failing that of this name in another spelling."""
    exact = [i for i, name in enumerate(names) if name.strip() == given.strip()]
    # Of two columns of one name, text#3 is the one that stands third in the table.
    if not exact and (numbered := _NUMBERED.fullmatch(given.strip())):
        at = int(numbered[2]) - 1
        if 0 <= at < len(names) and names[at].strip() == numbered[1]:
            return [at]
    return exact or [i for i, name in enumerate(names) if _key(name) == _key(given) != ""]


def cell_named(given: str, fields: dict[str, str]) -> str | None:
    """The cell in the column of this name, if there is such a column."""
    if given in fields:
        return fields[given]
    found = find_named(given, names := list(fields))
    return fields[names[found[0]]] if found else None


def _key(name: str) -> str:
    return plain_name(name) if len(name) <= _LONGEST_HEADING else ""


@lru_cache(maxsize=4096)
def plain_name(name: str) -> str:
    """Return a column's name as it is compared: in lower case, without spaces or marks."""
    return re.sub(r"[\W_]", "", name.casefold())


def _quoted(name: str) -> str:
    """Return a name as it can be typed. Names match whatever their spaces and punctuation."""
    is_plain = looks_like_name(name) or name.split() == [name]
    return name if is_plain else '"' + " ".join(name.replace('"', "").split()) + '"'


def describe_columns(names: Sequence[str]) -> str:
    """A sentence that lists the columns, unless they look like someone's writing."""
    if isinstance(names, Names) and names:
        listing = f"Its columns are: {some(list(map(_quoted, names)), 30)}."
        if names.prose:
            return f"The longest texts are in: {some(list(map(_quoted, names.prose)))}. {listing}"
        return listing
    cells = [name.strip() for name in names if name.strip()]
    short = list(filter(looks_like_name, cells))
    if not cells:
        return "It has no column names."
    if len(short) == len(cells):
        return f"Its columns are: {some(short, 30)}."
    if len(short) > len(cells) / 2 and all(name[0].isalpha() for name in short):
        return f"Its columns are: {some(short, 30)}, and {len(cells) - len(short)} with long names."
    beside = f", beside {some(short, 30)}" if short else ""
    return f"Its first row holds long cells{beside}: if they are data, add a header row."
