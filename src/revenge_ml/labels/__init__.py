"""Labels from a second file or from verdicts, and the labelled documents of a run."""

from typing import TYPE_CHECKING

from revenge_ml.lazy_imports import on_first_use

if TYPE_CHECKING:
    from .agreement import agreement_in_words
    from .coding_record import CodingRecord
    from .datasets import (
        MissingCorpusError,
        controls_source,
        layout_of_real_data,
        load_dataset,
        require_both_classes,
        sources,
    )
    from .label_files import Joined, id_key, join_labels, table_labels
    from .verdicts import (
        LABELS,
        Chosen,
        Draw,
        Question,
        Verdict,
        Verdicts,
        holds_verdicts,
        is_verdict_file,
        outcome_of,
        parse_verdicts,
        read_verdicts,
        text_fingerprint,
    )
else:
    __getattr__, __all__ = on_first_use(__name__)
