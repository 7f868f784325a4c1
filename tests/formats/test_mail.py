import io
from email.message import EmailMessage

import pytest

from revenge_ml.corpus import kept_columns, read
from revenge_ml.errors import UserError
from revenge_ml.formats import limits, piped_file
from revenge_ml.settings import ScanReadOptions

OWN = "Please talk to him first. It may be a mix-up."
THEIRS = "My flatmate ate my lunch all term, so I hid his favourite mug."
HEAD = "From: Kit Vale <Kit@example.org>\nSubject: Lunch\nDate: Mon, 3 Mar 2025 10:30:00 +0000\n"
SEPARATOR = "From kit@example.org Mon Mar  3 09:12:00 2025\n"
WROTE = "On Mon, 3 Mar 2025 at 09:12, Robin wrote:"
OUTLOOK = "From: Robin Moss\nSent: 03 March 2025 09:12\nTo: Kit Vale\nSubject: Lunch"


def texts(path):
    documents = read(path, ScanReadOptions())
    return [document.text or document.status for document in documents]


@pytest.fixture
def message_with(save):
    def read_message(body, **options):
        (document,) = read(save("a.eml", f"{HEAD}\n{body}\n"), ScanReadOptions(**options))
        return document

    return read_message


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_mailbox_gives_each_message_with_its_sender_and_date(save, line_end):
    first = f"{SEPARATOR}From: robin at example.org (Robin)\n\n{THEIRS}\n\n"
    second = f"{SEPARATOR}{HEAD}\n{OWN}\n\n{WROTE}\n> {THEIRS}\n"
    documents = read(save("in.mbox", (first + second).replace("\n", line_end)), ScanReadOptions())
    assert [(d.id, d.author, d.time, d.text) for d in documents] == [
        ("1", "robin@example.org", None, THEIRS),
        ("2", "kit@example.org", "2025-03-03T10:30:00+00:00", OWN),
    ]


@pytest.mark.parametrize(
    "body",
    [
        f"{WROTE}\n> {THEIRS}\n>\n\n{OWN}",
        f"{OWN}\n\nOn Mon, 3 Mar 2025 at 09:12, Robin <robin@example.org>\nwrote:\n\n> {THEIRS}",
        f"{OWN}\n\nAm 03.03.2025 um 09:12 schrieb Robin:\n> {THEIRS}",
        f"{OWN}\n\n{WROTE}\n{THEIRS}",
        f"{OWN}\n\n-----Original Message-----\n{THEIRS}",
        f"{OWN}\n\n{'_' * 32}\n{OUTLOOK}\n\n{THEIRS}",
        f"{OWN}\n---------- Forwarded message ---------\n{THEIRS}",
        f"{OWN}\n\nSent from my iPhone\n\nBegin forwarded message:\n\n> {THEIRS}",
        f"{OWN}\n\nOn 3/3/25, Robin wrote:\n{THEIRS}",
        f"{OWN}\n\nRobin Moss\n03/03/2025 09:12 AM\nTo: Kit\ncc:\nSubject: Lunch\n\n{THEIRS}",
        f"{OWN}\n-- \nKit Vale\nFlat 2",
    ],
)
def test_only_the_senders_own_words_are_kept(message_with, body):
    assert message_with(body).text == OWN
    assert (THEIRS in message_with(body, quotes="keep").text) == (THEIRS in body)


@pytest.mark.parametrize(
    "body",
    [
        "On Monday my sister wrote:\nplease feed the cat.",
        "The trip:\nFrom: Leeds\nTo: York\nDate: Monday, 9:30\nBring a coat.",
        "He took it again\n>:(\nand there were\n>5 people there.",
        "Shopping\n--\nmilk and bread",
    ],
)
def test_words_that_only_resemble_a_quotation_stay(message_with, body):
    assert message_with(body).text == body


def test_answers_between_quoted_lines_are_kept(message_with):
    message = message_with(f"{WROTE}\n> Tea?\nYes.\n> Cake?\nNo.")
    assert message.text == "Yes.\n\nNo."
    assert message.quotations == ((0, f"{WROTE}\nTea?"), (6, "Cake?"))


def test_a_sentence_that_starts_with_from_does_not_start_a_message(save):
    body = "Hello.\n\nFrom here on we meet at 9:30\nin the hall.\n>From now, too."
    assert texts(save("a.mbox", f"{SEPARATOR}{HEAD}\n{body}\n")) == [body.replace(">", "")]


def test_html_encodings_and_attachments(save, caplog):
    message = EmailMessage()
    message["From"], message["Subject"] = "Zoë <zoe@example.org>", "Café"
    page = f"<p>The café\nwas shut.</p><div>{WROTE}</div><blockquote><b>{THEIRS}</b></blockquote>"
    message.set_content(page, subtype="html", charset="cp1252", cte="base64")
    message.add_attachment(THEIRS, filename="notes.txt")
    message.add_attachment(forwarded := EmailMessage(), disposition="inline")
    forwarded.set_content(THEIRS)
    path = save("a.eml", message.as_bytes())
    assert texts(path) == ["The café was shut."]
    assert "attachments are not read" in caplog.text
    assert list(kept_columns(path, ScanReadOptions(), ["name", "subject"])) == [
        ("a", ["Zoë", "Café"])
    ]


def test_a_message_in_two_forms_is_read_once(save):
    message = EmailMessage()
    message.set_content(OWN)
    message.add_alternative(f"<p>{OWN}</p>", subtype="html")
    assert texts(save("a.eml", message.as_bytes())) == [OWN]


def test_a_bad_message_is_skipped_and_the_rest_are_read(save, monkeypatch):
    monkeypatch.setattr(limits, "MAX_WHOLE_FILE_BYTES", 100_000)
    messages = [
        HEAD + "Content-Type: message/rfc822\n\n" * 2000,
        f"{HEAD}\n{'so ' * 40_000}",
        f"{HEAD}Content-Type: multipart/mixed; boundary=x\n\n{OWN}",
        f"{HEAD}Auto-Submitted: auto-replied\n\nI am away.",
        f"{HEAD}\n-----BEGIN PGP MESSAGE-----\nabc",
        f"{HEAD}\n{OWN}",
    ]
    path = save("a.mbox", "".join(f"{SEPARATOR}{message}\n\n" for message in messages))
    assert texts(path) == ["unreadable", "too_long", "unreadable", "notice", "no_text", OWN]


def test_other_files_under_these_suffixes_are_not_read_as_mail(save):
    assert texts(save("a.eml", OWN)) == ["unreadable"]
    with pytest.raises(UserError, match="does not start as a mailbox"):
        texts(save("a.mbox", OWN))


@pytest.mark.parametrize("start", ["", SEPARATOR])
def test_piped_mail_is_known_by_its_content(start):
    with piped_file(io.BytesIO(f"{start}{HEAD}\n{OWN}\n> {THEIRS}\n".encode())) as path:
        assert texts(path) == [OWN]
