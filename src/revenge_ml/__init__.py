"""Measure themes of revenge in text.

The names in ``__all__`` are the whole public API. Every submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from revenge_ml.errors import UserError

if TYPE_CHECKING:
    from revenge_ml.model import load_model
    from revenge_ml.themes.scorer import ThemeScorer, score_themes

__all__ = ["ThemeScorer", "UserError", "load_model", "score_themes"]

_HOMES = {"ThemeScorer": "themes.scorer", "score_themes": "themes.scorer", "load_model": "model"}


def __getattr__(name: str) -> Any:
    # Imported on first use, so that --help does not wait for scikit-learn or MLflow.
    if name not in _HOMES:
        raise AttributeError(f"revenge_ml has no {name!r}; it has {', '.join(__all__)}")
    return getattr(import_module(f"revenge_ml.{_HOMES[name]}"), name)
