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
_TIME_UNIT = r"( (s|sec|ms|min|h|seconds|minutes|hours|days))?"

# The first pattern that fits the whole name gives its hint.
_HINTS = {
    "index": r"unnamed( \d+)?|column 1|index|",
    "seed": r"((random|rand|rnd|rng|run|the) )?(seed|semilla|graine|semente)"
    r"( ?set| value| used| in use| number)?|rng|random state",
    "run": rf"(n |num |i |sim(ulation)? )?({RUN}){_NUMBER}|runid|repid",
    "iteration": rf"(iter(ation)?|generation|eval(uation)?){_NUMBER}",
    "calendar": r"day|hour|minute|week|month|year",
    "tick": r"t|period",
    "clock": r"((sim(ulation|ulated)?|model|event|current|env|elapsed|step) ?)?"
    rf"(time|t|now|clock|time ?stamp|time ?step|date ?(time)?){_TIME_UNIT}|"
    r"steps?|ticks?|zeit|tiempo|temps|tempo|tijd",
    "running": r"(running|cumulative|cum|cumul|rolling|moving)( \w+)+|(\w+ )+so far",
    "arrival": r"(?!inter)(\w+ )*(arrival|arrived?|created|entry|enter(ed)?)( (time|date|at))?",
    "moment": r"(?!inter)(\w+ )*(start(ed)?|begin|end(ed)?|depart(ure|ed)?|exit|finish(ed)?|"
    r"completion|completed|leave|date)( (time|date|at))?",
    "setting": r"(s[cz]enario|escenario|cenario|config(uration)?|design|policy|alternative|"
    r"variante?|experiment|setting|treatment|resource|node|station)( (name|id|number|no))?",
    "measure": r"(metric|kpi|indicator|measure|statistic|variable|key|response|kennzahl)( name)?",
    "subject": r"(system|model|case|module)( name)?",
    "agent": rf"(agent|turtle|who|individual|particle|unique){_NUMBER}|agentid",
    "counter": r"i|n|id|idx|no|nr|number|row|obs(ervation)?|sample|job( (id|no|nr|number))?",
    "happening": r"(\w+ )*(event|status|state|action|activity|outcome|result|weekday|comment|note)"
    r"( (type|name))?",
    "id": r"(\w+ )+(id|index|idx|code)|machine|sku|(\w+ )*(priority|class|category|type|triage)",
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


def mentions_seed(name: str) -> bool:
    return "seed" in _plain(name).split()


def is_plural(name: str) -> bool:
    """Such as clerks, which counts things."""
    return bool(re.search(r"[a-z]{2}[^aious ]s$", _plain(name)))


def only_gives_a_place(word: str) -> bool:
    """A letter, an ordinal or a hash, which tells files apart as a number would."""
    return bool(re.fullmatch(_PLACES, word.lower()))


def stem_of_run_column(name: str) -> str | None:
    """ "wait_run3" gives "wait", and "Rep 3" gives "value"."""
    found = re.fullmatch(rf"(.*?) ?\b(?:{RUN}) ?(?:no |number )?\d+ ?(.*)", words(name))
    return (" ".join(filter(None, found.groups())) or "value") if found else None
