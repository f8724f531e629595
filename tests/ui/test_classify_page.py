import numpy as np
import pandas as pd

from gme_core.cli.main import main
from gme_core.ui.panels import class_panels
from gme_core.ui.state.selection import Selection


def hosted(tmp_path, monkeypatch):
    """Two labelled triangles, and a pair that nothing reaches."""
    (folder := tmp_path / "people").mkdir()
    (folder / "edges.csv").write_text("source,target\na,b\nb,c\nc,a\nc,d\nd,e\ne,f\nf,d\nx,y\n")
    (folder / "labels.csv").write_text("node,sex\na,female\nb,female\nf,male\n")
    monkeypatch.setenv("GME_DATA_DIR", str(tmp_path))
    shown = {}
    monkeypatch.setattr(class_panels, "show_frame", lambda frame, *_, **__: shown.update(frame=frame))
    return folder, shown


def classes_in(frame):
    coloring = frame.colorings[0]
    return dict(zip(frame.data.ids, (coloring.names[code] for code in coloring.codes), strict=True))


def test_map_and_file_both_say_which_nodes_are_unreached(visit, tmp_path, monkeypatch, capsys):
    folder, shown = hosted(tmp_path, monkeypatch)
    visit("classify", data="host-people")
    assert main(["classify", f"{folder}/edges.csv", f"--labels={folder}/labels.csv", f"--out={tmp_path}/out.csv"]) == 0
    table = pd.read_csv(tmp_path / "out.csv", index_col="node")
    assert table.query("unreached").to_numpy().tolist() == [["female", 0, True]] * 2
    assert classes_in(shown["frame"]) == table["label"].mask(table["unreached"], "(unreached)").to_dict()
    assert "marked as unreached" in capsys.readouterr().out


def test_enter_completes_a_class_and_a_button_makes_it_a_new_one(visit, tmp_path, monkeypatch):
    _, shown = hosted(tmp_path, monkeypatch)
    visitor = visit("classify", data="host-people")
    monkeypatch.setattr(Selection, "nodes", property(lambda _: np.array(chosen, int)))
    monkeypatch.setattr(Selection, "choose", lambda *_: chosen.clear())
    chosen = [list(shown["frame"].data.ids).index("e")]
    box = visitor.run().selectbox("new-class")
    box.options.append("Fem")  # as typing does
    box.set_value("Fem").run()
    assert classes_in(shown["frame"])["e"] == "female"
    next(button for button in visitor.button if "a new class" in button.label).click().run()
    assert classes_in(shown["frame"])["e"] == "Fem"
