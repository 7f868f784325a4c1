"""How common a theme is: random samples of texts to label, and the shares that they give."""

from typing import TYPE_CHECKING

from revenge_ml.lazy_imports import on_first_use

if TYPE_CHECKING:
    from .coding import Coding
    from .from_table import coding_of_table, looks_picked
    from .from_verdicts import coding_of_verdicts
    from .offered import draws_from, offer_behind
    from .periods import UNDATED, Periods, periods_of
    from .planning import Plan, plan_labels
    from .population import MISSING, Population, is_blank, read_population
    from .remaining import estimate_remaining, remaining_in_words
    from .sampling import drawing_order, sample_of
    from .scores import Scores, has_learned_from, scores_of
    from .tables import EVERYTHING, Findings, estimate_all
else:
    __getattr__, __all__ = on_first_use(__name__)
