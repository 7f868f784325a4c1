"""Keep the passwords in URIs out of whatever is printed or stored."""

import re

_PASSWORD = re.compile(r"(://[^:/@\s]*:)\S*(?=@)|(password=)[^&\s]+", re.IGNORECASE)


def redact(text: str) -> str:
    """Hide the passwords of any URIs.

    >>> redact("no route to postgresql://lab:p@ss@db/runs")
    'no route to postgresql://lab:***@db/runs'
    """
    return _PASSWORD.sub(lambda match: f"{match[1] or match[2]}***", text)
