"""The kinds of warning in results and evaluations. `docs/warnings.md` explains each."""

from collections.abc import Iterable
from typing import Literal

from app.schemas.notice import Notice

MOST_ACTIVITIES = 1000

Code = Literal[
    # The plan
    "fixed_start_missed", "more_fixed_starts_missed", "fixed_start_rounded", "delayed_by_limits",
    "long_wait", "holidays_incomplete", "holidays_unknown", "unknown_in_baseline",
    "spanning_demands_ignored", "spanning_links_ignored", "mode_impossible",
    "more_modes_impossible", "part_unit_unused", "leave_ignored", "time_skipped", "time_repeated",
    "more_unclear_times",
    # Begun work
    "link_broken", "more_links_broken", "past_overload", "ongoing_overload", "more_overloads",
    "started_before_release", "started_off_fixed_start", "progress_after_status_time",
    "remaining_assumed", "choice_assumed", "rests_in_turn",
    # The solve or the evaluation
    "promise_broken", "reserve_short", "promises_ignored", "waits_for_baseline", "slip_cost_unused",
    "baseline_missing", "schedule_repaired", "priorities_ignored", "solver_warning",
    "scenarios_cut_short", "scenarios_ignored", "quote_cost_unknown",
    "what_if_cut_short", "simulations_cut_short", "risks_unused",
    "chains_cut", "options_ignored",
    "callback_ignored", "more_violations", "more_warnings",
]  # fmt: skip


def notice(code: Code, message: str, activities: Iterable[str] = ()) -> Notice:
    """A warning about the activities with these ids. Repeated ids are dropped."""
    ids = list(dict.fromkeys(activities))
    return Notice(code=code, message=message, activities=ids[:MOST_ACTIVITIES])
