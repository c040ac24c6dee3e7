"""What a column's name says about its content."""

import re
from collections.abc import Sequence

_WORDS = {
    "name": "name, location, box, id, label, job, index, site, place, no, nr, strategy, action",
    "cost": "cost, time, duration",
    "capture": "capture",
    "detection": "detection, detect",
    "scale": "scale",
    "after": "predecessor, after, require",
    "length": "length, weight, distance",
    "row": "row, player 1, player1",
    "column": "column, col, player 2, player2",
    "payoff": "payoff, value, score",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split(", ")}
_HINTS = {
    "after": r"\b(depend\w*|deps?|prereq\w*|pred\w*|preceded|blocked by"
    r"|needs?|requir\w*|after|follows|parents?)\b",
    "before": r"\b(succ|successors?|followed by|precedes|blocks|unlocks|enables|children)\b",
    "detection": r"\b(detect\w*|pod)\b",
    "capture": r"\bcaptur\w*",
    "cost": r"cost|\b(times?|durations?|effort|price|minutes?|mins|hours?|days?|seconds?"
    r"|\w*kosten|\w*dauer|\w*zeit|co[uû]ts?|temps|tiempo)\b",
}
_PLACE = re.compile(
    r"\b(box(es)?|locations?|sites?|places?|rooms?|cells?|areas?|zones?|spots?|tasks?|jobs?|ort)\b"
)
_AXIS = re.compile(
    r"(model|method|algorithm|agent|polic|strateg|plan|option|alternative|decision|choice|player|team|scenario"
    r"|state|attacker|defender|eps|ε|alpha|lambda|sigma|threshold|dose|budget|bid|price|level|size|quantit"
    r"|demand|supply|order|year|month|week|seed|noise|shot|batch|lr|temperature)(s|e?[sr]|e|y|ies|ilon)?|[kn]"
)
_FILLERS = frozenset(["search", "probability", "prob", "of", "edge", "box", "location"])
_ENDS = re.compile(
    r"(?:from|from \w+|fromnode\w*|source|source \w+|src|origin|parent|init node|start node)"
    r"\|(?:to|to \w+|tonode\w*|target|target \w+|dst|dest|destination|child|term node|end node)"
    r"|(bus|node|vertex|end) ?[1a]\|\1 ?[2b]"
)
# A matrix may well have strategies with these names, so they need a length beside them.
_WEAK_ENDS = {"u|v", "i|j", "tail|head", "start|end"}


def plain(name: str) -> str:
    """A name without its letter case, punctuation, and units in brackets."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"[(\[].*", "", name[:100]).casefold()))


def role(name: str) -> str | None:
    """What a column of this name holds, if the name is a known one."""
    if re.fullmatch(r"Unnamed: \d+|#", name, re.IGNORECASE):
        return "name"
    words = [re.sub("(?<=x)es$|s$", "", word) for word in plain(name).replace("ities", "ity").split()]
    return _ROLES.get(" ".join(words)) or _ROLES.get(" ".join(word for word in words if word not in _FILLERS))


def hinted(name: str) -> str | None:
    """What a column may hold, by a word in its name: `inspection cost` may be a cost."""
    return next((kind for kind, words in _HINTS.items() if re.search(words, plain(name))), None)


def is_place(name: str) -> bool:
    """Whether a column of this name lists somewhere to search."""
    return bool(_PLACE.search(plain(name)))


def is_axis(name: str) -> bool:
    """Whether a name is likelier to say what a player chooses among than to be one choice."""
    return bool(_AXIS.fullmatch(plain(name)))


def edge_ends(names: Sequence[str], *, is_graph: bool = False) -> tuple[int, int] | None:
    """The columns that hold the two ends of an edge, if their names say so."""
    words = [plain(name) for name in names[:50]]
    is_graph = is_graph or any(role(name) in ("length", "cost") for name in names[:50])
    for one, first in enumerate(words):
        for other, second in enumerate(words):
            if _ENDS.fullmatch(pair := f"{first}|{second}") or (is_graph and pair in _WEAK_ENDS):
                return one, other
    return None


def is_known_header(names: Sequence[str]) -> bool:
    """Whether these are the names of the columns of locations or of an edge list."""
    return any(role(name) == "cost" for name in names[:50]) or edge_ends(names) is not None
