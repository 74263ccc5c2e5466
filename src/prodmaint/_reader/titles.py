"""The other titles that a column is known by. Patterns match a title's key, without accents."""

import re

from prodmaint._reader.dates import folded

_UNITS = "h|hrs?|hours?|days?|weeks?|months?|years?|min(ute)?s?|cycles?|miles|km|kilomet(er|re)s"
_NUMBERED = "(id|no|nr|num|number|nummer|name|code|tag)?"
_ALIASES = {
    "due": "duedate",
    "time": (
        f"(operating|running|run|service|failure|survival|total|age|time|life)?(in)?({_UNITS})"
        f"|({_UNITS}|age|time)(to|at|until)(failure|fail|event|fors|removal)"
        "|t|age|ttf|life|lifetime|duration|runtime|mileage|stateendtime"
        "|(failure|operating|running|survival|event)times?"
        "|(betriebs|lauf|stand|ausfall)?(zeit|stunden)|tage|lebensdauer|zyklen"
        "|temps|heures|jours|duree|tiempo|horas|dias|tempo|ore|giorni|uren|tijd"
    ),
    "event": (
        "status|failed|state|outcome|statefors|fors|eventtype|ereignis|evenement|evento|etat|estado"
        "|work|(work|wo|workorder|order|maintenance|job)type|activity|action|auftragsart"
    ),
    "count": (
        "quantity|qty|counts|freq(uency)?|numberinstate|(number|no)of(units|items)"
        "|anzahl|menge|stuck(zahl)?|quantite|cantidad|quantita|quantidade|aantal"
    ),
    "entry": "(entry|truncation)(age|time)|ageat(entry|start)|startage|lefttruncation",
    "lower": (
        f"(lower(bound|limit)?|left|start|from|von|tl|intervalstart)(time|{_UNITS})?"
        "|lastinspect(ed|ion)|lastgood|lastok"
    ),
    "upper": f"(upper(bound|limit)?|right|end|stop|to|bis|tr|intervalend)(time|{_UNITS})?",
    "mode": "(failure|fault)modes?|fehlerart|ausfallart|modededefaillance|mododefall[ao]",
    "unit": (
        "(unit|asset|engine|machine|equipment|system|vehicle|serial|anlage|maschine|equipement"
        f"|equipo|maquina|macchina){_NUMBERED}"
    ),
    "component": f"(comp|component|part|komponente|bauteil|composant|componente){_NUMBERED}",
    "installed": (
        "(date(of)?)?(install(ed|ation)?|commission(ed|ing)|fitted|inservice|first(seen)?|einbau)"
        "(date|on|at|datum)?"
    ),
    "ended": (
        "(date(of)?)?(remov(ed|al)|retired|fail(ed|ure)|last(seen)?|ausbau)(date|on|at|datum)?"
    ),
    "date": "datetime|timestamp|datum|fecha|data",
    "item": f"(item|product|sku|article|part|material|artikel|produkt|produit|articulo){_NUMBERED}",
    "period": (
        "day|week|month|quarter|year|wk|kw|woche|monat|periode|semaine|mois|semana|mes|periodo"
    ),
    "delivery": "(due|delivery|required|requested|need|ship)(date|by)?|liefer(termin|datum)",
    "quantity": (
        "(order(ed)?)?(quantity|qty)|demand|units|menge|bedarf|quantite|cantidad|quantita|aantal"
    ),
}
_PATTERNS = {role: re.compile(pattern) for role, pattern in _ALIASES.items()}

# What `fit` writes beside the columns that a model needs.
FITTED = re.compile(
    "(shape|scale)(low|high|error)|failures|censored|unit|timeunit|clock|hoursperweek|repair"
    "|oldestage|correlation|poorfit|(weibull|gamma|lognormal)(shape|scale)"
)
STATUS = re.compile(".*(status|state)|stat|etat|estado|stato")
UNITS = re.compile(".*(units?|uom|einheit|unitof(measure|time))|me")
UNIT_OF_MEASURE = re.compile(".*(uom|unitofmeasure|mengeneinheit)|(base|order|sales)unit|me")
TOTAL = re.compile(
    "(grand|row)?totals?|sum|summe|gesamt(summe|ergebnis)?|totale?|totaal|somme|suma|итого|合計|合计"
)
OUTSIDE = {
    "backlog": re.compile("backlog|backorder|shortage|lostsale|stockout|ruckstand|fehlmenge"),
    "whole-unit or minimum lots": re.compile(
        "(lot|batch|pack)(size|multiple)|min(imum)?(lot|batch|order)|^moq$|^multiple|^integer"
        "|^whole|losgr"
    ),
    "release times": re.compile(
        "^release|^ready|^arriv|^earliest|^availablefrom|^notbefore|freigabe|ankunft|llegada"
    ),
    "fixed downtime": re.compile("downtime$|shutdown|holiday|unavailab|outage|stillstand"),
}
"""What a column may ask for that no model has."""
MACHINE = re.compile(r"(machine|maschine|maquina|macchina|station|work(station|cent(er|re)))s?")
NO_MACHINE = re.compile(
    "prio(rit[a-z]*|ridad)?|rank|urgency|dringlichkeit|deadline|termin|quantity|qty|menge|price"
    "|id|(job|order|customer|serial)(id|no|nr|number)"
)
MAYBE_NO_MACHINE = re.compile(
    "weight|gewicht|cost|value|penalty|^start|^end$|^due|setup|^seq|^order|^batch|^no$|^nr$|number"
)


def is_alias(role: str, key: str) -> bool:
    return role in _PATTERNS and _PATTERNS[role].fullmatch(folded(key[:80])) is not None


def outside(key: str) -> str | None:
    """Return what a title asks for, if that lies outside the models."""
    return next((what for what, form in OUTSIDE.items() if form.search(folded(key))), None)
