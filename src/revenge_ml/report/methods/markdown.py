"""Write a methods text as Markdown."""

import re

from revenge_ml.report.methods.latex import latex_table
from revenge_ml.report.methods.outline import Table
from revenge_ml.report.methods.paper import Heading, Paper, Paragraph
from revenge_ml.report.references import bibtex, cited_in, references_of, with_citations

# An underscore inside a word, and brackets that make no link, are plain text already.
_MARKUP = re.compile(r"[\\`*<|~$^]|(?<![^\W_])_|_(?![^\W_])|&(?=#?\w+;)|\](?=[(\[:])")


def as_markdown(paper: Paper) -> str:
    """Return the text, its references, the list for the author, and pieces for LaTeX."""
    written, tables = [f"**{paper.notice}**"] if paper.notice else [], 0
    for block in paper.body:
        if isinstance(block, Heading):
            written.append(f"{'#' * (block.level + 1)} {block.title}")
        elif isinstance(block, Table):
            tables += 1
            written += [f"**Table {tables}.** {_escaped(block.caption)}", _table(block)]
        else:
            written.append(_paragraph(block))
    written += ["## References", *map(_escaped, references_of(paper.text))]
    written += ["## For the author to add", _escaped(paper.introduction)]
    written.append("\n".join(f"- {_paragraph(request)}" for request in paper.for_author))
    return "\n\n".join([*written, *_for_latex(paper)]) + "\n"


def _for_latex(paper: Paper) -> list[str]:
    """Return the tables and the references once more, to paste into a manuscript of one's own."""
    tables = [latex_table(block) for block in paper.body if isinstance(block, Table)]
    blocks = {"latex": "\n\n".join(tables), "bibtex": bibtex(cited_in(paper.text))}
    return [
        "## For LaTeX",
        "The tables need the packages array and longtable.",
        *(f"```{language}\n{code}\n```" for language, code in blocks.items() if code),
    ]


def _paragraph(paragraph: Paragraph) -> str:
    lead = f"**{paragraph.lead}** " if paragraph.lead else ""
    return lead + _escaped(paragraph.text)


def _table(table: Table) -> str:
    header, *rows = (list(map(_escaped, row)) for row in (table.header, *table.rows))
    return markdown_table(header, rows)


def markdown_table(header: list[str], rows: list[list[str]]) -> str:
    """Return a table of these cells, which are Markdown already."""
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))


def _escaped(text: str) -> str:
    r"""Return the text on one line, with its citations, and with nothing that reads as markup.

    >>> print(_escaped("*all* of a_b | <i>"))
    \*all\* of a_b \| \<i>
    """
    return _MARKUP.sub(r"\\\g<0>", with_citations(" ".join(text.split())))
