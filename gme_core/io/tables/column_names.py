"""What a column's name says about its role, in several languages."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

_WORDS = {
    "source": "source src from origin sender head start parent citing follower quelle von ursprung origen origem "
    "fuente fonte desde de da origine depart bron van kalla fran zrodlo источник от 源 起点 始点 출발",
    "target": "target tgt trg to dst dest destination receiver recipient tail end child cited followee followed "
    "ziel nach zu destino alvo hasta para cible vers arrivee destinazione doel naar mal till cel "
    "цель к 目标 终点 終点 도착",
    "weight": "weight weights w wt value strength count freq frequency score amount capacity similarity "
    "correlation gewicht wert anzahl peso valor poids valeur valore vikt waga вес 权重 重み 가중치",
    # Large means far apart, the opposite of a weight.
    "distance": "distance dist dissimilarity km miles length cost duration pvalue pval padj fdr entfernung distancia",
    "time": "time timestamp timeset date datetime year month day epoch ts unixtime created zeit datum fecha data",
    "id": "id ids node nodes name index key vertex identifier uid uuid rowname rownames knoten nom nombre nome",
    # Things that are usually linked to things of another sort, as people are to films.
    "side": "item movie film product book song track artist event paper article document term word tag club "
    "sku stock artikel produkt organization organisation project course business venue drug disease",
    "party": "customer client member user buyer shopper card person order invoice transaction basket receipt kunde",
    "layer": "line route layer relation season episode chapter",
    "label": "label labels class classes target category group cluster community type y_true klasse gruppe "
    "classe clase grupo groupe outcome code zip zipcode postcode phone pid",
}
_ROLES = {role: frozenset(words.split()) for role, words in _WORDS.items()}
_VECTOR_WORDS = frozenset(["embedding", "embeddings", "emb", "embed", "embeds", "vector", "vectors", "vec"])
_FILLERS = {"id", "node", "name", "edge", "vertex", "user", "idx"}
_OF_THINGS = {"id", "name", "number", "no", "nr", "num", "code", "description", "title"}
_STEPS = {("0", "1"), ("1", "2"), ("2", "3"), ("a", "b"), ("b", "c")}


@lru_cache(maxsize=4096)
def words_of(title: str) -> list[str]:
    """`FromNodeId`, `from_node_id` and `From node ID` give the same words."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[^\W\d])(?=\d)", " ", title).casefold()
    plain = "".join(letter for letter in unicodedata.normalize("NFD", spaced) if not unicodedata.combining(letter))
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFC", plain))


def means(title: str, role: str) -> bool:
    words = words_of(title)
    if role == "id":
        return bool(words) and (words[-1] == "id" or words == ["user"] or all(word in _ROLES["id"] for word in words))
    if role == "time":
        return any(word in _ROLES["time"] for word in words)
    telling = [word for word in words if word not in (_OF_THINGS if role in ("side", "party") else _FILLERS)]
    return len(telling) == 1 and telling[0] in _ROLES[role]


def columns_meaning(titles: Sequence[str], role: str) -> list[int]:
    """The plainest name first: `weight` before `count`, and `source` before `source_name` or `start`."""
    order = _WORDS[role].split()

    def plainness(column: int) -> tuple[int, int]:
        words = words_of(titles[column])
        return min((order.index(word) for word in words if word in order), default=0), len(words)

    return sorted((column for column, title in enumerate(titles) if means(title, role)), key=plainness)


def names_both_ends(titles: Sequence[str]) -> bool:
    return bool(columns_meaning(titles, "source") and columns_meaning(titles, "target"))


def has_plain_ends(titles: Sequence[str]) -> bool:
    """Unlike `source` and `target`, `start` and `end` or `parent` and `child` may well be measurements."""
    return all(
        any(titles[column].lower().startswith(starts) for column in columns_meaning(titles[:50], role))
        for role, starts in (("source", ("source", "src", "from")), ("target", ("t", "dst", "dest")))
    )


def are_twins(first: str, second: str) -> bool:
    """Names such as `node_1` and `node_2`, `Gene A` and `Gene B`, `from stop` and `to stop`, or `u` and `v`."""
    left, right = words_of(first), words_of(second)
    unlike = [pair for pair in zip(left, right, strict=False) if pair[0] != pair[1]]
    if len(left) != len(right) or len(unlike) != 1:
        return False
    if len(left) == 1:
        return unlike[0] in (("u", "v"), ("i", "j"))
    return (
        names_both_ends(unlike[0])
        or unlike[0] == ("home", "away")
        or (left[0] == right[0] and (min(unlike[0]), max(unlike[0])) in _STEPS)
    )


def names_a_vector(title: str) -> bool:
    return not _VECTOR_WORDS.isdisjoint(words_of(title))


def is_saved_index(title: str) -> bool:
    return title in ("", "#") or re.fullmatch(r"Unnamed: ?\d+|\.\.\.1", title) is not None
