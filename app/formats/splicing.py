"""Changing parts of a text file and leaving every other byte as it was, whatever its encoding."""

import json


class Splicer:
    """Edits a file's text. Bytes of a legacy code page or UTF-8 stand in `text` as Latin-1."""

    def __init__(self, data: bytes) -> None:
        encoding: str = json.detect_encoding(data)
        if encoding in ("utf-16", "utf-32"):  # keep the mark, and the order of bytes that it names
            encoding += "-le" if data.startswith(b"\xff\xfe") else "-be"
        self._encoding = "latin-1" if encoding.startswith("utf-8") else encoding
        self.text = data.decode(self._encoding)
        self._edits: list[tuple[int, int, str]] = []

    def replace(self, begin: int, end: int, text: str) -> None:
        """Replace a range. Edits must not overlap, and those at one place keep their order."""
        self._edits.append((begin, end, text))

    def result(self) -> bytes:
        pieces, reached = [], 0
        for begin, end, text in sorted(self._edits, key=lambda edit: edit[:2]):
            pieces += [self.text[reached:begin], text]
            reached = end
        return "".join([*pieces, self.text[reached:]]).encode(self._encoding)
