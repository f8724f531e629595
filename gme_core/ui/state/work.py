"""All the user's work on a data set: gathered, put back, and carried over when its file is read anew."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from gme_core.analysis.settings import PREPARING
from gme_core.classification.labeled import class_columns
from gme_core.data.groups import Grouping
from gme_core.io.workspace import Link, Workspace
from gme_core.runtime.phrases import counted, quoted
from gme_core.ui.state import links
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.choices import Choice, keys_under
from gme_core.ui.state.groups import GroupChoices


def annotations_of(prefix: str) -> Choice:
    """For each label column, or "" for none, a label for some ids."""
    return Choice(f"{prefix}/painted", {})


def page_links(active: ActiveData) -> dict[str, Link]:
    """Call it once the page has told its whole link."""
    return {
        page: {name: texts for name, texts in link.items() if name not in ("data", "present", "focus")}
        for (prefix, page), link in links.address().last_links.items()
        if prefix == active.prefix
    }


def workspace_of(active: ActiveData) -> Workspace:
    groups, views, parts = GroupChoices(active), page_links(active), [active.whole, *active.parts]
    groupings = {depth: shown for depth, part in enumerate(parts) if (shown := groups.shown(part)) is not None}
    if groups.is_on_show:
        views.get("explore", {}).pop("turn", None)  # the saved map is turned already
    focus, selected = [part.ids.tolist() for part in active.parts], active.data.ids[active.selection.nodes].tolist()
    annotated = annotations_of(active.prefix).value
    return Workspace(active.whole, links.address().page, views, annotated, selected, focus, groupings)


def restore(workspace: Workspace, active: ActiveData) -> None:
    """Each page's link is followed when that page is first shown. What all pages share is that of the last one."""
    last = workspace.links.get(workspace.page, {})
    annotations_of(active.prefix).adopt(workspace.annotated)
    active.preparation.adopt(last)
    active.focus_choice.adopt(tuple(map(active.rows_of, workspace.focus)))
    for depth, grouping in workspace.groupings.items():
        if 0 <= depth <= len(active.parts):
            GroupChoices(active).at_depth(depth).adopt(grouping)
    found = pd.Index(active.data.ids).get_indexer(workspace.selected)
    active.selection.choose(found[found >= 0])
    for page, link in workspace.links.items():
        seeded = link | {"seed": last["seed"]} if "seed" in last else link
        links.follow_later(active.prefix, page, seeded, handled=("data", "focus", *PREPARING))


def carry_over(earlier: ActiveData, now: ActiveData) -> str:
    """From one reading of a file to the next. Returns what the user should know of it."""
    if earlier.prefix == now.prefix and earlier.whole.ids_digest == now.whole.ids_digest:
        return _rehouse_annotations(earlier, now)
    if _has_only_other_ids(earlier, now):
        _rename_nodes(earlier, now)
        return _rehouse_annotations(earlier, now)
    annotated = {node for each in annotations_of(earlier.prefix).value.values() for node in each}
    lost = annotated - set(now.whole.ids) if annotated and earlier.prefix == now.prefix else annotated
    aside = [counted(len(lost), "annotation")] * bool(lost)
    aside += ["your edited groups"] * any(each.is_users for each in GroupChoices(earlier).by_part.values())
    aside += ["the part in focus"] * bool(earlier.parts)
    if not aside:
        return ""
    return f"The file now gives other nodes, which sets aside {' and '.join(aside)}; Undo brings that back."


def _has_only_other_ids(earlier: ActiveData, now: ActiveData) -> bool:
    """A table's rows keep their order when a column gets another role. A graph's nodes are not its rows."""
    then, own = earlier.files.read_options, now.files.read_options
    has_rows = earlier.whole.kind == now.whole.kind != "graph" and len(earlier.whole) == len(now.whole)
    return has_rows and then != own and replace(then, columns=own.columns, name_column=own.name_column) == own


def _rename_nodes(earlier: ActiveData, now: ActiveData) -> None:
    new_ids = dict(zip(earlier.whole.ids.tolist(), now.whole.ids.tolist(), strict=True))

    def renamed(ids: Iterable[str]) -> tuple[str, ...]:
        return tuple(new_ids.get(each, each) for each in ids)

    def copy_choices(old: str, new: str) -> None:
        for key in keys_under(f"{old}/"):
            if isinstance(value := Choice(key).chosen, Grouping):
                settings = value.settings | {"leave_out": renamed(value.settings.get("leave_out", ()))}
                value = replace(value, ids=np.array(renamed(value.ids), now.whole.ids.dtype.type), settings=settings)
            Choice(new + key.removeprefix(old)).adopt(value)

    selected, parts = earlier.selection.nodes, earlier.parts
    annotations, left_out = annotations_of(now.prefix), now.preparation["leave_out"]
    annotations.adopt(
        {title: dict(zip(renamed(each), each.values(), strict=True)) for title, each in annotations.value.items()}
    )
    left_out.adopt(renamed(left_out.value) or None)
    copy_choices(earlier.key_of(earlier.whole), now.key_of(now.whole))
    for old, new in zip(parts, now.parts, strict=False):
        copy_choices(earlier.key_of(old), now.key_of(new))
    now.selection.choose(selected)


def _rehouse_annotations(earlier: ActiveData, now: ActiveData) -> str:
    """Those of a column that has gone, or made while there was none, join the first column that there is."""
    before, after = (class_columns(each.whole, likely_only=True) or [""] for each in (earlier, now))
    annotations = annotations_of(now.prefix)
    by_title: Mapping[str, dict[str, str]] = annotations.value
    if not (homeless := [title for title in before if title not in after and by_title.get(title)]):
        return ""
    moved = {node: label for title in homeless for node, label in by_title[title].items()}
    staying = {title: each for title, each in by_title.items() if title not in homeless}
    annotations.adopt(staying | {after[0]: moved | staying.get(after[0], {})})
    where = f"with the labels {quoted(after[0])}" if after[0] else "under Only my annotations"
    return f"Classify now counts your {counted(len(moved), 'annotation')} {where}."
