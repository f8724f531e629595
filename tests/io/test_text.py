import shutil
import sys

import numpy as np
import pandas as pd
import pytest
from huggingface_hub import hf_hub_download
from scipy.spatial.distance import pdist, squareform

import gme_core as gme
from gme_core.io.text import models

SENTENCES = [
    "The cat sleeps beside the dog in the garden.",
    "A dog chased the cat, and the cat hid.",
    "My cat and my dog share a garden.",
    "Our dog barks at every cat he meets.",
    "The bank raised its interest rate again.",
    "Markets fell, as the bank kept the rate high.",
    "A lower interest rate would please the markets.",
    'The bank calls this rate "temporary" for now.',
]
GERMAN = [
    f"Der {word} war heute {how} als gestern"
    for word in ("Kaffee", "Zug")
    for how in ["besser", "teurer", "mehr", "weniger"]
]
CHINESE = ["我的小猫喜欢吃鱼。", "小猫喜欢晒太阳。", "那只小猫喜欢睡觉。", "小猫喜欢玩毛线。"]
CHINESE += ["银行利率再次上升。", "今年银行利率很低。", "银行利率影响市场。", "他关心银行利率。"]
IDS, TOPICS = [f"d{row}" for row in range(8)], ["pets"] * 4 + ["money"] * 4
PEOPLE = ["ann", "bob", "cy", "ann", "di", "bob", "cy", "di"]
DECIMALS = np.random.default_rng(0).normal(size=(3, 8)).round(2)


def table(header=True, sep=",", **columns):
    return pd.DataFrame(columns).to_csv(index=False, header=header, sep=sep)


def assert_two_topics(data):
    np.testing.assert_allclose(np.linalg.norm(data.coordinates, axis=1), 1)
    nearest = np.argsort(squareform(pdist(data.coordinates)), axis=1)[:, :4]
    assert ((nearest < 4) == (np.arange(8) < 4)[:, None]).all()


@pytest.mark.parametrize(
    ("content", "texts"),
    [
        (table(id=IDS, text=SENTENCES, topic=TOPICS), SENTENCES),
        (table(text=SENTENCES), SENTENCES),
        (table(text=SENTENCES, target=[0] * 4 + [1] * 4), SENTENCES),
        (table(id=range(8), comment=SENTENCES, stars=[1, 2, 3, 4] * 2), SENTENCES),
        (table(author=PEOPLE, topic=TOPICS, review=SENTENCES, stars=[1, 5] * 4, votes=[0, 1, 5, 9] * 2), SENTENCES),
        (table(False, "\t", topic=TOPICS, text=SENTENCES), SENTENCES),
        (table(**{"What is on your mind?": SENTENCES}), SENTENCES),
        (table(sep=";", Nr=range(1, 9), Antwort=GERMAN), GERMAN),
        (table(id=IDS, 内容=CHINESE), CHINESE),
        (table(key=IDS, team=TOPICS, urgent=["hi", "lo"] * 4, description=SENTENCES), SENTENCES),
        ("\n".join(SENTENCES), SENTENCES),
        ("\n".join(SENTENCES).encode("utf-16"), SENTENCES),
        (pd.DataFrame({"body": SENTENCES, "topic": TOPICS}).to_json(orient="records", lines=True), SENTENCES),
    ],
    ids=range(13),
)
def test_sentences_become_points_named_by_their_text(write, content, texts):
    data = gme.load(write(content))
    assert data.names.tolist() == texts
    assert any("TF-IDF" in note and "cosine" in note for note in data.notes)
    if texts is not GERMAN:
        assert_two_topics(data)


@pytest.mark.parametrize(
    "content",
    [
        table(source=PEOPLE, target=PEOPLE[::-1], text=SENTENCES),
        table(giver=PEOPLE, taker=[*PEOPLE[1:], "eve"], why=SENTENCES),
        table(False, a=[1, 1, 2, 3, 4, 4, 5, 6], b=[2, 3, 3, 4, 5, 6, 6, 1], c=SENTENCES),
        table(person=PEOPLE, club=["chess", "golf", "choir", "golf"] * 2, note=SENTENCES),
        table(id=IDS, height=DECIMALS[0], width=DECIMALS[1], comment=SENTENCES),
        table(id=IDS, a=DECIMALS[0], b=DECIMALS[1], c=DECIMALS[2], text=SENTENCES),
        table(id=IDS, text=SENTENCES, embedding=[str(row) for row in DECIMALS.T.tolist()]),
        table(id=IDS, q1=["I do not agree at all", "I agree with all of it"] * 4, age=range(20, 28)),
        table(citing=SENTENCES, refers=SENTENCES[::-1]),
        table(film=[f"The Long Way Home Part {part}" for part in "ABCDEFGH"], actor=PEOPLE),
        table(paper=IDS, authors=[f"{name} lee; bo chan; di fox; al {name}" for name in IDS]),
        "".join(f"node_{row} bob cy di eve{' fay' * (row % 2)}\n" for row in range(12)),
    ],
    ids=range(12),
)
def test_other_tables_stay_what_they_are(write, content):
    assert not any("TF-IDF" in note for note in gme.load(write(content)).notes)


def test_ids_labels_and_corrections(write):
    assert_two_topics(gme.load(SENTENCES))
    path = write(table(id=IDS, height=DECIMALS[0], width=DECIMALS[1], comment=SENTENCES))
    assert any("--as-feature" in note for note in gme.load(path).notes)
    data = gme.load(path, columns={"comment": "feature", "width": "ignore"})
    assert (data.ids.tolist(), list(data.labels)) == (IDS, ["height", "comment", "name"])
    assert_two_topics(data)


def test_empty_and_unrelated_texts_are_noted():
    data = gme.load(pd.DataFrame({"text": ["", *SENTENCES, "Zebras graze quietly near rivers."]}))
    assert data.ids.tolist() == list("123456789")
    assert "1 row without text" in data.notes[1]
    assert "at random" in data.notes[-1]


@pytest.fixture(scope="module")
def model_folder(unavailable):
    try:
        return models._downloaded("all-MiniLM-L6-v2")
    except gme.InputError as error:
        unavailable(str(error))


@pytest.mark.slow
def test_a_sentence_model_by_name_or_folder(model_folder, tmp_path):
    texts = ["That is a happy person", "That is a happy dog", "That is a very happy person", "Today is a sunny day"]
    for name in ("sentence-transformers/all-MiniLM-L6-v2", model_folder):
        points = gme.load(texts, text_model=name).coordinates
        np.testing.assert_allclose(points[1:] @ points[0], [0.695, 0.943, 0.257], atol=1e-3)  # as by ONNX Runtime
    shutil.copy(model_folder / "tokenizer.json", tmp_path)
    shutil.copy(hf_hub_download("Xenova/all-MiniLM-L6-v2", "onnx/model_quantized.onnx"), tmp_path / "model.onnx")
    assert (gme.load(texts, text_model=tmp_path).coordinates * points).sum(axis=1).min() > 0.97


@pytest.mark.slow
def test_a_page_uses_only_the_hosts_model(write, visit, monkeypatch, model_folder):
    monkeypatch.setenv("GME_DATA_DIR", str(write(table(text=SENTENCES), "notes.csv").parent))
    visitor = visit("explore", data="host-notes-csv", text_model="all-MiniLM-L6-v2")
    assert any("rare words" in caption.value for caption in visitor.caption)

    def with_panel():
        visitor.session_state["host-notes-csv/panel"] = True
        return visitor.run()

    assert with_panel().toggle
    assert not any("by meaning" in toggle.label for toggle in visitor.toggle)
    monkeypatch.setenv("GME_TEXT_MODEL", "all-MiniLM-L6-v2")
    next(toggle for toggle in with_panel().toggle if "by meaning" in toggle.label).set_value(True)
    assert any("384 features" in text.value for text in with_panel().markdown)
    assert "gme.load('notes.csv', text_model='all-MiniLM-L6-v2')" in visitor.code[0].value


def test_a_sentence_model_that_cannot_be_had(tmp_path, monkeypatch):
    with pytest.raises(gme.InputError, match="could not be fetched"):
        gme.load(SENTENCES, text_model="./no/such/folder")
    with pytest.raises(gme.InputError, match=r"no tokenizer\.json"):
        gme.load(SENTENCES, text_model=tmp_path)
    monkeypatch.setitem(sys.modules, "tokenizers", None)
    with pytest.raises(gme.InputError, match="needs the text extra"):
        gme.load(SENTENCES, text_model="any")
