"""Records to documents: cleaning, merging authors, passages and duplicates."""

from typing import TYPE_CHECKING

from revenge_ml.lazy_imports import on_first_use

if TYPE_CHECKING:
    from .authors.drafts import Draft
    from .casts import speaker_document, speakers
    from .dates import day_or_clock, numeric_day, read_dates
    from .document import (
        CHECKS_OF_READERS,
        Check,
        Document,
        in_any_language,
        recheck_short,
    )
    from .duplicates import check_sides, duplicate_groups, text_marks
    from .in_memory import documents_from, texts_from
    from .inventory import describe, take_inventory
    from .kept import KeptColumns, kept_columns
    from .lengths import cut
    from .questions import QUESTION, id_endings
    from .reading import InputTexts, column_values, read
    from .skipped import (
        count_statuses,
        describe_statuses,
        require_scored,
        warn_unscored,
        write_skipped,
    )
    from .subjects import read_subjects, read_texts, with_turns_joined
    from .text.cleaning import count_words
    from .text.offsets import moved_span, raw_spans
    from .text.own_words import Cleaning, Quotation, RawText
    from .text.passages import even_passages, passage_spans
else:
    __getattr__, __all__ = on_first_use(__name__)
