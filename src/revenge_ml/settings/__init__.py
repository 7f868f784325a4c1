"""The typed form of ``conf/`` and of the reading flags."""

from typing import TYPE_CHECKING

from revenge_ml.lazy_imports import on_first_use

if TYPE_CHECKING:
    from .reading import Quotes, ReadOptions, ScanReadOptions, option_hint
    from .run import (
        PATHS,
        CvSettings,
        DatasetSettings,
        EvaluateOptions,
        FeatureSettings,
        Flags,
        ModelSettings,
        ResampleSettings,
        ReviewOptions,
        ScanOptions,
        ScoreOptions,
        Settings,
        ThemeOptions,
        VectorSettings,
        worker_count,
    )
else:
    __getattr__, __all__ = on_first_use(__name__)
