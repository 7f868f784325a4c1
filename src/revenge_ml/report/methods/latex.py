"""Write a methods text as a whole LaTeX document, which makes its own file of references."""

import re
import unicodedata

from revenge_ml.report.methods.outline import Table
from revenge_ml.report.methods.paper import Block, Heading, Paper, Paragraph
from revenge_ml.report.references import bibtex, citation_pattern, cited_in

_ESCAPES = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "`": r"\textasciigrave{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    # At the start of a row, these would be read as options of the line break before it.
    "[": "{[}",
    "*": "{*}",
} | {mark: f"\\{mark}" for mark in "&%$#_{}"}
_LONG_CELL, _WIDE_TABLE = 28, 75


def as_latex(paper: Paper) -> str:
    """Return the text, its references, and the list for the author."""
    body = [rf"\textbf{{{paper.notice}}}"] if paper.notice else []
    body += map(_block, paper.body)
    body += [
        r"\bibliographystyle{plainnat}",
        rf"\bibliography{{{paper.name}}}",
        r"\section*{For the author to add}",
        _sentences(paper.introduction),
        "\n".join(
            [
                r"\begin{itemize}",
                *(rf"\item {_block(request)}" for request in paper.for_author),
                r"\end{itemize}",
            ]
        ),
    ]
    text = "\n\n".join(body)
    preamble = [
        rf"\begin{{filecontents*}}[overwrite]{{{paper.name}.bib}}",
        bibtex(cited_in(paper.text)),
        r"\end{filecontents*}",
        r"\documentclass{article}",
        r"\usepackage[T1]{fontenc}",
        r"\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}",
        r"\usepackage[margin=2.5cm]{geometry}",
        r"\usepackage{array,longtable}",
        r"\usepackage[round]{natbib}",
        *_stand_ins(text),
        r"\setlength{\LTcapwidth}{\textwidth}",
        r"\setlength{\emergencystretch}{3em}",
    ]
    return "\n".join([*preamble, r"\begin{document}", "", text, "", r"\end{document}", ""])


def _stand_ins(text: str) -> list[str]:
    """pdfLaTeX stops at a character that it does not know, so each of those prints its code."""
    lines = [
        rf"\ifcsname u8:\detokenize{{{mark}}}\endcsname\else"
        rf"\DeclareUnicodeCharacter{{{ord(mark):04X}}}{{[U+{ord(mark):04X}]}}\fi"
        for mark in sorted(set(text))
        if not mark.isascii()
    ]
    return [r"\ifdefined\DeclareUnicodeCharacter", *lines, r"\fi"] if lines else []


def _block(block: Block) -> str:
    if isinstance(block, Heading):
        return rf"\{'sub' * (block.level - 1)}section*{{{block.title}}}"
    if isinstance(block, Paragraph):
        return (rf"\textbf{{{block.lead}}} " if block.lead else "") + _sentences(block.text)
    return latex_table(block)


def latex_table(table: Table) -> str:
    """Return the table. Columns of long cells share the width that the others leave."""
    lines = (table.header, *table.rows)
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    wrapped = [at for at, width in enumerate(widths) if width > _LONG_CELL]
    columns = ["l", *"r" * (len(widths) - 1)]
    if not wrapped and sum(widths) > _WIDE_TABLE:
        wrapped = [0]
    fixed = sum(width + 2 for at, width in enumerate(widths) if at not in wrapped)
    for at in wrapped:
        share = max(0.15, 0.9 - fixed / 100) / len(wrapped)
        columns[at] = rf">{{\raggedright\arraybackslash}}p{{{share:.2f}\linewidth}}"
    header, *rows = (" & ".join(map(_escaped, line)) + r" \\" for line in lines)
    return "\n".join(
        [
            rf"\begin{{longtable}}{{{''.join(columns)}}}",
            rf"\caption{{{_escaped(table.caption)}}} \\",
            *(r"\hline", header, r"\hline", r"\endfirsthead"),
            *(r"\hline", header, r"\hline", r"\endhead"),
            *(r"\hline", r"\endfoot"),
            *rows,
            r"\end{longtable}",
        ]
    )


def _sentences(text: str) -> str:
    # Splitting gives the text before each citation, its key, and its colon if it has one.
    first, *rest = citation_pattern().split(text)
    written = [_escaped(first)]
    for key, in_sentence, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        written += [rf"\cite{'t' if in_sentence else 'p'}{{{key}}}", _escaped(after)]
    return "".join(written)


def _escaped(text: str) -> str:
    r"""Return text that LaTeX prints as it stands.

    >>> print(_escaped('"R&D" at 5% --by'))
    ``R\&D'' at 5\% -{}-by
    """
    plain = unicodedata.normalize("NFC", re.sub(r"\s+", " ", text))
    escaped = "".join(_ESCAPES.get(mark, mark) for mark in plain if mark.isprintable())
    quoted = re.sub(r'(?<![^\s(])"', "``", escaped).replace('"', "''")
    return re.sub(r"-(?=-)", "-{}", quoted)
