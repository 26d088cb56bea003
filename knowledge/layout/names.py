"""What the name of a column or a file suggests. It is weak evidence: the values must fit too."""

import re
import unicodedata
from functools import lru_cache

from knowledge.vocabulary import words

RUN = (
    r"run|rep|repl|replica(?:tion|te|cao|cion)?|repetition|repeat|trial|chain|seed|"
    r"sim(?:ulation)?|reali[sz]ation|(?:durch)?lauf|wiederholung|replikation|corrida|repeticion|"
    r"repeticao|ripetizione|herhaling"
)
_NUMBER = r"( (number|no|nr|num|id|index|idx))?"
_CALENDAR = r"day|hour|minute|week|month|year"
_TIME_UNIT = r"( (s|sec|ms|min|h|seconds|minutes|hours|days))?"

# The first pattern that fits the whole name gives its hint.
_HINTS = {
    "index": r"unnamed( \d+)?|column 1|index|",
    "seed": r"((random|rand|rnd|rng|run|the) )?(seed|semilla|graine|semente)"
    r"( ?set| value| used| in use| number)?|rng|random state",
    "run": rf"(n |num |i |sim(ulation)? )?({RUN}){_NUMBER}|runid|repid",
    "iteration": rf"(iter(ation)?|generation|eval(uation)?){_NUMBER}",
    "calendar": _CALENDAR,
    "tick": r"t|period",
    "clock": r"((sim(ulation|ulated)?|model|event|current|env|elapsed|step) ?)?"
    rf"(time|t|now|clock|time ?stamp|time ?step|date ?(time)?){_TIME_UNIT}|"
    r"steps?|ticks?|zeit|tiempo|temps|tempo|tijd",
    "running": r"(running|cumulative|cum|cumul|rolling|moving)( \w+)+|(\w+ )+so far",
    "arrival": r"(?!inter)(\w+ )*(arrival|arrived?|created|entry|enter(ed)?)( (time|date|at))?"
    + _TIME_UNIT,
    "moment": r"(?!inter)(\w+ )*(start(ed)?|begin|end(ed)?|depart(ure|ed)?|exit|finish(ed)?|"
    r"completion|completed|leave|date)( (time|date|at))?" + _TIME_UNIT,
    "setting": r"(s[cz]enario|escenario|cenario|config(uration)?|design|policy|alternative|"
    r"variante?|experiment|setting|treatment|resource|node|station)( (name|id|number|no))?",
    "measure": r"(metric|kpi|indicator|measure|statistic|variable|key|response|kennzahl)( name)?",
    "subject": r"(system|model|case|module)( name)?",
    "agent": rf"(agent|turtle|who|individual|particle|unique){_NUMBER}|agentid",
    "counter": r"i|n|id|idx|no|nr|number|row|obs(ervation)?|sample|job( (id|no|nr|number))?",
    "happening": r"(\w+ )*(event|status|state|action|activity|outcome|result|weekday|comment|note)"
    r"( (type|name))?",
    "id": r"(\w+ )+(id|index|idx|code)|machine|sku|server|doctor|nurse|clerk|teller|desk|bed|lane|"
    r"(\w+ )*(priority|prio|class|category|type|triage|acuity|urgency|gender|sex)"
    r"( (level|group))?",
    "entity": r"(\w+ )+(no|nr|number)|customer|patient|entity|order|part|packet|item",
    "weight": r"((sample|sampling|importance|frequency) )?(weights?|multiplicity|gewicht)|"
    r"frequency|freq",
    "duration": r"duration|dt|(holding|dwell) time|time in state",
    "objective": r"(best )?(objective|fitness)( (value|function))?",
    "spread": r"(\w+ )*(half ?width|std ?err(or)?|standard (error|deviation)|sem|se|sd|std|"
    r"st ?dev|ci( ?\d+)?( (low|high|lower|upper))?|(lower|upper) (ci|bound|limit))",
    "average": r"mean|average|avg",
    "value": r"values?|val|wert|valor|valeur",
    "parameter": r"lambda|lam|mu|rho|load|(\w+ )*(rate|capacity|servers|limit|param(eter)?|"
    r"warm ?up|horizon|version)|(n|num|number of|mean) \w+|run length",
}
# Durations first, since "service time" is one and "service start time" is not.
_PARTS_OF_A_STAY = {
    "wait": r"(\w+ )?(wait(ing)?|delay|queue(ing)? time|time in queue)( time)?" + _TIME_UNIT,
    "service": r"(service|treatment|process(ing)?|activity)( (time|duration))?" + _TIME_UNIT,
    "stay": r"(time in system|sojourn( time)?|(flow|total|cycle|lead|system) time|"
    r"(length of )?stay|los)" + _TIME_UNIT,
    "start": r"(\w+ )*(start(s|ed)?|begins?|seen|admitted)( \w+)*",
    "end": r"(\w+ )*(end(s|ed)?|depart(s|ure|ed)?|exit|finish(ed)?|complet(ion|ed)|leave|left|"
    r"done|discharged?)( \w+)*",
}
_PLACES = (
    r"[a-z]|[0-9a-f]{6,}|one|two|three|four|five|six|first|second|third|fourth|fifth|last|"
    r"(mon|tues|wednes|thurs|fri|satur|sun)day"
)


def _plain(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name)
    return words("".join(letter for letter in letters if not unicodedata.combining(letter)))


@lru_cache(maxsize=4096)
def hint(name: str) -> str:
    """A key of `_HINTS`, or "" for a name that says nothing."""
    plain = _plain(name)
    if name.strip() and not plain:  # such as # or №
        return "counter"
    return next((key for key, pattern in _HINTS.items() if re.fullmatch(pattern, plain)), "")


@lru_cache(maxsize=2**14)
def part_of_stay(name: str) -> str:
    """A key of `_PARTS_OF_A_STAY`, or ""."""
    fitting = (key for key, form in _PARTS_OF_A_STAY.items() if re.fullmatch(form, _plain(name)))
    return next(fitting, "")


def unit_of_clock(name: str) -> str | None:
    """ "day" counts days, and "arrival_min" minutes."""
    *others, last = _plain(name).split() or [""]
    if last.removesuffix("s") in ("second", "minute", "hour", "day", "week"):
        return f"{last.removesuffix('s')}s"
    return last if others and last in ("s", "sec", "ms", "min", "h") else None


def names_a_period(name: str) -> bool:
    """Such as day, sim_day or week_no."""
    pattern = rf"((sim(ulation)?|model) )?({_CALENDAR}|date|period){_NUMBER}"
    return bool(re.fullmatch(pattern, _plain(name)))


def mentions_seed(name: str) -> bool:
    return "seed" in _plain(name).split()


def names_an_individual(name: str) -> bool:
    """Unlike an order or a part, which may be a quantity."""
    return _plain(name) in ("customer", "patient", "entity")


def is_plural(name: str) -> bool:
    """Such as clerks, which counts things."""
    return bool(re.search(r"[a-z]{2}[^aious ]s$", _plain(name)))


def is_a_word(name: str) -> bool:
    """Unlike x, V2 or "column 3", it was chosen to mean something."""
    return bool(re.search(r"[^\W\d_]{4}", re.sub("column|unnamed", "", _plain(name))))


def only_gives_a_place(word: str) -> bool:
    """A letter, an ordinal or a hash, which tells files apart as a number would."""
    return bool(re.fullmatch(_PLACES, word.lower()))


def stem_of_run_column(name: str) -> str | None:
    """ "wait_run3" gives "wait", and "Rep 3" gives "value"."""
    found = re.fullmatch(rf"(.*?) ?\b(?:{RUN}) ?(?:no |number )?\d+ ?(.*)", words(name))
    return (" ".join(filter(None, found.groups())) or "value") if found else None
