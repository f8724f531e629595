"""How a long call reports its progress and collects its notes."""

from collections.abc import Callable
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Step:
    """What `on_step` receives. `fraction` is None where the end cannot be foreseen."""

    stage: str
    fraction: float | None = None
    is_waiting: bool = False  # for another thread, and so not using a core


OnStep = Callable[[Step], object] | None


@dataclass
class Reporter:
    on_step: OnStep = None
    notes: list[str] = field(default_factory=list)

    def step(self, stage: str, fraction: float | None = None) -> None:
        """Report progress. The listener may raise, which stops the work."""
        if self.on_step is not None:
            self.on_step(Step(stage, fraction))

    def wait(self, stage: str) -> None:
        if self.on_step is not None:
            self.on_step(Step(stage, None, is_waiting=True))

    def as_one_stage(self, stage: str, fraction: float) -> OnStep:
        """A listener for inner work, whose every step is reported as this one."""
        return lambda inner: self.wait(stage) if inner.is_waiting else self.step(stage, fraction)

    def note(self, *texts: str) -> None:
        self.notes.extend(text for text in dict.fromkeys(texts) if text not in self.notes)
