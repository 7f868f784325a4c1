"""The old homes of the classes that a pickled ``ThemeScorer`` may name. Never remove them."""

import sys
from importlib import import_module

sys.modules[f"{__name__}.scorer"] = import_module("revenge_ml.workflows.theme_scorer")
sys.modules[f"{__name__}.lexicon"] = import_module("revenge_ml.lexicons.lexicon")
