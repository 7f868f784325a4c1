"""Tweets as Twitter's API gives them, in versions 1.1 and 2, where ``text`` is often cut short."""

import html
import re
from collections.abc import Iterable, Iterator
from typing import Any

from revenge_ml.formats.decoding import read_head
from revenge_ml.formats.json_records import JSON_SUFFIXES, json_records
from revenge_ml.formats.records import Row, Source
from revenge_ml.formats.registry import Format
from revenge_ml.formats.tables.columns import ColumnFinder
from revenge_ml.formats.tables.fields import (
    NOTICE,
    Record,
    field,
    list_field,
    record_rows,
    text_field,
)

_NAMES = {
    "text": ("full_text", "text"),
    "id": ("id_str", "id"),  # JavaScript rounds the number.
    "author": ("author", "author_id"),
}
_LONGEST_FIRST = ("note_tweet.text", "extended_tweet.full_text", "full_text", "text")
_MARKS = re.compile(
    r'"(?:id_str|extended_tweet|retweeted_status|note_tweet|referenced_tweets'
    r'|edit_history_tweet_ids|__twarc|newest_id)"\s*:|"truncated"\s*:\s*(?:true|false)'
)
_PAGE = re.compile(r'"meta"\s*:\s*\{[^{}]{0,500}"result_count"\s*:')
_PAGE_KEYS = frozenset({"data", "meta", "includes", "__twarc", "statuses", "search_metadata"})
_TEXT = re.compile(r'"(?:full_)?text"\s*:')
_RETWEET = re.compile(r"RT @\w+: ")
_CUT = re.compile(r"(?:\u2026|\.\.\.)(?: https?://t\.co/\w+)?$")
# A retweet is cut at 140 characters, or a word before.
_SHORTEST_CUT = 100
# Version 2 cuts a long post at a word's end before 280 characters, of which a link takes 23.
_SHORTEST_LONG_POST, _NEAR_THE_LIMIT, _LONGEST_START = 200, 265, 285
_FIRST_LONG_POSTS, _FIRST_LONG_POST_ID = "2023-02-01", "1620572700000000000"
_MENTIONS_AND_MEDIA = re.compile(r"^(?:@\w+ )+|(?: https://t\.co/\w+){1,4}$")
_STREAM_NOTICES = frozenset({"delete", "limit", "scrub_geo", "disconnect", "warning", "errors"})
TRUNCATED = "truncated: the file holds only the start of this tweet"


def read_tweets(source: Source, finder: ColumnFinder) -> Iterator[Row]:
    """One row a tweet."""
    # Whoever names a field within the wrapping has seen it, and names the other fields likewise.
    is_wrapped = (finder.text_column or "").startswith(("data.", "tweet."))
    records = json_records(source, finder, _empty_page if is_wrapped else _page)
    source.report.format = "Twitter API"
    return tweet_rows(records, source, finder)


def tweet_rows(records: Iterable[Record], source: Source, finder: ColumnFinder) -> Iterator[Row]:
    """Rows with each tweet's whole text. A tweet that the file holds only in part is set aside."""
    whole = (_whole(record, source, finder.text_column) for record in records)
    return record_rows(whole, source, finder.knowing(_NAMES))


def _page(page: Any) -> list[Any] | None:
    """The tweets of one response. Version 2 keeps those that they retweet in ``includes``."""
    if _empty_page(page) is not None:
        return []
    tweets = field(page, "data") or field(page, "statuses") or field(page, "tweet")
    if not isinstance(tweets, list | dict) or _text(page):
        return None
    if isinstance(tweets, dict):  # A label may stand beside it.
        tweets = [{k: v for k, v in page.items() if isinstance(v, str | bool)} | tweets]
    included = {
        text_field(included, "id"): included for included in list_field(page, "includes", "tweets")
    }
    for tweet in tweets:
        for reference in list_field(tweet, "referenced_tweets"):
            original = included.get(text_field(reference, "id"))
            if isinstance(reference, dict) and isinstance(original, dict):
                reference |= original
    return tweets


def _empty_page(page: Any) -> list[Any] | None:
    """Return no tweets for a response that found none, and None for anything else."""
    is_page = isinstance(page, dict) and page and set(page) <= _PAGE_KEYS
    return [] if is_page and not (page.get("data") or page.get("statuses")) else None


def _whole(record: Record, source: Source, named: str | None) -> Record:
    tweet = record.value
    if not isinstance(tweet, dict):
        return record
    if not (text := _text(tweet)):
        return record._replace(reason=NOTICE) if _STREAM_NOTICES & set(tweet) else record
    is_cut = record.reason == TRUNCATED or _is_cut(tweet)
    if prefix := _RETWEET.match(text):
        source.report.warn("some tweets are retweets, and count as their sender's")
        references = list_field(tweet, "referenced_tweets")
        retweeted = (
            reference for reference in references if field(reference, "type") == "retweeted"
        )
        original = tweet.get("retweeted_status") or next(retweeted, None)
        if _text(original):
            text, is_cut = prefix[0] + _text(original), _is_cut(original)
        elif len(text) > _SHORTEST_CUT and text.endswith("\u2026"):
            is_cut = True
    if is_cut:
        source.report.warn("some tweets are cut short in the file, and are skipped as truncated")
    elif _may_be_cut(tweet):
        source.report.warn(
            "some tweets end in mid-sentence near 280 characters, and may be the start of longer "
            "posts; ask the API for tweet.fields=note_tweet"
        )
    # Whichever of the text's fields is asked for, it has the whole.
    names = [name for name in _LONGEST_FIRST if name in tweet or name == named]
    tweet = tweet | dict.fromkeys(names or ["text"], text)
    return record._replace(value=tweet, reason=TRUNCATED if is_cut else "")


def _text(tweet: Any) -> str:
    texts = (text_field(tweet, *name.split(".")) for name in _LONGEST_FIRST)
    return next(filter(None, texts), "")


def _is_cut(tweet: Any) -> bool:
    has_rest = field(tweet, "extended_tweet") or field(tweet, "note_tweet")
    if field(tweet, "truncated") is True:
        return not has_rest and bool(_CUT.search(_text(tweet)))
    words = _start_of_long_post(tweet)
    return len(words) > _SHORTEST_LONG_POST and words.endswith("\u2026")


def _may_be_cut(tweet: Any) -> bool:
    """Return whether a post stops as a cut one does. A whole one may stop so too."""
    words = _start_of_long_post(tweet)
    return len(words) >= _NEAR_THE_LIMIT and (words[-1].isalnum() or words[-1] in ",;:")


def _start_of_long_post(tweet: Any) -> str:
    """Return the words of a post that version 2 could have cut without a flag, else nothing."""
    if not isinstance(tweet, dict) or {"note_tweet", "id_str", "full_text"} & set(tweet):
        return ""
    day, id = text_field(tweet, "created_at"), text_field(tweet, "id")
    # An id counts time. Both are compared as they are written.
    is_older = "2006" < day < _FIRST_LONG_POSTS or (
        len(id) >= 15 and id.zfill(len(_FIRST_LONG_POST_ID)) < _FIRST_LONG_POST_ID
    )
    if is_older or len(text := _text(tweet)) > 4 * _NEAR_THE_LIMIT:
        return ""
    words = html.unescape(_MENTIONS_AND_MEDIA.sub("", text))
    return words if len(words) <= _LONGEST_START else ""


def _is_tweets(source: Source, finder: ColumnFinder) -> bool:
    head = read_head(source, finder.options.encoding)
    if head.startswith("window."):
        return False
    if _TEXT.search(head):
        return bool(_MARKS.search(head) or _PAGE.search(head))
    return bool(_PAGE.search(head)) and not re.search(r'"data"\s*:\s*\[\s*\{', head)


FORMATS = [Format(JSON_SUFFIXES, read_tweets, has_labels=True, recognises=_is_tweets)]
