"""Get the pretrained files ahead of time."""

import shutil
from pathlib import Path

from revenge_ml.output import whole_file
from revenge_ml.vectors import ENCODER, JUDGE, model_files


def fetch_models(
    encoder: str | None, judge_model: str | None, with_judge: bool, folder: Path | None
) -> dict[str, Path]:
    """Where each model now is, by the flag that names it. With ``folder``, each is copied there."""
    found = {}
    for kind, name in [(ENCODER, encoder), *[(JUDGE, judge_model)] * with_judge]:
        found[kind.flag] = source = model_files(kind, name)
        if folder:
            found[kind.flag] = target = folder / kind.role
            files = kind.files if (name or kind.name) == kind.name else kind.files_of_others
            for file in {file for pattern in files for file in source.glob(pattern)}:
                with (
                    file.open("rb") as old,
                    whole_file(target / file.relative_to(source), "wb") as new,
                ):
                    shutil.copyfileobj(old, new)
    return found
