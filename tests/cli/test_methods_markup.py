"""Whatever a user names or defines must come out of Markdown and LaTeX as it went in."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from revenge_ml import report
from revenge_ml.report.methods import checklist
from revenge_ml.report.methods.outline import Part, Section, Table
from revenge_ml.report.references import citation_pattern

ODD = r"*a* _b_ c_d | <b>e</b> &amp; [f](g) `h` $i$ 5% #j {k} \l ~m~ ^n [@nobody] --o é"


@pytest.fixture
def paper():
    part = Part(title="Scan")
    part.say(Section.CORPUS, f"Said {ODD}\n\n# and 怒 [@cohen].")
    rows = ((ODD, "1"), ("[first]", "2"), ("*second", "3"))
    part.show(Section.RESULTS, Table(caption=ODD, header=("Group", "Texts"), rows=rows))
    return report.assemble([part])


def test_markdown_shows_every_sign_as_it_was_typed(paper):
    tokens = (
        MarkdownIt("commonmark").enable(["table", "strikethrough"]).parse(report.as_markdown(paper))
    )
    shown = [
        "".join(child.content for child in token.children if child.type == "text")
        for token in tokens
        if token.type == "inline"
    ]
    assert f"Said {ODD} # and 怒 (Cohen, 1960)." in shown
    assert shown[shown.index(ODD) + 1] == "1"


def test_markdown_ends_with_its_table_and_references_for_latex(paper):
    *_, table, references = MarkdownIt().parse(report.as_markdown(paper))
    assert [table.info, references.info] == ["latex", "bibtex"]
    assert r"{*}second & 3" in table.content
    assert "@article{cohen," in references.content


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not on PATH")
@pytest.mark.slow
def test_latex_compiles_with_every_citation_defined(paper, tmp_path):
    (tmp_path / "a.tex").write_text(report.as_latex(paper), encoding="utf-8")
    latex = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "a"]
    for command in (latex, ["bibtex", "a"], latex, latex):
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
        assert done.returncode == 0, done.stdout
    assert "undefined" not in done.stdout


def test_latex_escapes_every_sign(paper):
    expected = (
        r"{*}a{*} \_b\_ c\_d | \textless{}b\textgreater{}e\textless{}/b\textgreater{} \&amp; "
        r"{[}f](g) \textasciigrave{}h\textasciigrave{} \$i\$ 5\% \#j \{k\} \textbackslash{}l "
        r"\textasciitilde{}m\textasciitilde{} \textasciicircum{}n {[}@nobody] -{}-o é"
    )
    assert rf"Said {expected} \# and 怒 \citep{{cohen}}." in report.as_latex(paper)


def test_every_work_that_a_sentence_cites_has_an_entry():
    folder = Path(checklist.__file__).parent
    source = "".join(path.read_text(encoding="utf-8") for path in folder.glob("*.py"))
    cited = set(re.findall(r"\[@[\w-]+:?\]", source)) - {"[@key]"}
    assert len(cited) > 10
    assert [key for key in cited if not citation_pattern().fullmatch(key)] == []


def test_each_of_the_32_items_is_answered_by_a_section_or_asked_of_the_author():
    letters = dict(enumerate(["abc", "abcde", "abcdefg", "abc", "abcdef", "abc", "abc", "ab"], 1))
    items = {f"{module}{letter}" for module in letters for letter in letters[module]}
    standing = " ".join(numbers for numbers, _ in checklist.standing_requests(list(Section)))
    named = set(re.findall(r"\b\d[a-z]\b", f"{checklist.introduction(list(Section))} {standing}"))
    assert len(items) == 32
    assert named == items - {"5b", "6c", "7c"}  # asked only of a detector, or of a statistical test
