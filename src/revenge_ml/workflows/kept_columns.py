"""An output that carries columns of the input, so that it joins back to the user's table."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from revenge_ml.corpus import QUESTION, Document, InputTexts, KeptColumns, kept_columns
from revenge_ml.errors import UserError
from revenge_ml.row_files import Meanings, Rows, write_by_suffix

log = logging.getLogger(__name__)


class Destination(NamedTuple):
    """The path of an output table, and the input's columns that it keeps."""

    path: Path
    kept: KeptColumns | None = None

    @classmethod
    def keeping(
        cls, path: Path, keep: str, reading: InputTexts | Sequence[Document]
    ) -> "Destination":
        """``keep`` is the flag as typed. A name that the input lacks is refused here."""
        if not (names := [name.strip() for name in keep.split(",") if name.strip()]):
            return cls(path)
        if not isinstance(reading, InputTexts):
            raise UserError("A screenplay has no columns. Leave out --keep.")
        kept = kept_columns(reading.path, reading.options, "all" if names == ["all"] else names)
        return cls(path, kept)

    def write(self, header: Sequence[str], rows: Rows, meanings: Meanings | None = None) -> None:
        """Each row starts with a document's id. They are in input order, but may leave some out."""
        if self.kept:
            names = _new_columns(self.kept, header)
            header, rows = [*header, *names.values()], _joined(rows, self.kept, list(names))
            meanings = meanings and meanings.adding(_meanings(self.kept, names))
        write_by_suffix(self.path, header, rows, meanings)

    def write_beside_parts(self) -> None:
        """Readers of a folder of Parquet parts pass over a name that starts with an underscore."""
        if self.kept:
            beside = self._replace(path=self.path / "_kept.parquet")
            beside.write(["id"], ([id] for id, _ in self.kept))
            log.info("The kept columns are in %s. Join them by id.", beside.path)


def _new_columns(kept: KeptColumns, header: Sequence[str]) -> dict[int, str]:
    """By position. SPSS and Excel do not tell "Score" from "score", so neither does this."""
    names, taken = {}, {name.lower() for name in header}
    for at, name in enumerate(kept.names):
        if name in header and _is_there(kept, at):
            continue
        while name.lower() in taken:
            name = f"input_{name}"
        if name != kept.names[at]:
            log.info("The input's column '%s' is kept as '%s'.", kept.names[at], name)
        names[at] = name
        taken.add(name.lower())
    return names


def _meanings(kept: KeptColumns, names: dict[int, str]) -> dict[str, str]:
    merged = ' "mixed" means that the rows of one author differ.' * kept.options.merge_authors
    return {
        name: f'Your own column "{kept.names[at]}", copied from the input.{merged}'
        for at, name in names.items()
        if not (kept.options.questions and name == QUESTION)
    }


def _is_there(kept: KeptColumns, at: int) -> bool:
    """Whether the output's own column of this name is the input's."""
    if (name := kept.names[at]) == "id":
        return all(id == cells[at] for id, cells in kept)
    return name in ("author", "date") and getattr(kept.options, f"{name}_column", name) in (
        None,
        name,
    )


def _joined(rows: Rows, kept: KeptColumns, places: list[int]) -> Iterator[Iterable[object]]:
    inputs = iter(kept)
    for id, *rest in rows:
        if (cells := next((cells for own, cells in inputs if own == id), None)) is None:
            raise UserError(f"{kept.path} changed while it was being read. Run the command again.")
        yield [id, *rest, *(cells[at] for at in places)]
