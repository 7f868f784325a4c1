"""Describe a study for a paper, from the runs, folders and tables that its steps left."""

import json
from collections.abc import Sequence
from pathlib import Path

from revenge_ml import report, tracking, workflows
from revenge_ml.errors import UserError, no_such_path

_RESULT = "result.json"


def describe_study(sources: Sequence[str], latex: bool) -> str:
    """Return one methods text, in Markdown or LaTeX, for all the steps that ``sources`` name.

    Each is a table of ``scan``, a job's output folder, a run's id, a model's URI, or ``last``.
    Only runs need the store.
    """
    parts: list[report.Part] = []
    run_ids: list[str] = []
    for source in sources:
        path = Path(source).expanduser()
        if source.startswith(("models:/", "runs:/")) or (path / "MLmodel").is_file():
            run_ids.append(_run_of_model(source))
        elif source == "last" or not (path.exists() or path.suffix or path.parent.name):
            run_ids.append(source)
        elif (path / report.METHODS_PART).is_file() or (path / _RESULT).is_file():
            if (path / report.METHODS_PART).is_file():
                parts.append(stored_part(path / report.METHODS_PART))
            if (path / _RESULT).is_file():
                run_ids.append(_run_of_folder(path))
        elif path.exists():
            parts += report.parts_of_scan(*workflows.read_scan(path))
        else:
            raise no_such_path(path)
    parts.sort(key=lambda part: bool(part.run_id))  # a scan comes before an estimate
    if run_ids:
        _require_store()
        parts += workflows.parts_of_runs(run_ids)
    paper = report.assemble(parts)
    return report.as_latex(paper) if latex else report.as_markdown(paper)


def stored_part(path: Path) -> "report.Part":
    """Return what ``prevalence`` wrote for a methods text."""
    try:
        return report.Part.model_validate_json(path.read_bytes())
    except ValueError:
        raise UserError(f"{path} is damaged. Run prevalence again.") from None


def _run_of_model(uri: str) -> str:
    if run_id := tracking.run_of_model(uri):
        return run_id
    raise UserError("That model does not name its run. Give the run's id: revenge-ml compare")


def _run_of_folder(folder: Path) -> str:
    try:
        return str(json.loads((folder / _RESULT).read_bytes())["run_id"])
    except (ValueError, LookupError, TypeError):
        raise UserError(f"{folder / _RESULT} names no run. Give the run's id instead.") from None


def _require_store() -> None:
    try:
        tracking.require_store()
    except UserError as error:
        raise UserError(f"{error} To describe a scan, give the table that it wrote.") from None
