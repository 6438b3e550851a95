"""Small XER files. Calendar 5 works Monday to Friday and calendar 7 every day, 08:00 to 16:00."""

from datetime import date


def day(number, hour=8):
    return f"2027-03-{number:02} {hour:02}:00"


def calendar(key, weekdays, exceptions=(), shifts=("s|08:00|f|16:00",), **fields):
    """P6 counts weekdays from 1 for Sunday. An exception is a day of March, and its shifts."""

    def listed(own):
        return "".join(f"(0||{number}({each})())" for number, each in enumerate(own))

    week = "".join(f"\x7f\x7f  (0||{n}()({listed(shifts * (n in weekdays))}))" for n in range(1, 8))
    special = "".join(
        f"(0||{index}(d|{(date(2027, 3, number) - date(1899, 12, 30)).days})({listed(own)}))"
        for index, (number, own) in enumerate(exceptions)
    )
    data = f"(0||CalendarData()((0||DaysOfWeek()({week}))(0||Exceptions()({special}))))"
    return {"clndr_id": key, "clndr_name": f"{key} days", "clndr_data": data} | fields


def project(key=1, **fields):
    head = {"proj_id": key, "proj_short_name": f"P{key}", "clndr_id": 5, "export_flag": "Y"}
    return head | {"plan_start_date": day(1, 0), "last_recalc_date": day(1, 0)} | fields


def task(key, days=1, **fields):
    head = {"task_id": key, "proj_id": 1, "clndr_id": 5, "task_code": key, "task_name": f"T{key}"}
    lengths = dict.fromkeys(("target_drtn_hr_cnt", "remain_drtn_hr_cnt"), 8 * days)
    return head | {"task_type": "TT_Task", "status_code": "TK_NotStart"} | lengths | fields


def dated(first, last):
    return {"early_start_date": day(first), "early_end_date": day(last, 16)}


def begun(first, remaining):
    fields = {"status_code": "TK_Active", "act_start_date": day(first)}
    return fields | {"remain_drtn_hr_cnt": 8 * remaining}


def done(first, last):
    return begun(first, 0) | {"status_code": "TK_Complete", "act_end_date": day(last, 16)}


def link(before, after, kind="FS", days=0):
    ends = {"task_id": after, "pred_task_id": before}
    return ends | {"pred_type": f"PR_{kind}", "lag_hr_cnt": 8 * days}


def crew(*keys, rates=((1, 1),), **fields):
    """One resource, with its limit from days of March on, and its assignment to these tasks."""
    resource = {"rsrc_id": 1, "rsrc_short_name": "Crew", "rsrc_type": "RT_Labor", "clndr_id": 5}
    return {
        "RSRC": [resource | fields],
        "RSRCRATE": [
            {"rsrc_id": 1, "start_date": day(n, 0), "max_qty_per_hr": u} for n, u in rates
        ],
        "TASKRSRC": [{"task_id": key, "rsrc_id": 1, "remain_qty_per_hr": 1} for key in keys],
    }


def file(*tasks, links=(), now=1, options=None, **more):
    tables = {
        "CURRTYPE": [{"curr_id": 1, "curr_symbol": "$"}],
        "PROJECT": [project(last_recalc_date=day(now, 0))],
        "CALENDAR": [calendar(5, range(2, 7)), calendar(7, range(1, 8))],
        "SCHEDOPTIONS": [{"proj_id": 1} | {f"sched_{k}": v for k, v in (options or {}).items()}],
        "TASK": tasks,
        "TASKPRED": [{"task_pred_id": n} | each for n, each in enumerate(links, start=1)],
    }
    lines = ["ERMHDR\t19.12\t2027-03-01\tProject\tadmin\tadmin\tdb\tProject Management\tUSD"]
    for name, rows in (tables | more).items():
        fields = list(dict.fromkeys(field for row in rows for field in row))
        lines += [f"%T\t{name}", "\t".join(["%F", *fields])] * bool(rows)
        lines += ["\t".join(["%R", *(str(row.get(f, "")) for f in fields)]) for row in rows]
    return "\r\n".join([*lines, "%E", ""])


def site():
    """A little of everything."""
    return file(
        task("A", 2, **done(1, 2), wbs_id=2),
        task("B", 4, **begun(3, 2), **dated(8, 9), wbs_id=2, task_name="Ściany żelbetowe"),
        task("C", 3, **dated(10, 12), wbs_id=3),
        task("D", 2, **dated(10, 11), cstr_type="CS_MEOB", cstr_date=day(26, 16)),
        task("E", 2, **dated(13, 14), clndr_id=7),
        task("F", 0, task_type="TT_FinMile", early_start_date=day(15), early_end_date=day(15)),
        links=[link(*pair) for pair in ("AB", "BC", "BD", "CE", "EF")] + [link("D", "F", "FF", 1)],
        now=8,
        PROJWBS=[
            {"wbs_id": 1, "proj_id": 1, "proj_node_flag": "Y", "wbs_name": "Site"},
            {"wbs_id": 2, "proj_id": 1, "parent_wbs_id": 1, "wbs_short_name": "1"},
            {
                "wbs_id": 3,
                "proj_id": 1,
                "parent_wbs_id": 2,
                "wbs_short_name": "a",
                "wbs_name": "Roof",
            },
        ],
        **crew("B", "C", "D"),
    )
