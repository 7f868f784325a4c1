"""Which column holds what."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from revenge_ml.corpus.records import Source, some
from revenge_ml.errors import UserError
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
    ],
    "label": ["label", "labels class isvengeful vengeful isrevenge", "target y"],
    "gender": ["gender", "sex"],
    "age": ["age"],
    "date": ["date", "datetime timestamp createdat createdutc", "created published posted time"],
}
ROLES = tuple(_USUAL_NAMES)
# Kaggle's blogtext.csv, in which "id" is the blogger and not the post.
_BLOGTEXT = frozenset({"id", "gender", "age", "topic", "sign", "date", "text"})
_LONGEST_HEADING = 1000


def looks_like_name(value: str) -> bool:
    """Whether a cell is short enough to quote in a message without quoting someone's writing."""
    return len(value) <= 32 and len(value.split()) <= 2 and value.isprintable()


@dataclass(frozen=True)
class ColumnFinder:
    """Finds columns by the names the user gave, or by their usual names in any spelling."""

    options: ReadOptions
    labels: str
    carried: str | None = field(default=None, kw_only=True)
    """Any column, whatever other job it has. Its cells take the place of the date."""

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
                raise UserError(
                    f"{source.name} has {len(matches)} columns that could hold the {role}: "
                    f"{some([names[i] for i in matches])}. Rename one, or choose with "
                    f"{option_hint(f'{role}_column')}."
                )
            if matches:
                chosen[role] = matches[0]
        is_blogtext = set(map(_key, names)) >= _BLOGTEXT and "author" not in chosen
        if is_blogtext and not self.options.id_column:
            chosen["author"] = chosen.pop("id")
        source.report.columns.update({role: names[i].strip() for role, i in chosen.items()})
        return chosen

    def require(self, found: Collection[str], names: Sequence[str], source: Source) -> None:
        """Refuse a file that lacks the text, needed labels or a column that the user named."""
        for role in ROLES:
            if role == "date" and self.carried and role not in found:
                raise UserError(f"{source.name} has no column '{self.carried}'. {_describe(names)}")
            given = self._given(role)
            needed = given or role == "text" or (role == "label" and self.labels == "required")
            if needed and self._wanted(role) and role not in found:
                missing = f"no column '{given}'" if given else f"no {role} column by a usual name"
                raise UserError(
                    f"{source.name} has {missing}. {_describe(names)} Name the {role} column "
                    f"with {option_hint(f'{role}_column')}."
                )

    def _wanted(self, role: str) -> bool:
        if role == "date":
            return bool(self.carried) or isinstance(self.options, ScanReadOptions)
        if role == "gender":
            return self.options.gender is not None
        if role == "age":
            return (self.options.min_age, self.options.max_age) != (None, None)
        return role != "label" or self.labels != "ignore"

    def _given(self, role: str) -> str | None:
        return getattr(self.options, f"{role}_column", None)

    def _matches(self, role: str, names: Sequence[str]) -> list[int]:
        keys = [_key(name) for name in names]
        if given := (role == "date" and self.carried) or self._given(role):
            exact = [i for i, name in enumerate(names) if name.strip() == given.strip()]
            return exact or [i for i, key in enumerate(keys) if key and key == _key(given)]
        # A column that the user gave another job is not up for guessing.
        taken = {_key(name) for other in ROLES if (name := self._given(other))}
        for group in _USUAL_NAMES[role]:
            usual = set(group.split()) - taken
            if matches := [i for i, key in enumerate(keys) if key in usual]:
                return matches
        return []


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold()) if len(name) <= _LONGEST_HEADING else ""


def _describe(names: Sequence[str]) -> str:
    cells = [name.strip() for name in names if name.strip()]
    short = list(filter(looks_like_name, cells))
    if not cells:
        return "It has no column names."
    if len(short) == len(cells):
        return f"Its columns are: {some(short, 30)}."
    beside = f", beside {some(short, 30)}" if short else ""
    return f"Its first row holds long cells{beside}: if they are data, add a header row."
