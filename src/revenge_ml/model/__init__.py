"""What scores a text: the detector, its stored form, and its explanation."""

from typing import TYPE_CHECKING

from revenge_ml.lazy_imports import on_first_use

if TYPE_CHECKING:
    from .classifiers.calibration import Calibration
    from .classifiers.few_terms import FewTerms
    from .classifiers.fitting import DEFAULTS, TUNED, Range, fit_classifier
    from .classifiers.margins import linear_weights
    from .classifiers.rule import Rule, Scaler, dense, scaled
    from .classifiers.thresholds import best_threshold
    from .detector import Detector
    from .explanation.function_words import only_function_words
    from .explanation.parts import Explanation, Part, explain_highest
    from .explanation.passage_effects import driving_passages
    from .explanation.summary import title_of, what_mattered
    from .flagging import Row, choose_threshold, flag, highest
    from .scored import Scored, score_columns
    from .scorer import ExplainedPage, PackedScorer, Scorer, Training
    from .scoring import score_all
    from .storage.files import MODEL_FORMAT, detector_from_files, load_detector, save_detector
    from .text_queue import TextQueue
    from .trained_on import TrainedOn, UnitAndLengthCheck
else:
    __getattr__, __all__ = on_first_use(__name__)
