"""Measure themes of revenge in text. These names are the whole public API."""

from typing import TYPE_CHECKING

from revenge_ml.lazy_imports import on_first_use
from revenge_ml.telemetry import switch_off_telemetry

if TYPE_CHECKING:
    from .api.scanning import scan
    from .errors import UserError
    from .workflows.stored_model import load_model
    from .workflows.theme_scorer import ThemeScorer, score_themes
else:
    __getattr__, __all__ = on_first_use(__name__)

# Every route passes here first: the command, Python, workers, Ray's tasks and a served model.
switch_off_telemetry()
