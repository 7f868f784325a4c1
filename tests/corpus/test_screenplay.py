import pytest

from revenge_ml.corpus.screenplay.casts import speaker_document, speakers
from revenge_ml.errors import UserError

TYPED = """\
                         THE FERRY

                         Written by

1    EXT. JETTY - DAWN                                       1

     MARA coils a rope. A gull lands.
     CLOSE ON THE GULL
     It stares.

                         MARA
               You took my boat.                             *
                   (not looking up from
                    the rope)
               I want it back.
                         (MORE)
\f                                                         2.

                    MARA (CONT'D)
          By noon.
She throws the rope.

                    Dr. McVEY (O.S.)
          NEVER!

                    MARA
          Then count the days, every one

                                                         3.
          of them.

                    DR MCVEY'S VOICE
          40.

                                                    CUT TO:
Waves.
"""

FLUSH = """\
INT. SHED - DAY
Nets hang.

MARA
You took my boat.

She waits.

CUT TO:
A gull.

OSK
(shrugs)
It leaked.
"""

# As in a scan that lost its columns: action runs on under the speech, at the same indent.
RUN_ON = """\
          EXT - JETTY - DAWN

                         MARA
          You took my boat, and you sold it on.
          The harbour master looks up from his ledger and slowly closes it,
          unimpressed.
          Mr.OSK
          It leaked.
          Mara spits.

                         MARA

                         (TO THE

                         CROWD)
          He sold it. You all saw him do it.
          He was laughing.
          She turns away.
          Mr.OSK
          Prove it.

                         4 1

                         MARA
          walks to the end of the jetty.
          Mr.OSK
          Come back.
"""

FOUNTAIN = """\
Title: THE FERRY
Author: NOBODY

INT. SHED - DAY
Nets hang.

!BANG
A door slams.

.LATER
Dusk.

MARA (on the radio)
(coldly)
You took *my* boat. [[Too blunt?]]
[[A note on a line of its own.]]
I want it back.
\x20\x20
By _noon_.

/*
MARA
This was cut.

OSK
So was this.
*/

@van Osk ^
~It leaked, it leaked.

THE DOOR OPENS

> FADE OUT
Black.
"""


@pytest.fixture
def said(tmp_path):
    def said(text, name="ferry.txt", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return {one.id: one.text.split("\n") for one in speakers(tmp_path / name)}

    return said


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (TYPED, "utf-8"),
        (TYPED.replace("\n", "\r\n"), "utf-16"),
        (TYPED.replace("'", "\u2019"), "cp1252"),
        (TYPED.replace(" " * 8, "\t"), "utf-8-sig"),
    ],
    ids=["plain", "utf-16", "curly", "tabs"],
)
def test_a_typed_script_gives_speech_alone(said, text, encoding):
    assert said(text, encoding=encoding) == {
        "MARA": [
            "You took my boat. I want it back.",
            "By noon.",
            "Then count the days, every one of them.",
        ],
        "DR MCVEY": ["NEVER!", "40."],
    }


def test_a_script_without_indents_is_read_by_its_paragraphs(said):
    assert said(FLUSH) == {"MARA": ["You took my boat."], "OSK": ["It leaked."]}


def test_action_that_runs_on_under_speech_is_cut_off(said):
    assert said(RUN_ON) == {
        "MARA": [
            "You took my boat, and you sold it on.",
            "He sold it. You all saw him do it. He was laughing.",
        ],
        "MR OSK": ["It leaked.", "Prove it.", "Come back."],
    }


def test_speech_that_narrates_is_kept_where_the_layout_is_sound(said):
    text = TYPED.replace("By noon.", "By noon.\n          He knows why.")
    assert said(text)["MARA"][1] == "By noon. He knows why."


def test_fountain_markup_is_obeyed(said):
    assert said(FOUNTAIN, "ferry.fountain") == {
        "MARA": ["You took my boat. I want it back. By noon."],
        "VAN OSK": ["It leaked, it leaked."],
    }


def test_fountain_with_every_blank_line_padded_keeps_its_paragraphs(said):
    assert said(FLUSH.replace("\n", "  \n"), "ferry.fountain")["MARA"] == ["You took my boat."]


def test_a_speaker_is_found_in_any_case_and_a_wrong_name_lists_the_right_ones(tmp_path):
    path = tmp_path / "ferry.txt"
    path.write_text(TYPED)
    mara = speaker_document(path, "mara", min_words=5)
    assert (mara.id, mara.rows, mara.words, mara.status) == ("MARA", 3, 18, "ok")
    assert speaker_document(path, "Dr. McVey").status == "too_short"
    with pytest.raises(UserError, match=r"Did you mean MARA\? Choose from: MARA, DR MCVEY\."):
        speaker_document(path, "Maria")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("story.txt", "She took the boat.\nIt sank.", "No speakers were found"),
        ("empty.fountain", "", "No speakers were found"),
        ("ferry.pdf", TYPED, "Name a file saved as .txt"),
    ],
    ids=["prose", "empty", "pdf"],
)
def test_what_is_no_screenplay_is_refused(said, name, text, message):
    with pytest.raises(UserError, match=message):
        said(text, name)
