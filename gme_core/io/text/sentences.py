"""Whether a table's content is a column of sentences, and which."""

import csv
import io
import re
from contextlib import suppress

import pandas as pd

from gme_core.io import limits
from gme_core.io.decoding import decode
from gme_core.io.reading import Reading
from gme_core.io.source import Source
from gme_core.io.tables.candidates import DOUBTFUL
from gme_core.io.tables.column_names import are_twins, is_saved_index, means, names_both_ends, words_of
from gme_core.io.tables.edge_ends import best_ends
from gme_core.io.tables.table import Table
from gme_core.io.text.words import word_count
from gme_core.runtime.phrases import quoted

_SAMPLED_ROWS, _MAX_COLUMNS = 300, 60
_CONTENT_TITLE = re.compile(
    "(text|sentence|review|abstract|body|content|message|tweet|post|headline|document|passage|paragraph|question"
    "|prompt|utterance|quote|summary|texte|texto|testo|tekst|satz|frase|phrase|текст|文本)s?"
)
_REMARK_TITLE = re.compile(
    "(comment|note|remark|memo|description|reason|evidence|kommentar|bemerkung|notiz|commentaire|remarque"
    "|comentario|nota|observaciones)s?"
)
_SENTENCE_END = r"[.!?…。！？।]['\"”’)]?$"
_FUNCTION_WORD = r"(?i)\b(?:the|is|are|was|of|and|to|in|with|for|my|der|und|ist|le|les|est|que|el|los)\b"
_INTERACTION = r".+ \([^()]+\) .+"  # as Cytoscape names an edge
_VECTOR = r"(?:array\(|tensor\()?[\[{(]\s*(?:np\.\w+\()?-?\d"


def one_text_a_line(source: Source, reading: Reading) -> Table | None:
    """A file of sentences and nothing else, which would otherwise be split at its spaces."""
    options, start = reading.read_options, source.content[: 2**15]
    head = start.decode("utf-16" if start.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig", errors="replace")
    if options.kind not in (None, "points") or options.separator or "\0" in head:
        return None
    lines = [line.strip() for line in head.splitlines() if line.strip()][:_SAMPLED_ROWS]
    if len(lines) < 3 or lines[0][0] in "[{<#%*/" or not _are_wordy(lines[1:]) or _has_columns(lines):
        return None
    body = pd.Series(lines[1:], dtype="str")
    # Lists of neighbours are words too, but have neither full stops nor the small words of a language.
    is_prose = (body.str.contains(_SENTENCE_END) | body.str.contains(_FUNCTION_WORD)).mean() > 0.5
    is_titled = word_count(lines[0]) <= 2 and any(
        _is_titled(lines[0], sort) for sort in (_CONTENT_TITLE, _REMARK_TITLE)
    )
    has_markup = body.str.contains(r'->|--|^\w+ \[|=|<\w+ |^\S+ "').mean() > 0.3
    if has_markup or not (_are_phrases(body) if is_titled or options.text_model else is_prose and _are_sentences(body)):
        return None
    text = decode(source, reading)
    limits.check_count(source.name, text.count("\n"), limits.MAX_NODES, "lines")
    texts = [line[1:-1].replace('""', '"') if re.fullmatch('".*"', line) else line for line in text.split("\n")]
    with suppress(csv.Error):  # a spreadsheet's quoted cells may run over several lines
        rows = list(csv.reader(io.StringIO(text), strict=True))
        if all(len(row) <= 1 for row in rows):
            texts = ["".join(row) for row in rows]
    cells = pd.DataFrame({0: texts}, index=range(1, len(texts) + 1), dtype="str")
    reading.found.format = "Text table"
    return Table(source.name, cells[cells[0].str.strip() != ""])


def _has_columns(lines: list[str]) -> bool:
    """In prose a space follows a comma, and the first line is no list of titles."""
    bare = pd.Series([re.sub(r'"[^"]*"', "x", line) for line in lines], dtype="str")
    titles = re.split(r"[,;\t|]", bare[0])
    has_titles = len(titles) > 1 and all(word_count(title) <= 3 for title in titles) and bare[0][-1] not in ".!?"
    return has_titles or bool(bare.str.contains(r"[\t|]|[,;]\S|^\S+[,;] ").mean() > 0.8)


def text_columns(table: Table, reading: Reading) -> tuple[Table, list[int]] | None:
    """The table with its header settled, and the columns that hold its content if that is text."""
    options = reading.read_options
    is_graph = options.two_mode or {"source", "target", "weight"} & set(options.columns.values())
    if (options.kind or table.kind) not in (None, "points") or is_graph or table.width > _MAX_COLUMNS or len(table) < 3:
        return None
    sample = table.cells.iloc[int(table.header is None) :: 1 + len(table) // _SAMPLED_ROWS]
    if not (phrases := [column for column in sample if _are_phrases(sample[column])]):
        return None
    if table.header is None:
        table = table.with_header(_has_header(table, phrases) if options.header is None else options.header)
    requested = {**table.roles, **table.positions(options.columns)}
    if features := [column for column, role in requested.items() if role == "feature"]:
        return (table, sorted(features)) if set(features) <= set(phrases) else None
    phrases = [column for column in phrases if column not in requested]
    titled = [column for column in phrases if _is_titled(table.titles[column], _CONTENT_TITLE)]
    columns = [column for column in phrases if column in titled or _are_sentences(sample[column])]
    if options.text_model:
        return (table, columns or phrases) if phrases else None
    if not columns:
        return None
    if _has_other_content(table, columns, requested, bool(titled), options.kind is None):
        reading.note(
            f"The sentences in {quoted(table.titles[columns[0]])} do not shape the map; "
            "to map them instead, name that column with --as-feature."
        )
        return None
    return table, columns


def _is_titled(title: str, word: re.Pattern[str]) -> bool:
    return len(found := words_of(title)) <= 3 and any(map(word.fullmatch, found)) and not means(title, "id")


def _are_phrases(cells: pd.Series) -> bool:
    """Several words each, and seldom the same twice, as the answers that a survey offers would be."""
    texts = [text[:500] for text in cells.tolist() if text]
    if len(texts) < 2 or not _are_wordy(texts) or len(set(texts)) < min(0.75 * len(texts), max(20, len(texts) / 10)):
        return False
    filled = pd.Series(texts, dtype="str")
    are_codes = filled.str.count(r"\d").sum() > 0.3 * filled.str.len().sum()
    return not are_codes and filled.str.match(r"\w+://|/|[\[{]").mean() <= 0.5


def _are_wordy(texts: list[str]) -> bool:
    return 2 * sum(word_count(text) >= 3 for text in texts) >= len(texts)


def _are_sentences(cells: pd.Series) -> bool:
    """Not names with capitals throughout, nor lists, nor a remark here and there."""
    filled = cells[cells != ""].str.slice(0, 500)
    words = filled.map(word_count)
    marks = filled.str.count(r"[;,|]").sum()
    is_listed = marks > 0.25 * words.sum() or filled.str.fullmatch(_INTERACTION).all()
    capitals = sum(word[0].isupper() for text in filled for word in text.split()[1:])
    are_joined = marks + filled.str.count(" (?:and|&) ").sum() > 0.12 * words.sum()
    are_names = capitals > 0.4 * (words - 1).sum() and (words.median() < 7 or are_joined)
    is_long = words.median() >= 4 or filled.str.contains(_SENTENCE_END).mean() > 0.5
    return bool(len(filled) >= 0.6 * len(cells) and is_long and not is_listed and not are_names)


def _has_header(table: Table, phrases: list[int]) -> bool:
    body = table.with_header(True)
    for column, title in enumerate(table.first_row):
        cells = body.cells[column]
        if column in phrases:
            is_short = word_count(title) <= 2 and not re.search(_SENTENCE_END, title)
            is_odd = is_short or (title.endswith("?") and cells.str.endswith("?").mean() < 0.05)
        elif body.sample.columns[column].is_number:
            is_odd = not re.search(r"\d", title)
        else:
            is_odd = means(title, "id") or (cells.duplicated(keep=False).all() and not cells.eq(title).any())
        if is_odd:
            return True
    return False


def _has_other_content(
    table: Table, columns: list[int], requested: dict[int, str], is_titled: bool, may_be_edges: bool
) -> bool:
    """Edges, vectors, measurements or a survey's answers, beside which the sentences are a remark."""
    titles = table.titles
    is_remark = all(_is_titled(titles[column], _REMARK_TITLE) for column in columns)
    others = [column for column in range(table.width) if column not in columns and column not in requested]
    if len(columns) > 1 and not is_titled and table.cells[columns[1]].isin(table.cells[columns[0]]).mean() > 0.5:
        return True  # the same answers to several questions, or the same titles at both ends of an edge
    if any(table.cells[column].iloc[:_SAMPLED_ROWS].str.match(_VECTOR).mean() > 0.5 for column in others):
        return True
    if may_be_edges and _holds_edges(table, columns, others, is_remark):
        return True
    others = [
        column
        for column in others
        if not any(means(titles[column], role) for role in ("id", "time", "label"))
        and not (column == 0 and (is_saved_index((table.header or ["x"])[0]) or _is_serial(table, column)))
    ]
    numbers = [found for column in others if (found := table.sample.numbers(column)).are_numbers]
    measured = sum(not found.are_whole for found in numbers)
    if is_titled:  # stars, votes and lengths are what a text comes with
        return measured > 1 or len(numbers) > 5
    return len(numbers) > 1 or (is_remark and measured > 0) or len(others) > (2 if is_remark else 4)


def _is_serial(table: Table, column: int) -> bool:
    return table.cells[column].is_unique and (table.numbers(column).are_whole or not table.numbers(column).are_numbers)


def _holds_edges(table: Table, columns: list[int], others: list[int], is_remark: bool) -> bool:
    titles = table.titles
    if table.header and (names_both_ends(titles) or (len(columns) == 2 and are_twins(*(titles[c] for c in columns)))):
        return True
    best = best_ends(table, dict.fromkeys(set(range(table.width)) - set(others), "ignore"))
    if best is None or best[1][0] < DOUBTFUL:
        return False
    ends = [end.position for end in best[0].both]
    first, second = (table.cells[end] for end in ends)
    if first.is_unique and not second.isin(first).all():  # an id, and something about it
        return bool(second.isin(first).mean() > 0.5 and second.nunique() > 5)
    if best[0].first.is_number:
        return not first.is_unique or second.nunique() > len(table) / 4
    are_things = all(means(titles[end], "id") or means(titles[end], "side") for end in ends)
    is_remark &= others[0] in ends or not _is_serial(table, others[0])  # or else they are categories of each row
    return bool(is_remark or are_things or second[second != ""].isin(first).any())
