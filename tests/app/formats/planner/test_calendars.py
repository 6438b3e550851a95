import random
from datetime import date, datetime, timedelta

from app.formats.planner.calendars import Calendar, tidy

MONDAY = datetime(2027, 3, 1)
NIGHT, MORNING = tidy([(22 * 60, 90)]), tidy([(600, 660), (480, 540), (520, 560)])


def test_shifts_are_sorted_joined_and_may_pass_midnight():
    assert (NIGHT, MORNING) == (((1320, 1530),), ((480, 560), (600, 660)))


def test_working_time_is_that_of_a_count_minute_by_minute():
    calendar = Calendar("", (NIGHT, MORNING) * 2 + ((),) * 3, {date(2027, 3, 6): NIGHT})
    worked = [
        1440 * day + minute
        for day in range(21)
        for shift in calendar.on(MONDAY.date() + timedelta(day))
        for minute in range(*shift)
    ]
    rng = random.Random(0)
    for _ in range(100):
        first, count = rng.randrange(7 * 1440), rng.randint(1, 500)
        last = [each for each in worked if each >= first][count - 1] + 1
        begin, end = (MONDAY + timedelta(minutes=each) for each in (first, last))

        assert calendar.between(begin, end) == count
        assert calendar.shifted(begin, count) == end
        assert calendar.shifted(end, -count) == calendar.next_start(begin)
