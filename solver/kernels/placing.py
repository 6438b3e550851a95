"""Finding room for one activity, and booking it. All decoders and methods but `twins.py` come here.

The functions take a *row* of the profile. That is an activity, or in the flexible decoder a mode
with its team.
"""

from solver.compiled.jit import inline
from solver.kernels.pauses import Pauses, add_pieces, fit_with_pauses
from solver.kernels.profile import Profile, add_load, earliest_start


@inline
def has_pauses(pauses: Pauses) -> bool:
    return len(pauses.working.spans) > 0


@inline
def earliest_fit(profile: Profile, pauses: Pauses, row: int, ready: int) -> tuple[int, int]:
    """Return the first start from `ready` on where the row fits while it works, and its finish."""
    if has_pauses(pauses):
        return fit_with_pauses(profile, pauses, row, ready)
    start = earliest_start(profile, row, ready)
    return start, start + profile.duration[row]


@inline
def occupy(profile: Profile, pauses: Pauses, row: int, start: int, finish: int, sign: int) -> None:
    """Add the row to the load, where it has to fit, or with a `sign` of -1 take it off."""
    if has_pauses(pauses):
        add_pieces(profile, pauses, row, start, finish, sign)
    else:
        add_load(profile, row, start, finish, sign)
