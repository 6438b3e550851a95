"""Callers' text in XML, which can't hold every character."""

import re

_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def fit_for_xml(text: str) -> str:
    return _FORBIDDEN.sub("\ufffd", text)
