"""Read word lists."""

import csv
from pathlib import Path

from revenge_ml.errors import UserError
from revenge_ml.locations import shipped
from revenge_ml.themes.lexicon import Lexicon


def load_lexicons(path: Path | None = None) -> list[Lexicon]:
    """The lists in a file or folder, by name; without a path, the eleven that ship."""
    path = path or shipped("lexicons")
    files = sorted(path.glob("*.tsv")) if path.is_dir() else [path]
    if not files or not files[0].is_file():
        raise UserError(f"There are no word lists at {path}. Name a .tsv file or a folder of them.")
    return [_read(file) for file in files]


def _read(path: Path) -> Lexicon:
    lines = path.read_text(encoding="utf-8-sig").splitlines()
    rows = csv.DictReader((line for line in lines if not line.startswith("#")), delimiter="\t")
    if "word" not in (rows.fieldnames or ()):
        raise UserError(f"{path} has no 'word' column. Start it with a line that says: word")
    return Lexicon(path.stem, tuple(dict.fromkeys(row["word"].strip() for row in rows)))
