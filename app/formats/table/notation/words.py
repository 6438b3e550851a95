"""The words in cells, in English, Polish, German, French, Spanish and Portuguese."""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=4096)
def _simplified(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text).casefold().replace("ł", "l").replace("#", " no ")
    bare = re.sub("[\u0300-\u036f]", "", letters)
    return " ".join(re.findall(r"[^\W\d_]+|[0-9]+|%", bare))


def simplified(value: object) -> str:
    """Lower case, without accents or punctuation."""
    return _simplified(str(value)[:100])


def _meanings(**words: str) -> dict[str, str]:
    return {word: meaning for meaning, listed in words.items() for word in listed.split()}


def _numbered(*names: str) -> dict[str, int]:
    return {word: number for number, each in enumerate(names, start=1) for word in each.split()}


def _phrases(listed: str) -> frozenset[str]:
    return frozenset(listed.split("|"))


UNITS = _meanings(
    second="sec secs second seconds",
    minute="m min mins minute minutes minut minuty minuta minutach minuten minuto minutos",
    hour="h hr hrs hour hours g godz godzin godzina godziny godzinach std stunde stunden heure "
    "heures hora horas",
    day="d dy dys day days wd workday workdays dzien dni dnia dn dniach tag tage tagen arbeitstag "
    "arbeitstage arbeitstagen werktage j jr jrs jour jours dia dias",
    week="w wk wks week weeks t tydz tyg tydzien tygodnie tygodni tygodniach wo woche wochen sm "
    "sem sems semaine semaines semana semanas",
    month="mo mos mon mons mth mths month months mies miesiac miesiace miesiecy miesiacach monat "
    "monate monaten mois mes meses ms mss",
)
ELAPSED_UNITS = (
    {f"e{word}": unit for word, unit in UNITS.items() if word not in ("t", "j")}
    | _meanings(day="cd kt kalendertag kalendertage kalendertagen ft ftag ftage diast diasd")
    | _meanings(hour="fstd", week="fwoche fwochen")
)
ELAPSED = _phrases(
    "calendar|cal|elapsed|kalendarzowe|kalendarzowych|kalendarzowy|calendaire|calendaires|ecoule|"
    "ecoules|natural|naturales|calendario|corrido|corridos|transcurridos|decorridos"
)
WORKING = _phrases(
    "working|work|business|robocze|roboczych|roboczy|ouvre|ouvres|ouvrables|habil|habiles|"
    "laborable|laborables|util|uteis"
)
LINK_TYPES = _meanings(FS="FS ZR EA FD FC TI", SS="SS RR AA DD CC II", FF="FF ZZ EE TT")
LINK_TYPES |= _meanings(SF="SF RZ AE DF CF IT")
MONTHS = _numbered(
    "jan january sty styczen stycznia januar janner janv janvier ene enero janeiro",
    "feb february lut luty lutego februar fev fevr fevrier febrero fevereiro",
    "mar march marzec marca mrz marz mars marzo marco",
    "apr april kwi kwiecien kwietnia avr avril abr abril",
    "may maj maja mai mayo maio",
    "jun june cze czerwiec czerwca juni juin junio junho",
    "jul july lip lipiec lipca juli juil juillet julio julho",
    "aug august sie sierpien sierpnia aout ago agosto",
    "sep sept september wrz wrzesien wrzesnia septembre septiembre set setembro",
    "oct october paz pazdziernik pazdziernika okt oktober octobre octubre out outubro",
    "nov november lis listopad listopada novembre noviembre novembro",
    "dec december gru grudzien grudnia dez dezember decembre dic diciembre dezembro",
)
WEEKDAYS = _numbered(
    "mon monday mo pn pon poniedzialek montag lun lundi lunes seg segunda",
    "tue tues tuesday tu wt wto wtorek di die dienstag mar mardi martes ter terca",
    "wed wednesday we sr sro sroda mi mit mittwoch mer mercredi mie miercoles qua quarta",
    "thu thur thurs thursday th cz czw czwartek do don donnerstag jeu jeudi jue jueves qui quinta",
    "fri friday fr pt pia piatek fre freitag ven vendredi vie viernes sex sexta",
    "sat saturday sa sb sob sobota sam samstag samedi sab sabado",
    "sun sunday su nd ndz nie niedz niedziela so son sonntag dim dimanche dom domingo",
)
YES = _phrases("yes|y|true|1|x|tak|prawda|ja|wahr|oui|vrai|si|verdadero|sim|verdadeiro")
NO = _phrases("no|n|false|0|nie|falsz|nein|falsch|non|faux|falso|nao")
NOTHING = _phrases(
    "n a|na|none|null|nan|tbd|tbc|tba|unassigned|nd|n d|nv|nc|brak|keine|keiner|aucun|aucune|"
    "ninguno|ninguna|nenhum|nenhuma"
)
DONE = _phrases(
    "done|complete|completed|finished|closed|resolved|zakonczone|zakonczony|ukonczone|gotowe|"
    "zrobione|erledigt|fertig|abgeschlossen|termine|terminee|fait|acheve|hecho|completado|"
    "completada|terminado|terminada|finalizado|finalizada|concluido|concluida|feito"
)
NOT_BEGUN = _phrases(
    "not started|to do|todo|open|new|planned|pending|backlog|nierozpoczete|do zrobienia|offen|"
    "nicht begonnen|a faire|non demarre|non commence|no iniciado|pendiente|nao iniciado|pendente"
)
PRIORITIES = {
    phrase: priority
    for priority, listed in {
        3: "blocker|immediate",
        2: "highest|very high|top|critical|urgent|najwyzszy|bardzo wysoki|krytyczny|pilny|pilne|"
        "hochste|am hochsten|sehr hoch|kritisch|dringend|tres haute|tres elevee|la plus haute|"
        "critique|urgente|muy alta|maxima|critica|critico|muito alta|altissima",
        1: "high|higher|h|major|important|must|must have|wysoki|wysoka|hoch|wichtig|haute|haut|"
        "elevee|eleve|importante|alta|alto",
        0: "medium|med|m|normal|moderate|standard|should|should have|sredni|srednia|normalny|"
        "mittel|moyenne|moyen|normale|media|medio",
        -1: "low|lower|l|minor|could|could have|nice to have|niski|niska|niedrig|gering|basse|bas|"
        "faible|baja|bajo|baixa|baixo",
        -2: "lowest|very low|trivial|najnizszy|bardzo niski|niedrigste|am niedrigsten|"
        "sehr niedrig|tres basse|tres faible|la plus basse|muy baja|minima|muito baixa",
    }.items()
    for phrase in _phrases(listed)
}
BUDGET = _phrases("budget|non renewable|nonrenewable|budzet|presupuesto|orcamento")
MILESTONE = _phrases(
    "milestone|start milestone|finish milestone|kamien milowy|meilenstein|jalon|hito|marco"
)
PHASE = _phrases("phase|stage|group|section|project|summary|etap|faza|fase|etapa|lot|abschnitt")
TOTAL = _phrases(
    "total|totals|grand total|subtotal|sum|suma|razem|lacznie|summe|gesamt|gesamtdauer|totaux|"
    "total general|total geral|total days|total duration|total hours"
)
