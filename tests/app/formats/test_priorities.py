import pytest

from app.formats.export import WRITERS
from tests.app.formats.msproject import files as msproject
from tests.app.formats.planner.support import noticed, read, solve
from tests.app.formats.xer import files as xer
from tests.support.projects import solved


def priorities(imported):
    return [each.get("priority", 0) for each in imported.project["activities"]]


def table(heading, *cells):
    return f"id;duration;{heading}\n" + "".join(f"t{n};1;{x}\n" for n, x in enumerate(cells))


@pytest.mark.parametrize(("first", "second", "starts"), [(100, 900, [5, 0]), (900, 100, [0, 5])])
def test_in_ms_project_the_higher_one_goes_first(first, second, starts):
    tasks = msproject.task(1, 5, Priority=first), msproject.task(2, 5, Priority=second)
    imported = read(msproject.file(*tasks, parts=msproject.crew(1, 2)))

    assert [each["start"] for each in solved(imported.project)["activities"]] == starts
    assert "priority" not in noticed(imported)


def test_a_summary_passes_its_priority_on_and_1000_is_only_the_highest():
    imported = read(
        msproject.file(
            msproject.task(0, level=0, Summary=1, Priority=900),
            msproject.task(1, Summary=1, Priority=700),
            msproject.task(2, level=2, Summary=1, Priority=500),
            msproject.task(3, level=3, Priority=500),
            msproject.task(4, level=2, Priority=0),
            msproject.task(5),
            msproject.task(6, Priority=1000),
        )
    )

    assert priorities(imported) == [200, -500, 0, 500]
    assert noticed(imported) == {"priority_inherited": ["3"], "priority": ["6"]}


def test_p6_has_five_levels():
    names = ["PT_Top", "PT_High", "PT_Normal", "PT_Low", "PT_Lowest", "PT_Odd"]
    imported = read(xer.file(*(xer.task(n, priority_type=x) for n, x in enumerate(names, 1))))

    assert priorities(imported) == [2, 1, 0, -1, -2, 0]
    assert noticed(imported) == {"priority_not_read": ["6"]}


@pytest.mark.parametrize(
    ("heading", "cells", "expected", "codes"),
    [
        ("Priority", ["High", "low", "", "Highest", "Medium"], [1, -1, 0, 2, 0], []),
        ("Priorytet", ["Wysoki", "Średni", "Niski"], [1, 0, -1], []),
        ("Priorität", ["sehr hoch", "niedrig"], [2, -1], []),
        ("Priorité", ["Élevée", "Priorité basse"], [1, -1], []),
        ("Prioridad", ["1 - Alta", "3 - Baja"], [1, -1], []),
        ("Prioridade", ["Baixa", "talvez", "7", "Alta"], [-1, 0, 0, 1], ["priority_not_read"]),
        ("Priority", ["1", "3", "-2", ""], [1, 3, -2, 0], ["priority_order"]),
        ("Priority", ["500", "900", ""], [0, 400, 0], ["priority_order"]),
        ("Priority", ["500", "500"], [0, 0], []),
        ("Priority", ["P0", "P2", ""], [3, 1, 0], []),
        ("Priority", ["P0", "P1", "High"], [2, 1, 0], ["priority_not_read"]),
        ("Priority", ["500", "1.000", "1\xa0000"], [0, 500, 500], ["priority_order"]),
        ("Priority", ["9.00E+02", "９００", "2.00"], [900, 900, 2], ["priority_order"]),
        ("Rank", ["1", "1.5", "2"], [2, 0, 1], ["priority_not_read"]),
        ("Rank", ["1", "3", ""], [3, 1, 0], []),
        ("Priority (1 = highest)", ["1", "3"], [3, 1], []),
        ("Priority (1-5, 5 is high)", ["1", "3"], [1, 3], []),
        ("Rank", ["0|i0001:", "0|i0002:"], [0, 0], ["columns_not_read"]),
    ],
)
def test_a_table_has_words_numbers_or_ranks(heading, cells, expected, codes):
    imported = read(table(heading, *cells))

    assert (priorities(imported), list(noticed(imported))) == (expected, codes)


def test_the_advice_of_the_notice_turns_the_order_around():
    text = table("Prio", 1, 2)

    assert "rank=Prio." in read(text).sentences()[0]
    assert priorities(read(text, columns="rank=Prio")) == [2, 1]


def test_a_summary_row_passes_its_priority_on():
    text = "wbs,name,duration,priority\n1,Shell,,High\n1.1,Dig,1,\n1.2,Pour,1,Medium\n2,Paint,1,"

    assert priorities(read(text)) == [1, 0, 0]


def ranked(values):
    activities = [{"id": n, "duration": 1, "priority": x} for n, x in enumerate(values)]
    return solve({"activities": activities})


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize("values", [[1, 0, -2], [500, 7, -(10**9), 0, 10**9, 8]])
def test_priorities_read_back_from_every_export(kind, values):
    assert priorities(read(WRITERS[kind].write(*ranked(values)))) == values


@pytest.mark.parametrize(
    ("kind", "shown"), [("msproject", [499, 250, 0, -1]), ("xer", [2, 1, 0, -1])]
)
def test_the_tools_own_field_keeps_the_order_and_never_says_do_not_level(kind, shown):
    data = WRITERS[kind].write(*ranked([500, 7, 0, -1])).replace(b"Leeway: ", b"")

    assert priorities(read(data)) == shown
