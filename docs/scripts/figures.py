"""Draws the manual's figures with the library."""

import io
from pathlib import Path

import numpy as np
from matplotlib import pyplot
from PIL import Image

import gme_core as gme
from gme_core.figures.style import PALETTE
from gme_core.viewer.summary import headline

FOLDER = Path(__file__).parents[1] / "pictures"


def keep(picture: Image.Image, name: str) -> None:
    """With a palette, which makes the file a third of the size."""
    FOLDER.mkdir(exist_ok=True)
    few = picture.convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE)
    few.save(FOLDER / f"{name}.png", optimize=True)


def row(count: int, height: float) -> np.ndarray:
    return pyplot.subplots(1, count, figsize=(11, height), layout="constrained")[1]


def pairs() -> None:
    result = gme.analyze("karate")
    order = np.argsort(result.clusters.labels, kind="stable")
    q = (result.view.operator @ np.eye(len(order)))[np.ix_(order, order)]
    chance = np.outer(*[result.view.marginals[order]] * 2)
    matrices = {
        "P: how often each pair is drawn": q + chance,
        "ppᵀ: how often by chance": chance,
        "Q: the difference": q,
    }
    for axes, (title, matrix) in zip(row(3, 3.9), matrices.items(), strict=True):
        axes.imshow(matrix, cmap="RdBu", vmin=-q.max(), vmax=q.max())
        axes.axhline(16.5, color="gray", linewidth=0.6)
        axes.axvline(16.5, color="gray", linewidth=0.6)
        axes.set(title=title, xticks=[], yticks=[])


def spectra() -> None:
    for axes, name in zip(row(3, 3), ("six_clusters", "country_borders", "random_graph"), strict=True):
        result = gme.analyze(name)
        result.spectrum.plot(axes).set_title(f"{name}\n{result.verdict}", fontsize=10, pad=16)


def softmax() -> None:
    base = gme.analyze("country_borders", "walk:length=8", k=4, start="random", theta=2)
    result = max((base.replace(seed=seed) for seed in range(20)), key=lambda each: each.clusters.modularity)
    shots = result.clusters._snapshots
    for axes, place in zip(row(4, 3.1), (0, len(shots) // 6, len(shots) // 3, -1), strict=True):
        shot = shots[place]
        colors, firmness = np.array(PALETTE)[shot.leaders], (shot.memberships / 255) ** 2
        axes.scatter(*result.layout.coordinates.T, 40, colors, alpha=0.1 + 0.9 * firmness, linewidths=0)
        axes.set(title=f"iteration {shot.iteration}", aspect="equal")
        axes.set_axis_off()


def side_by_side(
    data: str, specs: list[str], height: float, color: str = "clusters", method: str | None = None
) -> None:
    for axes, spec in zip(row(len(specs), height), specs, strict=True):
        result = gme.analyze(data, spec, method=method)
        result.plot(axes, color=color, names=False, legend=False).set_title(f"{spec}\n{headline(result)}", fontsize=10)


def misleading() -> None:
    result = gme.analyze(np.random.default_rng(0).normal(size=(1500, 3)))
    shown = {result.verdict: result, "The same cloud, divided anyway": result.replace(k=6)}
    for axes, (title, each) in zip(row(2, 4), shown.items(), strict=True):
        each.plot(axes, names=False, edges=False, legend=False).set_title(title, fontsize=10)


FIGURES = {
    "pairs": pairs,
    "spectra": spectra,
    "softmax": softmax,
    "walks": lambda: side_by_side(
        "country_borders", [f"walk:length={length}" for length in (1, 12, 30)], 4, method="unfold"
    ),
    "viewpoints": lambda: side_by_side("digits", ["pca", "edge"], 4.6, "label"),
    "misleading": misleading,
    "plot": lambda: gme.analyze("country_borders").plot(),
}

if __name__ == "__main__":
    for figure, draw in FIGURES.items():
        draw()
        pyplot.savefig(file := io.BytesIO(), dpi=100)
        pyplot.close()
        keep(Image.open(file), figure)
