"""The words in cells, in the languages of the headings."""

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
    return {simplified(x): meaning for meaning, listed in words.items() for x in listed.split()}


def _numbered(*names: str) -> dict[str, int]:
    return {simplified(x): n for n, each in enumerate(names, start=1) for x in each.split()}


def _phrases(listed: str) -> frozenset[str]:
    return frozenset(map(simplified, listed.split("|")))


UNITS = _meanings(
    second="sec secs second seconds",
    minute="m min mins minute minutes minut minuty minuta minutach minuten minuto minutos",
    hour="h hr hrs hour hours g godz godzin godzina godziny godzinach std stunde stunden heure "
    "heures hora horas ora ore uur uren timer timmar saat jam hod ч час часа часов 小时 時間 시간",
    day="d dy dys day days wd workday workdays dzien dni dnia dn dniach tag tage tagen arbeitstag "
    "arbeitstage arbeitstagen werktage j jr jrs jour jours dia dias gg giorno giorni dag dagen "
    "dage "
    "dagar dager gün hari ngày dní dny nap д дн день дня дней дни днів 天 日 日間 工作日 "
    "个工作日 人日 일",
    week="w wk wks week weeks t tydz tyg tydzien tygodnie tygodni tygodniach wo woche wochen sm "
    "sem sems semaine semaines semana semanas settimana settimane weken vecka veckor uge uke "
    "hafta minggu tuần kw нед неделя недели недель 周 週 週間 주",
    month="mo mos mon mons mth mths month months mies miesiac miesiace miesiecy miesiacach monat "
    "monate monaten mois mes meses ms mss mese mesi maand maanden мес месяц 个月 개월",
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
LINK_TYPES = _meanings(FS="FS ZR EA FD FC TI FI ОН", SS="SS RR AA DD CC II НН", FF="FF ZZ EE TT ОО")
LINK_TYPES |= _meanings(SF="SF RZ AE DF CF IT IF НО")
LINK_TYPES = {word.upper(): kind for word, kind in LINK_TYPES.items()}
MONTHS = _numbered(
    "jan january sty styczen stycznia januar janner janv janvier ene enero janeiro gen gennaio "
    "januari янв января",
    "feb february lut luty lutego februar fev fevr fevrier febrero fevereiro febbraio februari "
    "фев февраля",
    "mar march marzec marca mrz marz mars marzo marco mrt maart maret мар марта",
    "apr april kwi kwiecien kwietnia avr avril abr abril aprile апр апреля",
    "may maj maja mai mayo maio mag maggio mei май мая",
    "jun june cze czerwiec czerwca juni juin junio junho giu giugno июн июня",
    "jul july lip lipiec lipca juli juil juillet julio julho lug luglio июл июля",
    "aug august sie sierpien sierpnia aout ago agosto augustus augusti agustus авг августа",
    "sep sept september wrz wrzesien wrzesnia septembre septiembre set setembro settembre сен "
    "сентября",
    "oct october paz pazdziernik pazdziernika okt oktober octobre octubre out outubro ott "
    "ottobre окт октября",
    "nov november lis listopad listopada novembre noviembre novembro ноя ноября",
    "dec december gru grudzien grudnia dez dezember decembre dic diciembre dezembro des dicembre "
    "дек декабря",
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
ONGOING = _phrases("ongoing|on going|continuous|throughout|laufend|continu|continuo|permanente")
NOTHING = ONGOING | _phrases(
    "n a|na|none|null|nan|tbd|tbc|tba|unassigned|nd|n d|nv|nc|brak|keine|keiner|aucun|aucune|"
    "ninguno|ninguna|nenhum|nenhuma"
)
DONE = _phrases(
    "done|complete|completed|finished|closed|resolved|zakonczone|zakonczony|ukonczone|gotowe|"
    "zrobione|erledigt|fertig|abgeschlossen|termine|terminee|fait|acheve|hecho|completado|"
    "completada|terminado|terminada|finalizado|finalizada|concluido|concluida|feito|"
    "completato|fatto|voltooid|klaar|klar|selesai|tamamlandı|готово|выполнено|完了|完成|已完成|완료"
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
    "total general|total geral|total days|total duration|total hours|totale|totaal|итого|всего|"
    "合计|合計|합계"
)
