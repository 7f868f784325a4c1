import doctest
import re
from pathlib import Path
from types import SimpleNamespace

import typer

from revenge_ml import scan
from revenge_ml.cli.main import app
from revenge_ml.corpus import documents_from
from revenge_ml.tracking import registry

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
MOST_WORDS, MOST_PAGES = 27_000, 16
FOLDERS_THAT_POINT = (
    "src",
    "conf",
    "constructs",
    "experiments",
    "examples",
    "teaching",
    "benchmarks",
)


def test_the_python_examples_run(cli, run, monkeypatch):
    monkeypatch.setattr(registry, "check_reload", lambda folder: None)
    cli("promote", run()["run_id"], "--force")
    failed, tried = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False)
    assert failed == 0
    assert tried > 10


def test_the_manuals_construct_and_feature_set_work_as_written(tmp_path):
    (example,) = re.findall(r"(?s)```yaml\n(.*?)```", (ROOT / "docs" / "scan.md").read_text())
    (tmp_path / "gratitude.yaml").write_text(example)
    texts = ["Thank you all, you saved me.", "The bus is late."]
    scores = scan(texts, constructs=[tmp_path / "gratitude.yaml"]).gratitude
    assert scores[0] > 3 * scores[1]
    code = re.findall(r"(?s)```python\n(.*?)```", (ROOT / "docs" / "development.md").read_text())
    exec("\n".join(code), defined := {})
    batch = SimpleNamespace(documents=documents_from(["Why? Why not now?"], 1))
    assert defined["FEATURE_SETS"][0].build(None, None).encode(batch).tolist() == [[0.5]]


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


def test_every_pointer_into_the_manual_leads_to_a_page_and_a_heading():
    pointers = {
        (file.name, name, anchor)
        for folder in FOLDERS_THAT_POINT
        for file in (ROOT / folder).rglob("*")
        if file.suffix in {".py", ".yaml", ".md", ".html", ".js", ".ipynb"}
        for name, anchor in re.findall(r"(docs/[\w-]+\.md)#?([\w-]*)", file.read_text("utf-8"))
    }
    assert len(pointers) > 15
    for file, name, anchor in pointers:
        assert (ROOT / name).exists(), (file, name)
        assert not anchor or anchor in anchors(ROOT / name), (file, anchor)


def test_the_manual_stays_short():
    assert sum(len(page.read_text("utf-8").split()) for page in PAGES) <= MOST_WORDS
    assert len(list((ROOT / "docs").rglob("*.md"))) <= MOST_PAGES


def test_the_readme_leads_to_every_page_and_every_image_is_shown():
    readme = (ROOT / "README.md").read_text("utf-8")
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    for page in (ROOT / "docs").glob("*.md"):
        assert f"(docs/{page.name}" in readme
    for image in (ROOT / "docs" / "images").iterdir():
        assert f"images/{image.name})" in manual


def test_the_index_has_every_command():
    readme = (ROOT / "README.md").read_text("utf-8")
    index = readme.split("\n## Index of commands")[1].split("\n## ")[0]
    assert set(re.findall(r"\[`(\w+)`\]", index)) == set(typer.main.get_command(app).commands)


def test_every_command_line_in_the_manual_has_only_flags_of_its_command():
    commands = typer.main.get_command(app).commands
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    lines = re.findall(r"(?m)(?:^ *|`)revenge-ml ([a-z]+) ([^`#\n]*)", manual)
    lines = [(name, rest) for name, rest in lines if name in commands and name != "run"]
    assert len(lines) > 30
    for name, rest in lines:
        command = commands[name].commands[rest.split()[0]] if name == "lexicon" else commands[name]
        flags = {flag for param in command.params for flag in (*param.opts, *param.secondary_opts)}
        assert set(re.findall(r"--[a-z-]+", rest)) <= flags, (name, rest)


def test_every_caution_code_is_explained():
    package = ROOT / "src" / "revenge_ml"
    source = "".join(
        (package / name).read_text() for name in ("evaluation/cautions.py", "model/trained_on.py")
    )
    section = (ROOT / "docs" / "runs.md").read_text().split("\n## Cautions")[1].split("\n## ")[0]
    documented = re.findall(r"(?m)^\| `([\w-]+)`", section)
    assert set(re.findall(r'(?:Caution\(\s*|yield )"([\w-]+)"', source)) == set(documented)
