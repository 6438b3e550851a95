"""What F is, and how much better a schedule could be, in sentences."""

from app.report.solved import Solved
from app.report.wording import number


def meaning_of_f(solved: Solved) -> str:
    sentence = (
        f"F is the sum of the milestones' reserves in {solved.words.period}s, each times its "
        f"weight, and higher is better. This schedule has F = {number(solved.result.F)}."
    )
    if solved.result.weighting == "protection" and solved.result.milestones[1:]:
        sentence += " The milestone with the least reserve for its amount of work weighs most."
    return sentence


def room_for_improvement(solved: Solved) -> str:
    result, words = solved.result, solved.words
    if result.optimal:
        return "No better schedule exists."
    if result.bounds.makespan >= result.makespan:
        sentence = "No schedule can end earlier, but one may be better in other ways."
    else:
        earliest = words.finish_of_period(result.bounds.makespan)
        ends = "on an earlier day" if earliest == solved.end else words.phrase("before", earliest)
        sentence = f"A better schedule may exist, but none can end {ends}."
    if solved.features_f:
        sentence += f" The best schedule has an F of at most {number(result.bounds.F)}."
    return sentence
