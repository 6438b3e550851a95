"""Reading a table, and the schedule that it gives."""

import io

from openpyxl import Workbook

from tests.app.formats.test_tables import read
from tests.support.projects import solved


def schedule(data, **hints):
    """By name: days of 2027 such as "03-01 03-05", or periods where there are no dates."""
    result = solved(read(data, **hints).project | {"options": {"method": "priority"}})
    return {
        each.get("name") or each["id"]: (
            f"{each['start_at'][5:10]} {each['finish_at'][5:10]}"
            if "start_at" in each
            else (each["start"], each["finish"])
        )
        for each in result["activities"]
    }


def outline(data, **hints):
    """By name, the path of groups over each activity."""
    project = read(data, **hints).project
    groups = {each["id"]: each for each in project.get("groups", [])}

    def path(id_):
        return [*path(groups[id_].get("parent")), groups[id_].get("name", id_)] if id_ else []

    return {x.get("name", x["id"]): "/".join(path(x.get("group"))) for x in project["activities"]}


def codes(data, **hints):
    return {each.code for each in read(data, **hints).notices.listed()}


def sheet_of(rows, style):
    """A workbook of one sheet, once `style` has been at it."""
    book = Workbook()
    for row in rows:
        book.active.append(row)
    style(book.active)
    book.save(output := io.BytesIO())
    return output.getvalue()
