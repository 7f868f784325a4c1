"""Scores with no labels: constructs, the readers, the judge, and the scanner that runs them."""

from typing import TYPE_CHECKING

from revenge_ml.lazy_imports import on_first_use

if TYPE_CHECKING:
    from .constructs import (
        CODEBOOK_SUFFIXES,
        CONSTRUCT_SUFFIXES,
        SHIPPED,
        Construct,
        choose_constructs,
        everyday_passages,
        holds_only_constructs,
        is_shipped,
        read_constructs,
    )
    from .cues import CueFinder, Match, cue_words, match_spans, words_and_denials
    from .judge import judge_is_installed, load_judge, require_judge
    from .judging import (
        ENTAILMENT,
        Judging,
        choose_judge,
        judging_for,
        local_judge,
        require_examples,
        with_judge_admitted,
    )
    from .overlap import construct_overlaps
    from .phrases import Mark
    from .reader import MIDDLE, SLOPE, Reader, nested, to_scores
    from .readers import (
        NEWEST,
        encoder_for,
        is_multilingual,
        load_taught_encoder,
        reader_name,
        refuse_english_judge,
    )
    from .rereading import Rereading
    from .rows import OPTIONAL_COLUMNS, passage_columns, passage_rows, text_columns, text_row
    from .scanner import Scanned, Scanner, make_scanner
    from .served.admission import admit
    from .served.rating import Rating, with_bounds
    from .served.records import JUDGE_COLUMN, judge_cells, judge_of, judge_recipe
    from .statement_reader import STATEMENTS, StatementReader
    from .taught.encoder import TaughtEncoder
    from .taught.reader import TaughtReader
else:
    __getattr__, __all__ = on_first_use(__name__)
