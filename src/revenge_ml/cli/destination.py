"""Check where ``score`` and ``themes`` will work and write, before they start."""

from pathlib import Path

from revenge_ml.errors import UserError
from revenge_ml.output import check_destination


def check_output(output: Path, source: Path, ray: str | None, workers: int | None) -> None:
    if not ray:
        check_destination(output, source)
        return
    from revenge_ml.cluster.connection import LOCAL, check_address
    from revenge_ml.cluster.parts import check_folder

    if workers and ray != LOCAL:
        raise UserError("A cluster has its own number of workers. Leave out --workers.")
    check_folder(output, source)
    check_address(ray)
