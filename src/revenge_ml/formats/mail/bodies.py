"""The text in the parts of an e-mail, without its attachments."""

from contextlib import suppress
from email.message import Message

from revenge_ml.formats.documents.pages import VisibleText


def body_text(part: Message, encoding: str | None) -> str:
    """Return the text that a mail program would show. Quoted HTML gets ``>`` before its lines."""
    if part.get_content_disposition() == "attachment" or part.get_content_maintype() == "message":
        return ""
    kind = part.get_content_type()
    if part.is_multipart():
        inner = [child for child in part.get_payload() if isinstance(child, Message)]
        texts = [text for child in inner if (text := body_text(child, encoding)).strip()]
        # Alternatives say the same, and the plainest comes first.
        return "\n\n".join(texts[:1] if kind == "multipart/alternative" else texts)
    if part.get_content_maintype() == "multipart":
        raise ValueError("its parts cannot be found")
    content = part.get_payload(decode=True)
    if kind not in ("text/plain", "text/html") or not isinstance(content, bytes):
        return ""
    text = decode(content, part.get_content_charset(), encoding)
    if kind == "text/plain":
        return text
    page = _QuotingText()
    page.feed(text)
    page.close()
    return page.text()


def decode(content: bytes, declared: str | None, given: str | None) -> str:
    """Return the text under the first encoding that fits. Old mail often declares a wrong one."""
    # Programs that declare these write Windows-1252, or UTF-8.
    if declared in ("us-ascii", "iso-8859-1"):
        declared = None
    for encoding in filter(None, (declared, "utf-8", given)):
        with suppress(LookupError, ValueError):
            return content.decode(encoding)
    return content.decode("cp1252", "replace")


class _QuotingText(VisibleText):
    def __init__(self) -> None:
        super().__init__()
        self._blockquotes = 0
        self._preformatted = 0

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self._blockquotes += tag == "blockquote"
        self._preformatted += tag == "pre"
        super().handle_starttag(tag, attrs)

    def handle_endtag(self, tag: str) -> None:
        self._blockquotes = max(0, self._blockquotes - (tag == "blockquote"))
        self._preformatted = max(0, self._preformatted - (tag == "pre"))
        super().handle_endtag(tag)

    def handle_data(self, data: str) -> None:
        for number, line in enumerate(data.split("\n") if self._preformatted else [data]):
            if number:
                self.add("\n")
            if self._blockquotes and self.pieces[-1:] == ["\n"]:
                self.add("> ")
            super().handle_data(line)

    def text(self) -> str:
        lines = [" ".join(line.split()) for line in "".join(self.pieces).split("\n")]
        return "\n".join(lines)
