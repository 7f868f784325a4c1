"""Each command says which column it reads, and warns of one that is not prose."""

import pytest

from revenge_ml.corpus.column_notice import looks_like_prose

STORY = "We talked it over at the weekend and now we share the shopping."


@pytest.mark.parametrize(
    "cells",
    [
        ["17", "3.5", "1,200"],
        ["2024/03/04 10:00:00"],
        ["Mon Jan 01 10:00:00 +0000 2024"] * 5,
        ["R_1kQ9", "R_8bd2", "R_00zX"],
        ["https://example.org/a", "kit@example.org", "/r/flats/1"],
        ["Kit Vale", "Robin Moss", "Bo"] * 2,
        ["Strongly agree", "Neither agree nor disagree", "I do not know"] * 10,
    ],
)
def test_numbers_dates_ids_addresses_names_and_ratings_are_not_prose(cells):
    assert not looks_like_prose(cells)


@pytest.mark.parametrize(
    "cells",
    [
        ["ok", "lol", "why"],
        ["ok", "lol", "why", "he did it again"] * 2,
        ["Nothing.", "No!", "Why?"] * 2,
        ["我想回家", "他骗了我", "没事"] * 2,
        ["Он обманул меня снова"] * 5,
        ["उसने मुझे धोखा दिया"] * 5,
        [STORY] * 40,
    ],
)
def test_short_messages_and_other_scripts_are_prose(cells):
    assert looks_like_prose(cells)


@pytest.mark.parametrize("rows", [3, 250])
def test_the_column_is_named_once_and_the_warning_points_to_a_better_one(cli, save, rows):
    lines = (f"{number % 2},{number},{STORY}" for number in range(rows))
    path = save("a.csv", "\n".join(["label,response,Q7", *lines]))
    outcome = cli("inspect", path)
    assert outcome.err.splitlines()[0] == "Reading the column 'response' of a.csv."
    assert outcome.err.count("Reading") == 1
    assert outcome.err.count("do not look like prose, but those of 'Q7' do") == 1
    assert "Warning" not in cli("inspect", path, "--text-column", "Q7").err


def test_a_folder_names_each_column_that_is_read(cli, save):
    save("all/a.csv", f"text\n{STORY}\n")
    save("all/b.csv", f"text\n{STORY}\n")
    said = cli("inspect", save("all/c.csv", f"body\n{STORY}\n").parent).err
    assert said == "Reading the column 'text' of all.\nReading the column 'body' of all.\n"
