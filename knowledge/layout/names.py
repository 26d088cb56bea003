"""What the name of a column or a file suggests. It is weak evidence: the values must fit too."""

import re
import string
import unicodedata
from collections.abc import Collection
from functools import lru_cache

from knowledge import thresholds as T
from knowledge.vocabulary import suggested_kind, words

RUN = (
    r"run|rep|repl|replica(?:tion|te|cao|cion)?|repetition|repeat|trial|chain|seed|"
    r"sim(?:ulation)?|reali[sz]ation|(?:durch)?lauf|wiederholung|replikation|corrida|repeticion|"
    r"repeticao|ripetizione|herhaling|korning|execucao|esecuzione|ejecucion|rodada|przebieg"
)
_NUMBER = r"( (number|no|nr|num|id|index|idx))?"
_CALENDAR = r"(?:day|hour|minute|week|month|year)"
_THINGS = "machine|sku|server|doctor|nurse|clerk|teller|desk|bed|lane|link|route|zone|location"
_INDIVIDUALS = (
    "customer|patient|entity|order|part|packet|item|person|client|passenger|vehicle|truck"
)
TOTAL = (
    r"(?i)^\W*((grand |sub)?totals?|sum|mean|average|avg|median|min(imum)?|max(imum)?|count|"
    r"std\.? ?(dev)?|st\.?dev|sd|var(iance)?|overall|n|lower|upper|half.?width|\d+ ?% ?\w.*|ci|"
    r"summe|gesamt|mittelwert|moyenne|somme|promedio|media)\W*$"
)
_TIME_UNIT = r"( (s|sec|ms|min|h|seconds|minutes|hours|days))?"

TIMES = ("clock", "tick", "calendar", "arrival", "moment")  # the hints of a time

# The first pattern that fits the whole name gives its hint.
_HINTS = {
    "index": r"unnamed( \d+)?|column 1|index|",
    "seed": r"((random|rand|rnd|rng|run|the) )?(seed|semilla|graine|semente)"
    r"( ?set| value| used| in use| number)?|rng|random state",
    "run": rf"(n |num |i |sim(ulation)? |rng |mc )?({RUN}){_NUMBER}|runid|repid",
    "iteration": rf"(iter(ation)?|generation|eval(uation)?){_NUMBER}",
    "calendar": f"{_CALENDAR}s?|seconds?",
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
    "id": rf"(\w+ )+(?<!of )code|({_THINGS}){_NUMBER}|queue (id|no|number)|"
    r"(\w+ )*(priority|prio|class|category|type|triage|acuity|urgency|gender|sex)"
    r"( (level|group|id))?",
    "entity": rf"({_INDIVIDUALS}){_NUMBER}",
    "member": rf"(flow|host|source|src|sender|user|sta|ue){_NUMBER}",
    "numbering": r"(\w+ )+(id|index|idx|no|nr|number)",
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
_SPOT = "start|end|origin|dest(ination)?|from|to|home|pos(ition)?|loc(ation)?|coord(inate)?s?"
_MARKERS = {
    "code": rf"(\w+ )*({_THINGS}|branch|hospital|ambulance|site|region|floor|store|depot|warehouse|"
    r"hub|port|gate|dock|berth|room|ward|clinic|channel|cell|track|node|edge|station|cashier|"
    r"status|origin|dest(ination)?)",
    "coordinate": rf"({_SPOT}) [xyz]|[xyz] ({_SPOT})|p?[xyz]cor|(\w+ )?(lat|lon|lng)(g?itude)?",
    "moment": r"(dep(art(ure)?)?|arr(ival)?|start|begin|created|entry) (time|date|at)",
}
_VECTOR = r"\b(speed|v|vel\w*|acc\w*|force|err\w*|d|delta|dist\w*|displ\w*|mean|avg|var|sd|size)\b"
_AMOUNT = r"\b(n|nr|num|number|count|total|per|in|of|busy|idle|free|wait\w*|queue|time) \w"
_WHEN = "time|t|day|week|year|tick|step|round|generation"
_EVENT = (
    rf"\b(({_WHEN})s? (to|of|until|till|first)|first|when|onset|\w+ed at|"
    rf"(extinct\w*|fail\w*|ruin|collapse|conver\w+|fixation|consensus|outbreak|stockout|"
    rf"breakdown|hit\w*|detect\w+|absorption) ({_WHEN}))\b"
)
_COUNTS = ("one two three four five six", "first second third fourth fifth sixth")
_NOTHING = r"out(put)?s?|results?|res|data|logs?|files?|sheets?|tables?|stats|export|csv|txt|copy"


def _plain(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name)
    return words("".join(letter for letter in letters if not unicodedata.combining(letter)))


def names_an_event(name: str) -> bool:
    """Such as time_to_failure, extinction_day or converged_at."""
    return bool(re.search(_EVENT, _plain(name)))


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
    return _plain(name) not in ("order", "part", "packet", "item", "vehicle", "truck")


def is_plural(name: str) -> bool:
    """Such as clerks, which counts things."""
    return bool(re.search(r"[a-z]{2}[^aious ]s$", _plain(name)))


def is_a_word(name: str) -> bool:
    """Unlike x, V2 or "column 3", it was chosen to mean something."""
    return bool(re.search(r"[^\W\d_]{4}", re.sub("column|unnamed", "", _plain(name))))


def typed_in(digits: int, levels: int, named: str) -> bool:
    """Whether somebody might have chosen values that take so many digits."""
    most = T.TYPED_DIGITS if levels < T.FEWEST_TICKS else T.DIGITS_IN_A_LONG_LIST
    return digits <= most or named == "parameter"


def hint_beside(word: str) -> str:
    """What a word in a file's name says of the value beside it: "run", "setting" or nothing."""
    last = "".join(re.sub(f"{_NUMBER}$", "", _plain(word)).split()[-1:])
    if last and (last == "r" or hint(last) in ("run", "seed", "iteration")):
        return "run"
    # People number the repeats of an experiment too.
    return "setting" if last != "experiment" and hint(last) in ("setting", "parameter") else ""


def says_nothing(word: str) -> bool:
    """Any file might be called this."""
    return bool(re.fullmatch(_NOTHING, word.lower()))


def place_in_a_count(word: str) -> int:
    """From 1, for a letter or a small number in words. Otherwise 0."""
    counts = [list(string.ascii_lowercase), *(count.split() for count in _COUNTS)]
    return next((count.index(word.lower()) + 1 for count in counts if word.lower() in count), 0)


def names_a_run(label: str) -> bool:
    return bool(re.fullmatch(rf"({RUN}|r) ?\d+", words(label)))


def names_a_place(name: str) -> bool:
    """Part of a model, whose rows are mixed with those of its other parts."""
    return bool(re.match("resource|node|station", _plain(name)))


def marker(name: str, titles: Collection[str]) -> str:
    """What it marks of an entity, if it is no amount: a "code", a "coordinate" or a "moment"."""
    plain = _plain(name)
    if (axis := re.fullmatch(r"(.*)\b[xyz]", plain)) and not re.search(_VECTOR, plain):
        both = {f"{axis[1]}x", f"{axis[1]}y"} <= set(map(_plain, titles))
        if both or not axis[1]:
            return "coordinate" if both else ""
    if re.search(_AMOUNT, plain):
        return ""
    return next((key for key, form in _MARKERS.items() if re.fullmatch(form, plain)), "")


def may_name_a_moment(name: str) -> bool:
    """Such as BoardTime, and unlike a time that is named as a duration."""
    *others, last = _plain(name).split() or [""]
    lasting = part_of_stay(name) in ("wait", "service", "stay") or suggested_kind(" ".join(others))
    return last in ("time", "date", "at") and not lasting


def names_a_summary(name: str) -> bool:
    """A figure of many entities or moments, such as their mean, and not one entity's total time."""
    summary = r"\b(av(era)?ge?|mean|median|max(imum)?|min(imum)? \w+|total|utili[sz]ation|p \d\d)\b"
    return bool(re.search(summary, _plain(name))) and not (
        part_of_stay(name) and _plain(name).startswith("total")
    )


def names_a_computer(name: str) -> bool:
    computer = "worker|pid|host ?(name)?|thread|proc(ess)?|core|cpu|gpu|rank"
    return bool(re.fullmatch(f"({computer}){_NUMBER}", _plain(name)))


def run_in_title(name: str) -> tuple[str, str] | None:
    """The output and the run: "wait_run3" gives wait and 3, and "Rep 3" gives value and 3."""
    found = re.fullmatch(rf"(.*?) ?\b(?:{RUN}) ?(?:no |number )?(\d+) ?(.*)", words(name))
    return (" ".join(filter(None, found.group(1, 3))) or "value", found[2]) if found else None
