"""What F is, and how much better a schedule could be, in sentences."""

from app.report.solved import Solved
from app.report.wording import number


def meaning_of_f(solved: Solved) -> str:
    sentence = (
        f"F is the sum of the milestones' reserves in {solved.words.period}s, each times its "
        f"weight, and higher is better. This schedule has F = {number(solved.result.F)}."
    )
    if solved.result.weighting == "protection":
        sentence += " The milestone with the least reserve for its amount of work weighs most."
    return sentence


def room_for_improvement(solved: Solved) -> str:
    result, words = solved.result, solved.words
    if result.optimal:
        return "No better schedule exists."
    earliest = words.phrase("before", words.finish_of_period(result.bounds.makespan))
    ends = "earlier" if result.bounds.makespan >= result.makespan else earliest
    sentence = f"It is not proved that this schedule is the best. No schedule can end {ends}."
    if solved.features_f:
        sentence += f" The best one has an F of at most {number(result.bounds.F)}."
    return sentence
