"""All texts are model-written."""

import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

from revenge_ml import scan

COLUMNS = "id,status,words,score,intent,revenge,humiliation,injustice,loneliness,sadism"
OWN = (
    "Priya binned my seedlings to spite me, so I got even with her by hiding her trowel all summer."
)
CALM = (
    "We  sowed the beans &amp; the peas along the fence, "
    "and watered them well before the sun went down for the night."
)
DIARY = "\r\n\r\n".join([*[CALM] * 5, f"{OWN} She never found it, either.", CALM])


@pytest.fixture
def posts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table = pd.DataFrame(
        {
            "id": ["<b>007</b>", "b", "c", "d"],
            "author": ["ann", "ann", "bo", "ann"],
            "created_at": ["2024-01-05", "2024-03-01", "", "2024-02-01"],
            "text": [OWN, DIARY, "", f"<script>alert(1)</script> {CALM}"],
        }
    )
    table.to_csv("posts.csv", index=False)
    return table


def test_each_input_row_gets_a_row_in_order_with_its_author_and_date(cli, posts):
    done = cli("scan", "posts.csv", "-o", "out.csv")
    out = pd.read_csv("out.csv", keep_default_na=False, na_values={"score": ""})
    assert ",".join(out.columns) == f"{COLUMNS},author,date,reader"
    assert (
        out[["id", "author", "date"]].to_numpy().tolist() == posts.iloc[:, :3].to_numpy().tolist()
    )
    pd.testing.assert_series_equal(out.score, scan(posts.text).score)
    assert "1 empty" in done.err
    assert "not a person" in done.out


def test_merged_authors_have_no_date_and_a_bare_input_no_further_columns(cli, posts):
    cli("scan", "posts.csv", "-o", "out.csv", "--merge-authors")
    assert pd.read_csv("out.csv").id.tolist() == ["ann", "bo"]
    assert "date" not in pd.read_csv("out.csv")
    posts[["text"]].to_csv("bare.csv", index=False)
    cli("scan", "bare.csv", "-o", "out.csv")
    assert ",".join(pd.read_csv("out.csv").columns) == f"{COLUMNS},reader"


def test_passages_find_the_buried_story_at_its_place_in_the_users_own_text(cli, posts):
    assert cli("scan", "posts.csv", "-o", "out.csv", "--passages", "passages.csv").code == 0
    diary = pd.read_csv("passages.csv").query("id == 'b'")
    top = diary.loc[diary.score.idxmax()]
    assert DIARY[top.start : top.end] == top.text == f"{OWN} She never found it, either."
    assert [DIARY[a:b] for a, b in zip(diary.start, diary.end, strict=True)].count(CALM) == 6


@pytest.mark.parametrize("reader", ["fast", "statements"])
def test_quick_gives_the_full_score_or_none(cli, posts, reader):
    cli("scan", "posts.csv", "-o", "quick.csv", "--quick", "--reader", reader)
    quick = pd.read_csv("quick.csv")
    assert quick.status.tolist() == ["ok", "ok", "empty", "passed_over"]
    assert quick.score[:2].tolist() == scan(posts.text[:2], reader=reader).score.tolist()
    assert quick.score[2:].isna().all()


@pytest.mark.slow
def test_the_page_ranks_marks_draws_and_runs_nothing_of_a_text(cli, posts, tmp_path, browser):
    flags = ["--html", "page.html", "--reader", "statements"]  # which alone has cues to mark
    assert cli("scan", "posts.csv", "-o", "out.csv", *flags).code == 0
    assert not re.search(r"(src|href)=|url\(", (tmp_path / "page.html").read_text())
    browser.get((tmp_path / "page.html").as_uri())

    def shown(selector):
        return [
            one for one in browser.find_elements("css selector", selector) if one.is_displayed()
        ]

    assert "A score describes a text, not a person" in shown(".notice")[0].text
    assert [one.text for one in shown("summary b")] == ["<b>007</b>", "b", "d"]
    assert "<script>alert(1)</script>" in shown(".text")[2].text
    assert "got even with" in [one.text for one in shown("mark.for0")]
    heights = [float(one.get_attribute("cy")) for one in shown("figure circle")]
    assert heights[0] < heights[2] < heights[1]  # January, March, February
    passage = shown("details:has(.course) .passage")[-2]
    shade = passage.value_of_css_property("background-color")
    shown(".course")[5].click()
    assert passage.value_of_css_property("background-color") != shade
    shown(".card")[5].click()
    assert "lacks the company" in shown("nav")[0].text


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        ([], ["fast-1"]),
        (["--reader", "statements"], ["statements"]),
        (["--constructs", "gardens.yaml"], ["fast-1", "statements"]),
    ],
)
def test_the_page_and_the_summary_name_the_reader(cli, posts, flags, named):
    Path("gardens.yaml").write_text("statements: [I water the beans.]")
    done = cli("scan", "posts.csv", "-o", "out.csv", "--html", "page.html", *flags)
    assert f"The reader was {named[0]}." in done.out
    page = Path("page.html").read_text()
    assert re.findall(r"reader <b>(.*?)</b>", page) == named
    assert ("<b>statements</b> (gardens)" in page) == (len(named) == 2)


def test_the_page_ranks_a_buried_story_between_a_plain_one_and_none(cli, posts):
    assert cli("scan", "posts.csv", "-o", "out.csv", "--html", "page.html").code == 0
    ranked = re.findall(r"</span><b>(.*?)</b>", Path("page.html").read_text())
    assert ranked == ["&lt;b&gt;007&lt;/b&gt;", "b", "d"]


def test_a_screenplays_characters_are_scanned_apart(cli, tmp_path):
    script = tmp_path / "play.fountain"
    script.write_text(f"INT. SHED - DAY\n\nANN\n{OWN}\n\nBO\nThe beans need water.\n")
    assert "--speaker" in cli("scan", script, "-o", tmp_path / "out.csv").err
    cli("scan", script, "-o", tmp_path / "out.csv", "--speaker", "bo", "--speaker", "ann")
    scores = pd.read_csv(tmp_path / "out.csv", index_col="id").score
    assert scores["ANN"] > 0.5 > scores["BO"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--judge", "some"], "a number of texts"),
        (["--html", "out.csv"], "the same file"),
        (["--passages", "posts.csv"], "also the input"),
        (["--ray", "local", "--judge", "5"], "work on one machine"),
        (["--constructs", "spite"], "no construct at 'spite'"),
        (["--encoder", "./nowhere"], "is not a folder"),
        (["--encoder", "."], "not a sentence encoder"),
        (["--date-column", "when"], "no column 'when'"),
    ],
)
def test_a_mistake_gets_one_message_and_no_output(cli, posts, tmp_path, flags, message):
    done = cli("scan", "posts.csv", "-o", "out.csv", *flags)
    assert (done.code, message in done.err) == (1, True), done.err
    assert not (tmp_path / "out.csv").exists()


def test_a_closed_machine_is_told_how_and_then_works_from_a_fetched_folder(
    cli, process, posts, tmp_path
):
    closed = {"HF_HUB_OFFLINE": "1", "HF_HUB_CACHE": str(tmp_path / "empty")}
    refused = process("scan", "posts.csv", "-o", "out.csv", env=closed)
    assert (refused.code, "revenge-ml fetch -o FOLDER" in refused.err) == (1, True)
    assert cli("fetch", "--no-judge", "--no-experiments", "-o", "models").code == 0
    shutil.move("models", "copied")
    assert {folder.name for folder in Path("copied").iterdir()} == {"encoder", "fast-reader"}
    told = closed | {"REVENGE_ML_PRETRAINED": "copied"}
    assert process("scan", "posts.csv", "-o", "out.csv", env=told).code == 0
    assert pd.read_csv("out.csv").score[0] == scan([OWN], reader="fast").score[0]
    assert (
        process(
            "scan", "posts.csv", "-o", "out.csv", "--encoder", "copied/encoder", env=closed
        ).code
        == 0
    )
    assert pd.read_csv("out.csv").score[0] == scan([OWN], reader="statements").score[0]


@pytest.mark.slow
def test_fetch_gets_the_careful_reader_without_the_extra_and_a_closed_machine_judges(
    cli, process, posts, tmp_path, monkeypatch
):
    monkeypatch.setattr("revenge_ml.workflows.fetch.judge_is_installed", lambda: False)
    assert cli("fetch", "--no-experiments", "-o", "models").code == 0
    fetched = {folder.name for folder in Path("models").iterdir()}
    assert fetched == {"encoder", "fast-reader", "careful-reader"}
    closed = {"HF_HUB_OFFLINE": "1", "HF_HUB_CACHE": str(tmp_path / "empty")}
    closed |= {"REVENGE_ML_PRETRAINED": "models"}
    done = process("scan", "posts.csv", "-o", "out.csv", "--judge", 1, env=closed)
    assert done.code == 0, done.err
    assert pd.read_csv("out.csv").judged.tolist() == [1, 0, 0, 0]


def test_lexicon_check_reports_a_construct_that_is_another_under_a_new_name(cli, tmp_path):
    items = {
        "solitude": ["I lack companionship.", "I feel isolated from others.", "I am lonely."],
        "cookery": ["I love to bake bread.", "I try new recipes.", "I roast vegetables."],
    }
    for name, said in items.items():
        (tmp_path / f"{name}.yaml").write_text(f"statements: {said}")
    lines = cli("lexicon", "check", tmp_path).out.splitlines()
    overlapping = [line.split()[:2] for line in lines if "these overlap" in line]
    assert ["loneliness", "solitude"] in overlapping
    assert not any("cookery" in pair for pair in overlapping)


def test_fetch_does_not_mix_two_models_in_one_folder(cli, tmp_path):
    other = Path(__file__).parents[1] / "released" / "models" / "encoder"
    fetch = ["fetch", "--no-judge", "--no-experiments", "-o", tmp_path]
    assert cli(*fetch).code == 0
    assert "another model" in cli(*fetch, "--encoder", other).err


def test_dates_that_could_be_read_two_ways_are_not_drawn(cli, posts):
    for settling, drawn in (("03/04/2024", False), ("13/04/2024", True)):
        posts.assign(created_at=["01/02/2024", "02/03/2024", "", settling]).to_csv("posts.csv")
        cli("scan", "posts.csv", "-o", "out.csv", "--html", "page.html")
        page = Path("page.html").read_text()
        assert ("2024-02-01" in page, "3 texts are left out" in page) == (drawn, not drawn)
