"""How the cells of a file became the coordinates of points, so that new rows can go the same way."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ColumnEncoding:
    """Answers take the values of `steps`, and each of `choices` is a feature. Without either, the cells are numbers."""

    title: str
    steps: tuple[tuple[str, float], ...] = ()
    choices: tuple[str, ...] = ()
    missing_codes: tuple[float, ...] = ()
    low: float = 0.0
    span: float = 1.0

    @property
    def features(self) -> list[str]:
        return [f"{self.title}: {choice}" for choice in self.choices] or [self.title]


@dataclass(frozen=True)
class Encoding:
    """`columns` are those that are not plain numbers. `total` is what each point's counts were scaled to."""

    id_column: str | None = None
    columns: tuple[ColumnEncoding, ...] = ()
    texts: tuple[str, ...] = ()
    text_model: str | None = None
    total: float | None = None
