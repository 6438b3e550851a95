"""The codes of the warnings that releases 1.0 and 1.1 stored, before results had notices.

The patterns have those releases' wording. They never change, and a new warning needs none.
"""

from fnmatch import fnmatchcase

from app.schemas.notice import Notice

_CODES = {
    "Conflict: *": "fixed_start_missed",
    "In all, *": "more_fixed_starts_missed",
    "Resource limits move the end by *": "delayed_by_limits",
    "From *, the holidays of *": "holidays_incomplete",
    "The *holidays * None are counted after that.": "holidays_unknown",
    "The baseline has *": "unknown_in_baseline",
    "Spanning work holds nothing back*": "spanning_demands_ignored",
    "Links between the spanning *": "spanning_links_ignored",
    "Mode *": "mode_impossible",
    "There are * modes that can never be chosen. *": "more_modes_impossible",
    "Begun work *": "link_broken",
    "There are * links that begun work breaks. *": "more_links_broken",
    "The progress of *": "past_overload",
    "The begun work *": "ongoing_overload",
    "There are * times when begun work exceeds a capacity. *": "more_overloads",
    "For the begun work *": "choice_assumed",
    "Activity * started before its release. The actuals were kept.": "started_before_release",
    "Activity * at its fixed start. The actuals were kept.": "started_off_fixed_start",
    # Release 1.0's sentence on progress after the status time, which is sorted with past work.
    "Activity * The actuals were kept.": "actuals_kept",
    "Activity * after the status time. It was kept as given.": "progress_after_status_time",
    'Activity * but never over "availability".': "long_wait",
    'Activity * has no "remaining". *': "remaining_assumed",
    "Activity * when no working period begins. *": "fixed_start_rounded",
    'Without a "baseline", *': "baseline_missing",
    "Method * missed a fixed start*": "schedule_repaired",
    "Method * goes by its rule, *": "priorities_ignored",
    "Time ran out after *": "what_if_cut_short",
    "The simulations were cut short *": "simulations_cut_short",
    "No simulations were run, *": "simulations_cut_short",
    "Critical chains are cut *": "chains_cut",
    "There are more warnings than these.": "more_warnings",
    "*": "solver_warning",
}


def stored_notice(warning: str) -> Notice:
    """The warning with the code of the first pattern that it matches, and without activities."""
    code = next(code for pattern, code in _CODES.items() if fnmatchcase(warning, pattern))
    return Notice(code=code, message=warning, activities=[])
