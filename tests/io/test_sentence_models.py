"""Tiny models in the layouts of sentence-transformers. Each gives every token an axis, so a vector counts tokens."""

import json
import sys
from fnmatch import fnmatch

import huggingface_hub
import numpy as np
import pytest
from safetensors.numpy import save_file

import gme_core as gme
from gme_core.io.text import models

WORDS = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "topic", "the", "cat", "dog", "sleeps", "barks"]
TEXTS = ["the cat sleeps", "the dog barks", "the dog sleeps the cat sleeps", "the cat barks"]
AXES = np.eye(len(WORDS), dtype=np.float32)
TOKENIZER = {
    "version": "1.0",
    "added_tokens": [],
    "pre_tokenizer": {"type": "WhitespaceSplit"},
    "post_processor": {"type": "BertProcessing", "cls": ["[CLS]", 2], "sep": ["[SEP]", 3]},
    "model": {"type": "WordLevel", "unk_token": "[UNK]", "vocab": {word: row for row, word in enumerate(WORDS)}},
}
PROMPTED = {"prompts": {"query": "dog ", "clustering": "topic topic "}, "default_prompt_name": "clustering"}


def message(*fields):
    """Protobuf, from pairs of a field's number and its value. All numbers are below 128."""
    content = b""
    for number, value in fields:
        if isinstance(value, int):
            content += bytes([number << 3, value])
        else:
            value = value.encode() if isinstance(value, str) else value
            content += bytes([number << 3 | 2, len(value) & 127 | 128, len(value) >> 7]) + value
    return content


def onnx_lookup(weights_file):
    """An ONNX graph that looks each token up in `AXES`, which it reads from another file."""

    def tensor(name, kind):
        return message((1, name), (2, message((1, message((1, kind))))))

    place = message((1, "location"), (2, weights_file))
    table = message((1, len(WORDS)), (1, len(WORDS)), (2, 1), (8, "table"), (13, place), (14, 1))
    node = message((1, "table"), (1, "input_ids"), (2, "states"), (4, "Gather"))
    graph = message((1, node), (2, "lookup"), (5, table), (11, tensor("input_ids", 7)), (12, tensor("states", 1)))
    return message((1, 8), (7, graph), (8, message((2, 13))))


def model_files(settings=(), onnx="onnx/model.onnx", weights="model.onnx_data"):
    files = {
        name: json.dumps(content).encode() for name, content in {"tokenizer.json": TOKENIZER, **dict(settings)}.items()
    }
    return files | {onnx: onnx_lookup(weights), onnx.replace("model.onnx", weights): AXES.tobytes()}


def counts(texts, before="[CLS]"):
    rows = np.array([[f"{before} {text} [SEP]".split().count(word) for word in WORDS] for text in texts])
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)


@pytest.fixture
def from_the_hub(tmp_path, monkeypatch):
    """Loads texts by a model of these files. As in the hub's cache, each is a link to a file in another folder."""

    def load(texts, files):
        def download(_, allow_patterns):
            for number, (name, content) in enumerate(files.items()):
                link, blob = tmp_path / "snapshot" / name, tmp_path / "blobs" / str(number) / "blob"
                if any(fnmatch(name, pattern) for pattern in allow_patterns) and not link.exists():
                    for path in (link, blob):
                        path.parent.mkdir(parents=True, exist_ok=True)
                    blob.write_bytes(content)
                    link.symlink_to(blob)
            return tmp_path / "snapshot"

        monkeypatch.setattr(huggingface_hub, "snapshot_download", download)
        return gme.load(texts, text_model="tiny/model")

    yield load
    models._model.cache_clear()


@pytest.mark.parametrize(
    ("onnx", "weights"),
    [("onnx/model.onnx", "model.onnx_data"), ("onnx/model.onnx", "model.onnx.data"), ("model.onnx", "model.onnx_data")],
)
def test_external_weights_are_fetched(from_the_hub, onnx, weights):
    data = from_the_hub(TEXTS, model_files(onnx=onnx, weights=weights))
    np.testing.assert_allclose(data.coordinates, counts(TEXTS))


@pytest.mark.parametrize(
    ("prompts", "pooling", "before"),
    [
        (PROMPTED, {}, "[CLS] topic topic"),
        (PROMPTED, {"include_prompt": False}, ""),
        (PROMPTED | {"default_prompt_name": None}, {"include_prompt": False}, "[CLS]"),
    ],
)
def test_the_default_prompt_goes_before_each_text(from_the_hub, prompts, pooling, before):
    settings = {"config_sentence_transformers.json": prompts, "1_Pooling/config.json": pooling}
    data = from_the_hub(TEXTS, model_files(settings))
    np.testing.assert_allclose(data.coordinates, counts(TEXTS, before))
    assert any("topic topic" in note for note in data.notes) == bool(prompts["default_prompt_name"])


@pytest.mark.parametrize(
    ("old_limit", "tokenizers_limit", "positions", "limit"),
    [
        (None, 384, 514, 384),
        (128, 512, 512, 128),
        (None, 512, 300, 300),
        (None, 1e30, 514, 512),
        (None, 4000, 8192, 4000),
    ],
)
def test_texts_are_cut_at_the_models_own_limit_with_a_note(from_the_hub, old_limit, tokenizers_limit, positions, limit):
    settings = {
        "sentence_bert_config.json": {"max_seq_length": old_limit} if old_limit else {},
        "tokenizer_config.json": {"model_max_length": tokenizers_limit},
        "config.json": {"max_position_embeddings": positions},
    }
    read = "the " * (limit - 3) + "cat"
    data = from_the_hub([*TEXTS, f"{read} dog barks"], model_files(settings))
    np.testing.assert_allclose(data.coordinates, counts([*TEXTS, read]))
    assert f"Cut at the model's limit of {limit:,} tokens: 1 text." in data.notes


def test_without_onnxruntime_a_bert_still_runs(from_the_hub, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "onnxruntime", None)
    with pytest.raises(gme.InputError, match="needs onnxruntime"):
        from_the_hub(TEXTS, model_files())
    weights = {"word_embeddings.weight": AXES, "LayerNorm.weight": AXES.sum(axis=0), "LayerNorm.bias": 0 * AXES[0]}
    weights |= {"position_embeddings.weight": 0 * AXES, "token_type_embeddings.weight": 0 * AXES}
    save_file({f"embeddings.{name}": value for name, value in weights.items()}, tmp_path / "weights")
    config = {"model_type": "bert", "hidden_act": "gelu", "num_hidden_layers": 0, "layer_norm_eps": 1e-12}
    files = model_files({"config.json": config}) | {"model.safetensors": (tmp_path / "weights").read_bytes()}
    centered = counts(TEXTS) - counts(TEXTS).mean(axis=1, keepdims=True)
    expected = centered / np.linalg.norm(centered, axis=1, keepdims=True)
    np.testing.assert_allclose(from_the_hub(TEXTS, files).coordinates, expected, atol=1e-6)
