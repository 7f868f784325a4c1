"""Results to plots and pages."""

from typing import TYPE_CHECKING

from revenge_ml.lazy_imports import on_first_use

if TYPE_CHECKING:
    from .captions import Caption, evaluation_caption, stats_caption
    from .card import TITLES, figures_by_value, model_card, with_interval
    from .columns import meanings_of, scan_meanings, score_meanings
    from .effect_sizes import effect_size_plot
    from .explanation_page import explanation_html
    from .file_names import MEASURED_FILES, METHODS_PART, PREVALENCE_FILES, RUN_FILES
    from .markup import find_markup, without_markup
    from .methods.facts import RunFacts
    from .methods.latex import as_latex
    from .methods.markdown import as_markdown
    from .methods.of_run import parts_of_evaluation, parts_of_run
    from .methods.of_scan import parts_of_scan
    from .methods.outline import Part
    from .methods.paper import assemble
    from .pages import render
    from .plots import save
    from .prevalence.files import write_prevalence
    from .prevalence.plot import prevalence_figure
    from .prevalence.sentences import UNCORRECTED, prevalence_notes
    from .prevalence.study import PrevalenceStudy, Shown, shown_tables
    from .profile_plot import MOST_SUBJECTS, percentile_plot
    from .reproduction import Line, Outcome, write_report
    from .run_files import write_measured, write_result, write_run_files
    from .scan_page import scan_html, theme_title
    from .shown_text import quotations_by_place
else:
    __getattr__, __all__ = on_first_use(__name__)
