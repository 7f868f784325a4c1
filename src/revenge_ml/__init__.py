"""Measure themes of revenge in text. These names are the whole public API.

read          a file, a folder or an archive as a DataFrame
scan          scores with no labels
prevalence    how common a theme is, by group and over time
train         a model of your own, logged to MLflow
load_model    a model that was trained earlier
evaluate      how well a model, or scan, finds your labels
explain       why texts scored as they did
score_themes  the paper's scores; ThemeScorer is their scikit-learn transformer
UserError     a mistake that you can mend; its message says how
"""

from typing import TYPE_CHECKING

from revenge_ml.lazy_imports import on_first_use
from revenge_ml.telemetry import switch_off_telemetry

if TYPE_CHECKING:
    from .api.evaluation import evaluate
    from .api.explanation import explain
    from .api.models import load_model
    from .api.reading import read
    from .api.scanning import scan
    from .api.shares import prevalence
    from .api.training import train
    from .errors import UserError
    from .workflows.theme_scorer import ThemeScorer, score_themes

    __version__: str
else:
    _public, __all__ = on_first_use(__name__)

    def __getattr__(name: str) -> object:
        if name != "__version__":
            return _public(name)
        from importlib.metadata import version

        return version("revenge-ml")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]


# Every route passes here first: the command, Python, workers, Ray's tasks and a served model.
switch_off_telemetry()
