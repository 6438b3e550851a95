"""P6 XML, made fit for MPXJ to turn into XER."""

import re

from app.faults import UnreadableError, quoted
from app.formats.file_dates import as_minute, as_moment, is_unset
from app.formats.msproject.values import clock_time

_BREAKS_A_ROW = re.compile(r"\t|&#0*(?:9|10|13);|&#x0*[9aAdD];|[\r\n](?= *%)")
_TIME = re.compile(r"<((?:\w+:)?(?:\w*Date|Start|Finish))>([^<>]+)<")
_DECIMAL_COMMA = re.compile(
    r"(<(?:\w+:)?(?:\w*(?:Duration|Units|UnitsPerTime|PercentComplete)|Lag|HoursPer\w+)>\s*-?\d+),"
)


def prepared(text: str) -> str:
    """Clean the XML, as MPXJ would copy tabs into XER's cells, and drop values it can't read."""
    text = _DECIMAL_COMMA.sub(r"\1.", _BREAKS_A_ROW.sub(" ", text))
    return _TIME.sub(lambda found: f"<{found[1]}>{_written(found)}<", text)


def _written(found: re.Match[str]) -> str:
    tag, text = found[1], found[2].strip()
    if is_unset(text):
        return ""
    if moment := as_moment(text):
        return moment.isoformat()
    if not tag.endswith("Date") and (minute := as_minute(text)) is not None:
        # P6 ends a shift with its last minute, which may be written 16:59:59.
        return clock_time(minute - (tag.endswith("Finish") and text.endswith(":59:59")))
    if not re.search(r"\d.*\d", text):  # an option, such as <CalculateFloatBasedOnFinishDate>
        return text
    line = found.string.count("\n", 0, found.start()) + 1
    example = "2027-03-01T08:00:00" if tag.endswith("Date") else "08:00:00"
    raise UnreadableError(f"Line {line}: <{tag}> must be like {example}, not {quoted(text, 40)}.")
