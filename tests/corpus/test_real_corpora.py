import pandas as pd
import pytest


def test_every_blogger_and_post_is_read(real_data, load):
    documents = load(real_data / "blogs_xml", min_words=100)
    assert (len(documents), sum(d.rows for d in documents)) == (60, 1783)
    assert {document.status for document in documents} == {"ok"}
    kept = load(real_data / "blogs_xml", gender="male", min_age=15, max_age=25)
    assert sum(document.status == "ok" for document in kept) == 40


@pytest.mark.parametrize("name", ["ProRevenge.csv", "depression.csv"])
def test_a_raw_reddit_export_needs_no_options(real_data, load, name):
    path = real_data / "reddit_raw" / name
    frame = pd.read_csv(path, dtype=str, keep_default_na=False)
    documents = load(path, min_words=100)
    assert [document.id for document in documents] == list(frame["id"])
    long = [len(text.split()) > 120 for text in frame["selftext"]]
    assert {d.status for d, is_long in zip(documents, long, strict=True) if is_long} == {"ok"}


def test_no_reddit_story_is_taken_for_another_language(real_data, load):
    documents = load(real_data / "reddit.parquet", "required", min_words=100)
    assert {document.status for document in documents} == {"ok"}
    assert (len(documents), sum(document.label for document in documents)) == (6227, 893)
