"""MPXJ's imitations of P6 and MS Project, as a check that shares no code with Leeway."""

from functools import cache
from typing import Any

Days = dict[str, tuple[str, str]]
"""The first and the last day of each task that has not begun, by its id."""


@cache
def java(name: str) -> Any:
    import jpype
    import mpxj  # noqa: F401 (puts its jars on the class path)

    if not jpype.isJVMStarted():
        jpype.startJVM("-Xmx1g", "-Dlog4j2.StatusLogger.level=OFF")
    return jpype.JClass(name)


def read_by_mpxj(data: bytes) -> Any:
    stream = java("java.io.ByteArrayInputStream")(data)
    return java("org.mpxj.reader.UniversalProjectReader")().read(stream)


def stored_and_scheduled(data: bytes) -> tuple[Days, Days]:
    """The days as MPXJ reads them, and as they are once it has scheduled the file again."""
    project = read_by_mpxj(data)
    properties, is_p6 = project.getProjectProperties(), data.startswith(b"ERMHDR")
    stored = _days(project, is_p6)
    if is_p6:
        scheduler, start = java("org.mpxj.cpm.PrimaveraScheduler")(), properties.getPlannedStart()
    else:
        scheduler, start = java("org.mpxj.cpm.MicrosoftScheduler")(), properties.getStartDate()
        _fill_in_zeros(project)
    scheduler.schedule(project, start)
    return stored, _days(project, is_p6)


def _days(project: Any, is_p6: bool) -> Days:
    found = {}
    for task in project.getTasks():
        is_work = task.getActivityType() is not None if is_p6 else not task.getSummary()
        if is_work and task.getActive() and task.getStart() and task.getActualStart() is None:
            ends = (
                (task.getEarlyStart(), task.getEarlyFinish())
                if is_p6
                else (task.getStart(), task.getFinish())
            )
            name = task.getActivityID() if is_p6 else task.getUniqueID()
            found[str(name)] = str(ends[0])[:10], str(ends[1])[:10]
    return found


def _fill_in_zeros(project: Any) -> None:
    """XML leaves out lengths of 0, which the scheduler insists on."""
    zero = java("org.mpxj.Duration").getInstance(0, java("org.mpxj.TimeUnit").HOURS)
    for task in project.getTasks():
        for field in ("Duration", "ActualDuration", "RemainingDuration"):
            if getattr(task, f"get{field}")() is None:
                getattr(task, f"set{field}")(zero)
    for each in project.getResourceAssignments():
        for field in ("Work", "ActualWork", "RemainingWork"):
            if getattr(each, f"get{field}")() is None:
                getattr(each, f"set{field}")(zero)
