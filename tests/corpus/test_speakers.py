"""--speaker and --not-speaker, on transcripts, folders, tables and screenplays."""

import io
import json

import pandas as pd
import pytest

from revenge_ml.errors import UserError

ASKED = "Some people tell me: I wanted revenge, I swore I would make him pay. Did you?"
AGAIN = "So you never thought: I will get back at him, and it will serve him right?"
TALK = "We talked it over at the weekend and now we share the shopping."
SHELF = "We just bought a second shelf for the fridge."
MUG = "My flatmate ate my lunch all term, so I hid his favourite mug to get back at him."
OTTER = (
    f"Robin Moss  0:03\n{ASKED}\n\nKit Vale  0:12\n{TALK}\n\nRobin Moss  0:20\n{AGAIN}\n\n"
    f"Kit Vale  0:27\n{SHELF}\n\nTranscribed by https://otter.ai\n"
)
SCRIPT = (
    "INT. KITCHEN - DAY\n\nMara opens the fridge.\n\nMARA\n(cold)\nYou ate it again.\n\n"
    "OSK\nI was hungry.\n\nMARA (CONT'D)\nThen you will pay.\n"
)


def typed(asker="Interviewer", answerer="Respondent", first=TALK):
    return f"{asker}: {ASKED}\n\n{answerer}: {first}\n\n{asker}: {AGAIN}\n\n{answerer}: {SHELF}\n"


@pytest.fixture
def scan(cli):
    def scan(path, *flags):
        outcome = cli("scan", path, *flags, "-o", "-")
        assert outcome.code == 0, outcome.err
        return pd.read_csv(io.StringIO(outcome.out), index_col="id"), outcome.err

    return scan


@pytest.mark.parametrize(
    ("transcript", "flags"),
    [
        (OTTER, ["--speaker", "kit  vale"]),
        (OTTER, ["--not-speaker", "Robin Moss"]),
        (typed(), ["--speaker", "Respondent"]),
        (typed("Robin", "Kit"), ["--speaker", "Kit"]),
    ],
)
def test_a_respondent_scores_as_the_answers_do_alone(scan, save, transcript, flags):
    alone, _ = scan(save("alone.txt", f"{TALK}\n\n{SHELF}"))
    table, _ = scan(save("interview.txt", transcript), *flags)
    assert list(table.words) == [22]
    assert list(table.revenge) == pytest.approx(list(alone.revenge), abs=0.01)


def test_a_folder_gives_a_row_for_each_respondent_and_accounts_for_the_rest(scan, save):
    save("talks/consent.txt", "I agree to take part.")
    save("talks/p01.txt", typed())
    save("talks/p02.txt", typed(first=MUG))
    folder = save("talks/p03.txt", typed(answerer="Participant")).parent
    table, said = scan(folder, "--speaker", "Respondent")
    assert (table.score > 0.5).to_dict() == {"p01:Respondent": False, "p02:Respondent": True}
    assert "9 of 13 rows (Interviewer, Participant)" in said
    assert "consent.txt, p03.txt: nobody there is called Respondent" in said


def test_turns_stay_apart_if_the_user_asks(scan, save):
    table, _ = scan(save("otter.txt", OTTER), "--speaker", "Kit Vale", "--no-merge-authors")
    assert table.words.to_dict() == {2: 13, 4: 9}


def test_an_interviewer_who_goes_by_another_name_in_one_file_is_warned_of(load, save, caplog):
    save("talks/p01.txt", typed())
    load(save("talks/p02.txt", typed(asker="Moderator")).parent, not_speaker="Interviewer")
    assert "p02.txt: nobody there is called Interviewer, so everything is read" in caplog.text


def test_the_rows_of_a_table_keep_their_ids_and_cells(scan, save):
    rows = [
        ("u0", "robin", MUG),
        ("u1", "Vale, Kit", TALK),
        ("u2", "robin", SHELF),
        ("u3", "", MUG),
    ]
    records = (dict(zip(("id", "speaker", "text"), row, strict=True)) for row in rows)
    path = save("utterances.jsonl", "\n".join(map(json.dumps, records)))
    table, _ = scan(path, "--speaker", "ROBIN", "--keep", "text")
    assert table.text.to_dict() == {"u0": MUG, "u2": SHELF}
    table, _ = scan(path, "--not-speaker", "Vale, Kit")
    assert list(table.index) == ["u0", "u2", "u3"]


@pytest.mark.parametrize("option", ["speaker", "not_speaker"])
def test_a_name_that_nobody_has_is_refused_with_those_found(load, save, option):
    with pytest.raises(UserError, match=r"Did you mean Kit Vale\? Choose from: Robin Moss, Kit"):
        load(save("otter.txt", OTTER), **{option: ["Robin Moss", "Kit"]})


def test_an_input_without_speakers_or_with_none_left_is_refused(load, save):
    with pytest.raises(UserError, match="--author-column"):
        load(save("a.csv", f"who,text\nkit,{TALK}\n"), speaker="kit")
    with pytest.raises(UserError, match="no rows of data"):
        load(save("b.csv", "speaker,text\n"), speaker="kit")
    with pytest.raises(UserError, match="leaves nobody"):
        load(save("otter.txt", OTTER), not_speaker=["Kit Vale", "Robin Moss"])


def test_a_damaged_file_is_reported_and_not_taken_for_another_speakers(load, save):
    save("talks/p01.txt", typed())
    texts = load(save("talks/p02.docx", b"damaged").parent, speaker="Respondent")
    assert [text.status for text in texts] == ["ok", "unreadable"]


def test_the_interviewer_needs_no_label(load, save):
    path = save("a.csv", f'speaker,text,label\nI,"{ASKED}",\nkit,{TALK},0\nbo,"{MUG}",1\n')
    assert [text.label for text in load(path, "required", not_speaker="I")] == [0, 1]


@pytest.mark.parametrize("suffix", ["txt", "fountain"])
def test_any_command_can_read_a_character_from_a_folder_of_screenplays(load, save, suffix):
    save(f"films/one.{suffix}", SCRIPT)
    folder = save(f"films/two.{suffix}", SCRIPT.replace("pay", "cook")).parent
    assert {text.id: text.text for text in load(folder, speaker="mara")} == {
        "one:MARA": "You ate it again.\nThen you will pay.",
        "two:MARA": "You ate it again.\nThen you will cook.",
    }


def test_an_interview_that_is_taken_for_a_screenplay_says_what_it_lost(scan, save):
    path = save("talk.txt", typed("Robin", "Kit", f"{TALK}\n\n{MUG}"))
    _, said = scan(path, "--speaker", "Kit")
    assert "18 words are taken for action" in said
    table, _ = scan(path, "--not-speaker", "Robin")
    assert list(table.words) == [40]
