"""Small MS Project files. 1 March 2027 is a Monday, and a day runs 08:00-12:00 and 13:00-17:00."""

from pathlib import Path

SAMPLES = Path(__file__).parent / "samples"


def xml(tag, *children, **fields):
    listed = "".join(f"<{name}>{value}</{name}>" for name, value in fields.items())
    return f"<{tag}>{listed}{''.join(children)}</{tag}>"


def task(uid, days=1, *links, level=1, **fields):
    head = {"UID": uid, "Name": f"T{uid}", "OutlineLevel": level, "Duration": hours(8 * days)}
    return xml("Task", *links, **head | fields)


def dated(first, last):
    return {"Start": day(first), "Finish": day(last, 17)}


def hours(count):
    return f"PT{count}H0M0S"


def link(uid, kind=1, lag=0, form=7):
    return xml("PredecessorLink", PredecessorUID=uid, Type=kind, LinkLag=lag, LagFormat=form)


def day(number, hour=8):
    return f"2027-03-{number:02}T{hour:02}:00:00"


def days_off(first, last, **fields):
    period = xml("TimePeriod", FromDate=f"{first}T00:00:00", ToDate=f"{last}T23:59:00")
    return xml("Exceptions", xml("Exception", period, **{"DayWorking": 0} | fields))


def with_saturdays(uid):
    saturday = xml("WeekDays", xml("WeekDay", DayType=7, DayWorking=1))
    return xml("Calendar", saturday, UID=uid, Name="Six days")


def crew(*uids, **fields):
    """One resource, and its assignment to these tasks."""
    resource = xml("Resource", **{"UID": 1, "Name": "Crew", "MaxUnits": 1} | fields)
    listed = (xml("Assignment", TaskUID=uid, ResourceUID=1, Units=1) for uid in uids)
    return [xml("Resources", resource), xml("Assignments", *listed)]


def file(*tasks, parts=(), calendar="", others="", **fields):
    calendars = xml("Calendars", xml("Calendar", calendar, UID=1), others)
    head = {"StartDate": day(1), "CalendarUID": 1}
    return xml("Project", calendars, xml("Tasks", *tasks), *parts, **head | fields)
