import io
import json
import zipfile

import pytest
import zstandard

from revenge_ml.corpus import kept_columns, read, read_dates
from revenge_ml.errors import UserError
from revenge_ml.formats import json_stream, limits
from revenge_ml.settings import ReadOptions, ScanReadOptions


def messages(path, **options):
    documents = read(path, ScanReadOptions(repair=False, **options))
    return [(d.id, d.author, d.text if d.status == "ok" else d.status) for d in documents]


def times(path):
    written = [d.time for d in read(path, ScanReadOptions())]
    return [str(read_dates(written)[one]) for one in written]


def lines(*records):
    return "".join(json.dumps(record) + "\n" for record in records)


def said(id, name, text, account="user1", **more):
    stamp = {"id": id, "type": "message", "date": "2024-03-02T10:01:00"}
    return {**stamp, "from": name, "from_id": account, "text": text, **more}


def archived(kind, *items):
    return f"window.YTD.{kind}.part0 = {json.dumps(items, indent=1)}"


BOLD = ["I will ", {"type": "bold", "text": "never"}, " go"]
CHAT = {"name": "Shed", "type": "private_group", "id": 7, "messages": [said(1, "Ann", BOLD)]}
THREAD = {
    "participants": [{"name": "Zoë"}],
    "messages": [{"sender_name": "Zo\xc3\xab", "timestamp_ms": 1709373660000, "content": "So"}],
    "title": "Shed",
}
START = "The neighbour moved my bins again this morning, and so I have been thinking about " * 3
WHOLE = START + "what to do"
CREATED = "Sat Mar 02 10:01:00 +0000 2024"


def test_telegram_gives_whole_texts_and_tells_namesakes_apart(save):
    joined = {"id": 2, "type": "service", "actor": "Bob", "text": ""}
    others = [joined, said(3, "Ann", "me too", "user2"), said(4, None, "so\x0cit was", "user3")]
    saved = json.dumps(CHAT | {"messages": CHAT["messages"] + others}).replace("\\f", "\\x0C")
    assert messages(save("result.json", saved)) == [
        ("1", "Ann", "I will never go"),
        ("2", None, "notice"),
        ("3", "Ann (user2)", "me too"),
        ("4", "user3", "so it was"),
    ]


def test_a_telegram_account_keeps_its_chats_apart(save):
    left = {"name": "Old", "id": 8, "messages": [said(1, "Ann", "bye", reply_to_message_id=5)]}
    account = {
        "personal_information": {"bio": "not a message"},
        "chats": {"about": "", "list": [CHAT]},
        "left_chats": {"list": [left]},
    }
    path = save("result.json", json.dumps(account))
    assert times(path) == ["2024-03-02 10:01:00"] * 2
    kept = kept_columns(path, ScanReadOptions(), ["chat", "reply_to_message_id"])
    assert list(kept) == [("7:1", ["Shed", ""]), ("8:1", ["Old", "5"])]


def test_streamed_json_is_held_to_the_limits_and_refused_where_it_is_cut(save, monkeypatch):
    start = json.dumps(CHAT, indent=1).removesuffix("\n ]\n}") + ",\n"
    with pytest.raises(UserError, match=f"not valid JSON at line {start.count(chr(10)) + 1} "):
        messages(save("a.json", start + '{"text": "cut'))
    with pytest.raises(UserError, match="nested"):
        messages(save("b.json", start + "[" * 100_000))
    monkeypatch.setattr(json_stream, "MAX_LINE_CHARS", 1000)
    with pytest.raises(UserError, match="record of more than 1,000"):
        messages(save("c.json", start + '"' + "a" * 10**6))


def test_metas_bytes_become_characters_and_its_notices_are_set_aside(save):
    first = THREAD["messages"][0]
    texts = ["cross\xf0\x9f\x98\xa1", "café", "Zo\xc3\xab sent an attachment.", "I sent a photo."]
    photo = {"sender_name": "Bob", "timestamp_ms": 1709373660000}
    thread = THREAD | {"messages": [photo, *(first | {"content": text} for text in texts)]}
    path = save("message_1.json", json.dumps(thread))
    assert [one[1:] for one in messages(path)] == [
        ("Bob", "empty"),
        ("Zoë", "cross\U0001f621"),
        ("Zoë", "café"),
        ("Zoë", "notice"),
        ("Zoë", "I sent a photo."),
    ]
    assert set(times(path)) == {"2024-03-02 10:01:00"}


@pytest.mark.parametrize("column", [None, "text", "extended_tweet.full_text"])
def test_a_tweet_is_read_whole_or_not_at_all(save, column, caplog):
    cut = {"text": f"{START}\u2026 https://t.co/a", "truncated": True}
    long = cut | {"extended_tweet": {"full_text": WHOLE}}
    retweet = {"text": f"RT @ann: {START}\u2026"}
    tweets = [long, cut, retweet | {"retweeted_status": long}, retweet, {"text": "Hm\u2026"}]
    path = save("a.jsonl", lines(*tweets, {"limit": {"track": 3}}))
    assert [text for *_, text in messages(path, text_column=column)] == [
        *(WHOLE, "truncated", f"RT @ann: {WHOLE}", "truncated", "Hm...", "notice")
    ]
    assert "cut short in the file" in caplog.text


def test_pages_of_the_second_api_give_their_tweets(save):
    note = {"id": "1", "author_id": "11", "text": START, "note_tweet": {"text": WHOLE}}
    reference = [{"type": "retweeted", "id": "1"}]
    retweet = {"id": "2", "author_id": "12", "text": "RT @a: The", "referenced_tweets": reference}
    path = save(
        "a.jsonl", lines({"data": [retweet], "includes": {"tweets": [note]}}, {"data": note})
    )
    assert messages(path) == [("2", "12", f"RT @a: {WHOLE}"), ("1", "11", WHOLE)]


def test_a_long_post_is_completed_from_the_archive_or_skipped(save):
    tweet = {"id_str": "5", "created_at": CREATED, "full_text": f"@bob {START}\u2026"}
    path = save("tweets.js", archived("tweets", {"tweet": tweet}))
    assert messages(path) == [("5", None, "truncated")]
    notes = (
        {"noteTweet": {"createdAt": "2024-03-02T10:00:59.000Z", "core": {"text": text}}}
        for text in ("Another post of the same thread", WHOLE)
    )
    save("note-tweet.js", archived("note_tweet", *notes))
    save("account.js", archived("account", {"account": {"username": "ann"}}))
    assert messages(path) == [("5", "ann", f"@bob {WHOLE}")]
    assert times(path) == ["2024-03-02 10:01:00"]
    with pytest.raises(UserError, match="holds no tweets"):
        messages(path.with_name("account.js"))


POSTS = [
    {"no": 10, "resto": 0, "name": "Anonymous", "com": "see<br>https://a.org/to<wbr>-punish"},
    {"no": 11, "resto": 10, "name": "Anonymous", "id": "Ab1", "com": "it<wbr>s <s>glue</s>"},
    {"no": 12, "resto": 10, "name": "Ann", "trip": "!x", "id": "Ab1"},
]


@pytest.mark.parametrize(
    "saved",
    [
        {"posts": POSTS},
        {"threads": [{"posts": POSTS}]},
        [{"page": 1, "threads": [POSTS[0] | {"last_replies": POSTS[1:]}]}],
        POSTS,
    ],
    ids=["thread", "index", "catalogue", "list"],
)
def test_imageboard_posts_go_by_their_numbers(save, saved):
    path = save("a.json", json.dumps(saved))
    assert messages(path) == [
        ("10", None, "see"),
        ("11", "10/Ab1", "its glue"),
        ("12", "Ann!x", "empty"),
    ]
    assert [id for id, *_ in messages(path, text_column="com")] == ["1", "2", "3"]


def dump(content):
    """As Reddit's are packed: with a window of 2 GB, and no size given."""
    frame = bytearray(zstandard.ZstdCompressor(write_content_size=False).compress(content))
    frame[5] = (31 - 10) << 3
    return bytes(frame)


def test_a_reddit_dump_is_read_through_all_its_frames(save):
    comments = [{"id": f"c{n}", "author": "ann", "body": f"word {n} " * 20} for n in range(900)]
    post = {"id": "p", "author": "[deleted]", "selftext": "last", "created_utc": 1709373660}
    packed = dump(lines(*comments).encode()) + dump(lines(post).encode())
    found = messages(save("RC_2024-03.zst", packed))
    assert [id for id, *_ in found] == [*(f"c{n}" for n in range(900)), "p"]
    assert messages(save("a.txt.zst", dump(b"one text"))) == [("a", None, "one text")]
    with pytest.raises(UserError, match="cut short"):
        messages(save("cut.zst", packed[:-3]))


def test_a_dump_that_expands_past_the_limit_is_refused(save, monkeypatch):
    monkeypatch.setattr(limits, "_EXPANSION_FLOOR", 10**5)
    with pytest.raises(UserError, match="expands to more than"):
        messages(save("a.zst", dump(b'{"body": "so"}\n' * 10**5)))


WHATSAPP = "02/03/2024, 10:01 - Ann: So\n"
EXPORTS = {
    "telegram": {"result.json": json.dumps(CHAT), "files/minutes.txt": "sent along"},
    "instagram": {
        "your_instagram_activity/messages/inbox/zoe_1/message_1.json": json.dumps(THREAD),
        "your_instagram_activity/messages/secret_conversations.json": "{}",
        "connections/followers_1.json": '[{"title": ""}]',
    },
    "twitter": {
        "data/tweets.js": archived("tweets", {"tweet": {"full_text": "So"}}),
        "data/account.js": archived("account", {"account": {"username": "ann"}}),
        "data/like.js": archived("like", {"like": {"fullText": "someone else's"}}),
        "Your archive.html": "<p>Please enable JavaScript</p>",
    },
    "iphone": {"_chat.txt": "[02/03/2024, 10:01:00] Ann: So\n", "00000002-minutes.txt": "sent"},
    "WhatsApp Chat with Ann": {"WhatsApp Chat with Ann.txt": WHATSAPP, "minutes.txt": "sent"},
}


@pytest.mark.parametrize("name", EXPORTS)
def test_of_a_whole_export_only_the_messages_are_read(name, save, tmp_path, caplog):
    files = EXPORTS[name] | {"mine/notes.csv": "text\nmy own\n"}
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        for file, content in files.items():
            save(f"{name}/{file}", content)
            archive.writestr(file, content)
    for path in (tmp_path / name, save(f"{name}.zip", saved.getvalue())):
        reading = read(path, ReadOptions(min_words=1))
        assert sorted((d.text == "my own", bool(d.author)) for d in reading) == [
            (False, True),
            (True, False),
        ]
        assert len(reading.files) == len(files)
    assert "but not its messages" in caplog.text


def test_files_that_only_resemble_an_export_are_read_as_any_other(save, tmp_path):
    save("result.json", '{"messages": [{"id": "a", "content": "one"}]}')
    save("files/b.txt", "two")
    save(
        "c.jsonl", lines({"id": "c", "text": "three", "truncated": True}, {"id": "d", "body": "4"})
    )
    assert [text for *_, text in messages(tmp_path)] == ["three", "4", "two", "one"]


def test_a_chat_saved_as_a_web_page_is_pointed_out(save, caplog):
    messages(save("messages.html", '<div class="message default clearfix">Ann 10:01 So</div>'))
    assert "export it as JSON" in caplog.text
