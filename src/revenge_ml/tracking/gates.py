"""The checks between a run and the alias that people score with."""

import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import yaml

from revenge_ml.errors import UserError
from revenge_ml.tracking.history import RunRecord
from revenge_ml.tracking.models import LOADER

_RELOAD = """
import sys, revenge_ml.tracking, mlflow.pyfunc
try:
    mlflow.pyfunc.load_model(sys.argv[1])
except Exception as error:
    sys.exit(" ".join(str(error).split()))
"""


def check_reload(folder: Path) -> None:
    """Load the model in a new process, as a server would. Loading checks its recorded scores."""
    try:
        flavor = yaml.safe_load((folder / "MLmodel").read_bytes())["flavors"]["python_function"]
        ours = flavor["loader_module"] == LOADER and not flavor.get("code")
    except (OSError, LookupError, TypeError, yaml.YAMLError):
        ours = False
    cause = "Its MLmodel file is damaged, or names foreign code."
    if ours:
        command = [sys.executable, "-P", "-c", _RELOAD, str(folder)]
        result = subprocess.run(command, capture_output=True, text=True)
        if result.returncode == 0:
            return
        cause = (result.stderr.strip().splitlines() or ["The process died."])[-1]
    raise UserError(
        f"Not promoted: the model does not reload in a new process, which --force cannot "
        f"override. {cause}"
    )


def objections(
    run: RunRecord,
    champion: RunRecord | None,
    others: Sequence[RunRecord],
    metric: str,
    floors: Mapping[str, float],
) -> Iterator[str]:
    """Every reason, short of the reload check, not to promote the run."""
    if run.on_sample:
        yield "it was trained on the bundled sample, whose figures mean nothing"
    if run.params.get("dataset.shuffle_labels") == "True":
        yield "it was trained on shuffled labels"
    for name, floor in floors.items():
        if name not in run.metrics:
            raise UserError(
                f"There is no metric '{name}'. Use one of: {', '.join(sorted(run.metrics))}."
            )
        if not run.metrics[name] >= floor:
            yield f"its {name} is {run.metrics[name]:.3f}, under the floor of {floor:g}"
    if champion and champion.id != run.id and not (champion.on_sample and not run.on_sample):
        yield from _against_champion(run, champion, others, metric)


def _against_champion(
    run: RunRecord, champion: RunRecord, others: Sequence[RunRecord], metric: str
) -> Iterator[str]:
    """A champion from other data is represented by a run of its settings on this data."""
    recipe = champion.tags.get("recipe_fingerprint")
    stand_ins = [other for other in others if other.tags.get("recipe_fingerprint") == recipe]
    rival = next((one for one in (champion, *stand_ins) if one.data == run.data), None)
    if rival is None:
        yield (
            f"the champion (run {champion.id[:8]}) was measured on other data, so the two cannot "
            "be compared until you run its settings on this data"
        )
    elif run.metrics[metric] < rival.metrics[metric]:
        yield (
            f"its {metric} is {run.metrics[metric]:.3f}, worse than the champion's "
            f"{rival.metrics[metric]:.3f} on the same data (run {rival.id[:8]})"
        )
