import doctest
import re
from pathlib import Path

from revenge_ml.tracking import registry

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]


def test_the_python_examples_run(cli, run, monkeypatch):
    monkeypatch.setattr(registry, "check_reload", lambda folder: None)
    cli("promote", run()["run_id"], "--force")
    failed, tried = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False)
    assert (failed, tried > 10) == (0, True)


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text())
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_every_link_leads_to_a_file_and_a_heading():
    for page in PAGES:
        prose = re.sub(r"`[^`\n]*`", "", page.read_text())
        for name, anchor in re.findall(r"\]\((?!http)([\w./-]*)#?([\w-]*)\)", prose):
            target = page.parent / name if name else page
            assert target.exists(), (page.name, name)
            assert not anchor or anchor in anchors(target), (page.name, anchor)


def test_every_caution_code_is_explained():
    source = (ROOT / "src" / "revenge_ml" / "evaluation" / "cautions.py").read_text()
    documented = re.findall(r"(?m)^\| `([\w-]+)`", (ROOT / "docs" / "cautions.md").read_text())
    assert sorted(re.findall(r'Caution\(\s*"([\w-]+)"', source)) == sorted(documented)
