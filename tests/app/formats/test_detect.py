import pytest

from app.formats import mpxj
from tests.app.formats.msproject import files as msproject
from tests.app.formats.planner.support import days, read, starts
from tests.app.formats.test_mpxj import needs_java, p6_xml


@pytest.mark.slow
@needs_java
def test_p6_xml_is_known_by_its_content_and_read_as_xer_is():
    imported = read(p6_xml())

    assert imported.format == "p6xml"
    assert starts(imported) == {"A11": "03T07:00:00", "A21": "04T07:00:00"}


def test_an_mpp_file_goes_through_mpxj_even_with_a_workbook_embedded(monkeypatch):
    converted = msproject.file(msproject.task(7, 2)).encode()
    monkeypatch.setattr(mpxj, "to_msproject_xml", lambda data, limits: converted)
    imported = read(b"\xd0\xcf\x11\xe0" + "Props14 Workbook".encode("utf-16-le"))

    assert (imported.format, days(imported)) == ("mpp", {"7": "03-01 03-02"})
