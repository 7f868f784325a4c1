"""Write the files of ``prevalence``. None of them holds a text."""

from base64 import b64encode
from pathlib import Path

from revenge_ml.output import whole_file, write_table, write_text
from revenge_ml.report.file_names import METHODS_PART
from revenge_ml.report.methods.latex import as_latex
from revenge_ml.report.methods.markdown import as_markdown
from revenge_ml.report.methods.of_prevalence import part_of_prevalence
from revenge_ml.report.methods.outline import Section
from revenge_ml.report.methods.paper import assemble
from revenge_ml.report.pages import render
from revenge_ml.report.prevalence.plot import plot_files
from revenge_ml.report.prevalence.sentences import UNCORRECTED, prevalence_notes
from revenge_ml.report.prevalence.study import PrevalenceStudy, shown_tables
from revenge_ml.report.references import references_of, with_citations

_ON_THE_PAGE = (Section.CORPUS, Section.SCORING, Section.CODING, Section.ESTIMATION)


def write_prevalence(study: PrevalenceStudy, folder: Path, run_id: str) -> list[Path]:
    """Return the files written. A table with no rows is written too, so that no old one stays."""
    findings, plots, part = study.findings, plot_files(study), part_of_prevalence(study, run_id)
    for suffix, content in plots.items():
        with whole_file(folder / f"prevalence.{suffix}", "wb") as file:
            file.write(content)
    paper = assemble([part])
    method = [
        text for section, text in part.content if isinstance(text, str) and section in _ON_THE_PAGE
    ]
    page = render(
        "prevalence.html",
        study=study,
        uncorrected=UNCORRECTED,
        plot=b64encode(plots["svg"]).decode(),
        tables=shown_tables(study, with_periods=True),
        notes=prevalence_notes(study),
        method=list(map(with_citations, method)),
        references=references_of(" ".join(method)),
        run_id=run_id,
    )
    return [
        write_table(folder / "prevalence.csv", findings.shares),
        write_table(folder / "differences.csv", findings.differences),
        write_table(folder / "trend.csv", findings.trends),
        *(folder / f"prevalence.{suffix}" for suffix in plots),
        write_text(folder / "prevalence.html", page),
        write_text(folder / "methods.md", as_markdown(paper)),
        write_text(folder / "methods.tex", as_latex(paper)),
        write_text(folder / METHODS_PART, part.model_dump_json(indent=2) + "\n"),
    ]
