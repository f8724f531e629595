"""One map with sliders: from their values to an analysis, and from that to the viewer's messages.

The app, the notebook and the saved page all go through here.
"""

import time
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

import numpy as np

from gme_core.analysis.analysis import Analysis, laid_out
from gme_core.analysis.sweep import numeric_parameters
from gme_core.maps.sketch import sketches_edges
from gme_core.runtime.cache import cached, cached_property
from gme_core.runtime.progress import OnStep, Reporter
from gme_core.samplers.parameters import Parameter, spelled
from gme_core.samplers.spec import format_spec, parse_spec
from gme_core.viewer.appearance import Appearance, Appearances, appearance_after
from gme_core.viewer.frame import Fields, Frame
from gme_core.viewer.packing import key_of
from gme_core.viewer.scene import MIN_FOR_DRAFTS, explained_frame, is_worth_a_sketch, sketch_frame
from gme_core.viewer.sliders import SAMPLER, STEERED, SliderState, parameter_slider, stops_around
from gme_core.viewer.summary import ranges_of, steadiness_of

Send = Callable[[bytes], object]
_SECONDS_BETWEEN_DRAFTS, _SECONDS_A_NODE = 0.5, 2e-5  # sending and drawing take from the work itself
_MAX_FOR_MAPS_AHEAD, _MAX_FOR_EVERY_SCORE = 50_000, 1000
_WORDS_FOR_NONE = {"method": "auto", "start": "best"}


class Panel:
    """`parameters` are those of the sampler that have a slider, and `steered` the other settings that can be moved.

    `axes` count if the map turns out to have any.
    """

    def __init__(
        self,
        map_id: str,
        analysis: Analysis,
        *,
        parameters: Sequence[Parameter] | None = None,
        steered: Sequence[str] = STEERED,
        axes: tuple[int, ...] = (1, 2),
        is_alone: bool = True,
    ) -> None:
        self.map_id, self.analysis, self.is_alone, self.appearances = map_id, analysis, is_alone, Appearances()
        self._steered, self._axes = steered, axes
        named, kind = analysis.requested, analysis.data.kind
        self.sampler, self.values = parse_spec(
            analysis.spec if named.sampler == "auto" else named.sampler, kind, Reporter()
        )
        usual = [each for each in numeric_parameters(self.sampler, kind).values() if not each.rare]
        self.parameters = usual if parameters is None else list(parameters)
        moving = {name: getattr(named, name) or _WORDS_FOR_NONE[name] for name in steered}
        moving |= {SAMPLER + each.name: self.values[each.name] for each in self.parameters}
        fixed = named.to_dict() | {SAMPLER + name: value for name, value in self.values.items()}
        fixed = {name: value for name, value in fixed.items() if name not in moving} | {"sampler": self.sampler.name}
        context = key_of(
            map_id, analysis.data.digest, sorted(fixed.items()), axes, analysis._kept and analysis._kept.key
        )
        self.opening = SliderState(context, {name: spelled(value) for name, value in moving.items()})

    @cached_property
    def appearance(self) -> Appearance:
        """That of the opening frame."""
        return self.appearances.of(self.opening.key, self.analysis)

    def sliders(self) -> list[Fields]:
        return [parameter_slider(each, stops_around(each, self.values[each.name])) for each in self.parameters]

    def analysis_at(self, state: SliderState, on_step: OnStep = None) -> Analysis:
        """Without the axes, since knowing whether the map has any may take the whole analysis."""
        texts, own = state.values, replace(self.analysis, on_step=on_step) if on_step else self.analysis
        if state == self.opening:
            return own
        moved = {each.name: each.parse(texts[SAMPLER + each.name]) for each in self.parameters}
        named: Fields = {name: int(texts[name]) if texts[name].isdigit() else texts[name] for name in self._steered}
        if named.get("start") == _WORDS_FOR_NONE["start"]:
            named["start"] = None
        return own.replace(sampler=format_spec(self.sampler, self.values | moved, own.data.kind), **named)

    def frame(self, state: SliderState, analysis: Analysis, appearance: Appearance, draft: int | None = None) -> Frame:
        frame = explained_frame(analysis, appearance, draft, has_replay=self.is_alone)
        summary: Fields = (frame.summary or {}) | ({} if self._steered else {"actions": [], "ranges": {}})
        summary |= {} if self.is_alone else {"steadiness": steadiness_of(analysis)}
        return state.stamped(replace(frame, summary=summary))

    def show(
        self, state: SliderState, send: Send, on_step: OnStep, held: Collection[str] = ()
    ) -> tuple[Analysis, Appearance]:
        """Sends a sketch, drafts and the finished frame, as far as each is news. `held` are the keys of frames."""
        analysis, appearances = self.analysis_at(state, on_step), self.appearances
        if not (finished := _finished(analysis)) and (sketch := self._sketch(state, analysis)) is not None:
            send(sketch)
        analysis = self._with_axes(analysis)
        drafts: list[Appearance] = []
        next_draft = 0.0

        def send_draft(picture: np.ndarray) -> None:
            nonlocal next_draft
            if time.monotonic() >= next_draft:
                look = (drafts[-1].rotation, drafts[-1].leading_colors) if drafts else appearances.known(state.key)
                drafts.append(appearance_after(appearances.model, analysis, *look, picture))
                send(self.frame(state, analysis, drafts[-1], len(drafts)).message(self.map_id))
                next_draft = time.monotonic() + max(_SECONDS_BETWEEN_DRAFTS, _SECONDS_A_NODE * len(picture))

        _ = analysis.clusters
        if len(analysis.view) >= MIN_FOR_DRAFTS:
            laid_out(analysis, on_picture=send_draft)
        appearance = appearances.last = appearances.of(state.key, analysis, drafts[-1] if drafts else None)
        finished[:] = [True]
        if state.key not in held:
            send(self._message(state, analysis, appearance))
        return analysis, appearance

    def prepare(self, state: SliderState, on_step: OnStep) -> bytes:
        """The finished frame of a state that nobody has come to yet."""
        analysis = self._with_axes(self.analysis_at(state, on_step))
        return self._message(state, analysis, self.appearances.of(state.key, analysis))

    def next_states(self, state: SliderState, analysis: Analysis, moved: str | None) -> list[SliderState]:
        """Where the sliders may go from `state`, likeliest first. `moved` is the one that the hand was last on."""
        ranges: dict[str, Fields] = {
            each["name"]: each | {"at": [stop["text"] for stop in each["stops"]].index(state.values[each["name"]])}
            for each in self.sliders()
        }
        ranges |= dict(sorted(ranges_of(analysis).items(), reverse=True)) if self._steered else {}
        last = {moved, "level"} if moved == "k" else {moved if moved in ranges else next(iter(ranges), None)}
        may_map = len(analysis.data) <= _MAX_FOR_MAPS_AHEAD and analysis.map not in ("tsne", "umap")
        # The hand tends to stay on its slider, so a step of another counts as three of that one.
        ranked = [
            (steps if name in last else 3 * steps, state.moved(stop["change"]))
            for name, own in ranges.items()
            for steps, stop in _outwards(own["stops"], own["at"])
            if (name in last or steps == 1) and (may_map or name in ("k", "level"))
        ]
        return list({other.key: other for _, other in sorted(ranked, key=lambda each: each[0])}.values())

    def is_worth_every_score(self, state: SliderState) -> bool:
        """For a host whose user waits for them. The comparison with chance takes another clustering."""
        return self.is_alone and (state == self.opening or len(self.analysis.data) <= _MAX_FOR_EVERY_SCORE)

    def _message(self, state: SliderState, analysis: Analysis, appearance: Appearance) -> bytes:
        key = ("frame", state.key, appearance.rotation, appearance.palette_indices.tobytes())
        return analysis.remembered(key, lambda: self.frame(state, analysis, appearance).message(self.map_id))

    def _sketch(self, state: SliderState, analysis: Analysis) -> bytes | None:
        view, earlier = analysis.view, self.appearances.model
        # A large graph's sketch ignores the sampler, so the map on show says more.
        is_needless = sketches_edges(view) and earlier is not None and earlier.ids_digest == view.data.ids_digest
        if is_needless or not is_worth_a_sketch(analysis):
            return None
        return state.stamped(sketch_frame(analysis, earlier, self.appearances.known(state.key)[0])).message(self.map_id)

    def _with_axes(self, analysis: Analysis) -> Analysis:
        if self._axes == (1, 2) or analysis.map != "axes":
            return analysis
        most = max(analysis.eigensystem.worth_showing, 2)
        return analysis.replace(axes=tuple(axis if axis <= most else own for own, axis in enumerate(self._axes, 1)))


def _finished(analysis: Analysis) -> list[bool]:
    """Empty until a map of this view has been shown. From then on its stages are cached, and a sketch saves nothing."""
    return cached(("finished", analysis.view.key, analysis.requested.seed), list)


def _outwards(stops: list[Fields], at: int) -> Iterator[tuple[int, Fields]]:
    for steps, pair in enumerate(zip_longest(stops[at + 1 :], stops[:at][::-1]), start=1):
        yield from ((steps, stop) for stop in pair if stop is not None)
