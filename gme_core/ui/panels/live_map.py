"""Sends Explore's map as it takes shape, and lists what to compute ahead of the hand."""

import time
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from gme_core.analysis.analysis import Analysis, laid_out
from gme_core.maps.sketch import sketches_edges
from gme_core.runtime.cache import cached, use_cache
from gme_core.runtime.hosting import Limits
from gme_core.runtime.progress import OnStep
from gme_core.samplers.operators.walks import WalkQ
from gme_core.spectral.solve import MIN_TO_FILTER
from gme_core.ui import shared_cache
from gme_core.ui.controls.live_sliders import MAP_ID, SliderController
from gme_core.ui.idle import IdleTask, idle_worker
from gme_core.ui.sketches import offer_sketches
from gme_core.ui.state.appearance import Appearances
from gme_core.ui.viewer import send, send_nodes
from gme_core.viewer.appearance import Appearance, appearance_after
from gme_core.viewer.frame import Frame
from gme_core.viewer.scene import (
    MIN_FOR_DRAFTS,
    explained_frame,
    is_worth_a_sketch,
    resampling_attachment,
    sketch_frame,
)
from gme_core.viewer.sliders import SliderState, Values
from gme_core.viewer.summary import ranges_of

_SECONDS_BETWEEN_DRAFTS, _SECONDS_A_NODE = 0.5, 2e-5  # sending and drawing take from the work itself
_MAX_NODES_AHEAD, _MAX_FOR_MAPS_AHEAD = 600_000, 50_000


class LiveMap:
    def __init__(self, controller: SliderController, analysis: Analysis) -> None:
        self._controller, self._slider_state, self.analysis = controller, controller.slider_state, analysis
        self._appearances = Appearances.of_page(MAP_ID, self._slider_state.key)
        self._place: Any = None
        self._drafts, self._next_draft = 0, 0.0
        self._drafted: Appearance | None = None

    def show(self) -> Appearance:
        send_nodes(self.analysis.data)
        self._place, key = st.empty(), self._slider_state.key
        if _is_first_sketch(self.analysis) and (sketch := self._sketch(self._slider_state, self.analysis)) is not None:
            self._send(sketch)
        offer_sketches(self._quick_sketch)
        self.analysis = self._controller.with_axes(self.analysis)
        _ = self.analysis.clusters
        if len(self.analysis.view) >= MIN_FOR_DRAFTS:
            laid_out(self.analysis, on_picture=self._send_draft)
        appearance = self._appearances.show(key, self.analysis, self._drafted)
        self._send(explained_frame(self.analysis, appearance))
        return appearance

    def _send(self, frame: Frame) -> None:
        with self._place:
            send(f"frame-{frame.draft}", _message(frame, self._slider_state))

    def _sketch(self, state: SliderState, analysis: Analysis) -> Frame | None:
        view, earlier = analysis.view, self._appearances.last
        # A large graph's sketch ignores the sampler, so the map on show says more.
        is_needless = sketches_edges(view) and earlier is not None and earlier.ids_digest == view.data.ids_digest
        if is_needless or not is_worth_a_sketch(analysis):
            return None
        return sketch_frame(analysis, earlier, self._appearances.by_key.get(state.key, (None, None))[0])

    def _quick_sketch(self, values: Values) -> bytes | None:
        """Outside any run, and so only where a view costs next to nothing."""
        view, state = self.analysis.view, self._slider_state.moved(values)
        if not isinstance(view.operator, WalkQ) or len(view) >= MIN_TO_FILTER or view.data.kind != "graph":
            return None
        with use_cache(shared_cache.CACHE), idle_worker.giving_way():
            frame = self._sketch(state, analysis := self._controller.analysis(state, None))
            _is_first_sketch(analysis)
            return None if frame is None else _message(frame, state)

    def _send_draft(self, picture: np.ndarray) -> None:
        if time.monotonic() < self._next_draft:
            return
        rotation, colors = self._appearances.by_key.get(self._slider_state.key, (None, None))
        if self._drafted is not None:
            rotation, colors = self._drafted.rotation, self._drafted.leading_colors
        self._drafted = appearance_after(self._appearances.last, self.analysis, rotation, colors, picture)
        self._drafts += 1
        self._send(explained_frame(self.analysis, self._drafted, self._drafts))
        self._next_draft = time.monotonic() + max(_SECONDS_BETWEEN_DRAFTS, _SECONDS_A_NODE * len(picture))

    def tasks(self) -> list[IdleTask]:
        """The figures that need resampling come after the next step each way, and before the further ones."""
        controller, appearances, analysis, owner = (
            self._controller,
            self._appearances,
            self.analysis,
            self._slider_state.key,
        )
        shown, size = appearances.last, len(analysis.data)

        def frame_at(state: SliderState, on_step: OnStep) -> bytes:
            other = controller.with_axes(controller.analysis(state, on_step))
            message = _message(explained_frame(other, appearances.following(shown, state.key, other)), state)
            _is_first_sketch(other)
            return message

        def resampled(on_step: OnStep) -> bytes:
            return resampling_attachment(replace(analysis, on_step=on_step), f"{owner}/resampled", owner)

        may_map = size <= _MAX_FOR_MAPS_AHEAD and analysis.map not in ("tsne", "umap")
        neighbors = controller.neighbors(ranges_of(analysis))
        states = {state.key: state for name, state in neighbors if may_map or name in ("k", "level")}
        most = min(Limits.from_environment().ahead, _MAX_NODES_AHEAD // size)
        tasks = [IdleTask(key, partial(frame_at, state)) for key, state in list(states.items())[:most]]
        tasks.insert(2 if may_map else 0, IdleTask(f"{owner}/resampled", resampled))
        return tasks


def _is_first_sketch(analysis: Analysis) -> bool:
    """True once for each view. After that a run needs none: the browser has one, or the later stages are cached."""
    firsts: list[bool] = []
    cached(("sketched", analysis.view.key, analysis.requested.seed), lambda: firsts.append(True))
    return bool(firsts)


def _message(frame: Frame, state: SliderState) -> bytes:
    return state.stamped(frame).message(MAP_ID)
