"""Get the pretrained files ahead of time."""

import shutil
from pathlib import Path

from revenge_ml.errors import UserError
from revenge_ml.output import whole_file
from revenge_ml.vectors import ENCODER, JUDGE, Pretrained, model_files, scan_encoder


def fetch_models(
    encoder: str | None, judge_model: str | None, with_judge: bool, folder: Path | None
) -> dict[Pretrained, Path]:
    """Where each model now is. With ``folder``, each is copied there."""
    scan_encoder(encoder)  # so that a wrong name shows here, and not on the closed machine
    wanted = {ENCODER: encoder} | ({JUDGE: judge_model} if with_judge else {})
    found = {kind: model_files(kind, name) for kind, name in wanted.items()}
    return {
        kind: _copy(kind, source, folder / kind.role) if folder else source
        for kind, source in found.items()
    }


def _copy(kind: Pretrained, source: Path, target: Path) -> Path:
    files, there = (
        {
            file.relative_to(folder)
            for pattern in kind.files_of_others
            for file in folder.glob(pattern)
        }
        for folder in (source, target)
    )
    if there - files:
        raise UserError(f"{target} holds files of another model. Name a new folder.")
    for file in files:
        with (source / file).open("rb") as old, whole_file(target / file, "wb") as new:
            shutil.copyfileobj(old, new)
    return target
