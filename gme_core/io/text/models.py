"""Sentence models in the layout of sentence-transformers, from a folder or the Hugging Face hub. None runs code."""

import json
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from gme_core.io.reading import Reading
from gme_core.io.source import refusing_damage
from gme_core.io.text.bert import Bert
from gme_core.runtime.errors import InputError
from gme_core.runtime.extras import imported
from gme_core.runtime.locations import TEXT_MODEL_VARIABLE
from gme_core.runtime.phrases import counted, quoted

Encoder = Callable[[np.ndarray, np.ndarray], np.ndarray]  # from tokens and their mask to one vector a token

_SETTINGS = (
    "config.json",
    "modules.json",
    "1_Pooling/config.json",
    "sentence_bert_config.json",
    "tokenizer_config.json",
    "config_sentence_transformers.json",
)
_TOKENIZER, _ONNX, _WEIGHTS = "tokenizer.json", ("onnx/model.onnx", "model.onnx"), "model.safetensors"
_TEXTS_AT_ONCE, _USUAL_TOKENS, _MOST_LETTERS_A_TOKEN = 16, 512, 40


@dataclass(frozen=True)
class _Model:
    tokenizer: Any
    encoder: Encoder
    most_tokens: int
    pad_id: int
    prompt: str
    first_pooled: int  # the tokens before it are those of a prompt that the model leaves out of its pooling
    pools_one_token: bool

    def tokenized(self, texts: Sequence[str]) -> tuple[np.ndarray, np.ndarray]:
        """The tokens, padded to one length, and their mask."""
        letters = _MOST_LETTERS_A_TOKEN * self.most_tokens
        rows = [each.ids for each in self.tokenizer.encode_batch([self.prompt + text[:letters] for text in texts])]
        lengths = np.array([len(row) for row in rows])
        mask = np.arange(lengths.max()) < lengths[:, None]
        tokens = np.full(mask.shape, self.pad_id, np.int64)
        tokens[mask] = np.concatenate(rows)
        return tokens, mask.astype(np.int64)

    def vectors(self, tokens: np.ndarray, mask: np.ndarray) -> np.ndarray:
        # Attention takes memory by the square of the length, so long texts go fewer at a time.
        count = max(1, _TEXTS_AT_ONCE * _USUAL_TOKENS**2 // tokens.shape[1] ** 2)
        parts = [slice(start, start + count) for start in range(0, len(tokens), count)]
        states = np.vstack([self.encoder(tokens[part], mask[part]) for part in parts])[:, self.first_pooled :]
        return states[:, 0] if self.pools_one_token else np.einsum("btd,bt->bd", states, mask[:, self.first_pooled :])


def hosts_model() -> str | None:
    """The only model that a page may use."""
    return os.environ.get(TEXT_MODEL_VARIABLE) or None


def sentence_vectors(texts: Sequence[str], name: str, reading: Reading) -> np.ndarray:
    reading.step("Fetching the sentence model")
    model, parts, at_the_limit = _model(name), [], 0
    order = np.argsort([len(text) for text in texts], kind="stable")  # texts of like length need little padding
    for start in range(0, len(texts), _TEXTS_AT_ONCE):
        reading.step("Reading the sentences", start / len(texts))
        with refusing_damage(name, "sentence model"):
            tokens, mask = model.tokenized([texts[row] for row in order[start : start + _TEXTS_AT_ONCE]])
            parts.append(model.vectors(tokens, mask))
        at_the_limit += int((mask.sum(axis=1) >= model.most_tokens).sum())
    if model.prompt:
        reading.note(f"Each text follows the model's default prompt, {quoted(model.prompt, 80)}.")
    if at_the_limit:
        reading.note(f"Cut at the model's limit of {model.most_tokens:,} tokens: {counted(at_the_limit, 'text')}.")
    return np.vstack(parts).astype(float)[np.argsort(order)]


def _library(module: str) -> Any:
    return imported(module, "text", "A sentence model")


@lru_cache(maxsize=1)
def _model(name: str) -> _Model:
    tokenizers, folder = _library("tokenizers"), Path(name).expanduser()
    folder = folder if os.path.isdir(folder) else _downloaded(name)  # noqa: PTH112  (Path raises on overlong names)
    if not (folder / _TOKENIZER).is_file():
        raise InputError(f"{quoted(name, 200)} has no tokenizer.json; name a model saved by sentence-transformers.")
    with refusing_damage(name, "sentence model"):
        config, modules, pooling, transformer, tokenizing, prompting = (_settings(folder / file) for file in _SETTINGS)
        steps = {module["type"].rsplit(".", 1)[-1] for module in modules}
        modes = {key.removeprefix("pooling_mode_") for key, value in pooling.items() if value is True}
        modes = (modes | {pooling.get("pooling_mode", "mean")}) - {"include_prompt", "mean", "mean_tokens"}
        if steps - {"Transformer", "Pooling", "Normalize"} or modes - {"cls", "cls_token"}:
            raise InputError(f"The model {quoted(name, 200)} has steps that are not supported; try all-MiniLM-L6-v2.")
        most_tokens = _most_tokens(config, transformer, tokenizing)
        tokenizer = _tokenizer(tokenizers, folder / _TOKENIZER, most_tokens)
        prompt = (prompting.get("prompts") or {}).get(prompting.get("default_prompt_name")) or ""
        return _Model(
            tokenizer,
            _encoder(folder, config, name),
            most_tokens,
            pad_id=config.get("pad_token_id") or 0,
            prompt=prompt,
            first_pooled=_prompt_length(tokenizer, prompt) if prompt and not pooling.get("include_prompt", True) else 0,
            pools_one_token=bool(modes),
        )


def _most_tokens(config: dict[str, Any], transformer: dict[str, Any], tokenizing: dict[str, Any]) -> int:
    """sentence-transformers once saved the limit in a file of its own, and now leaves it to the tokenizer's."""
    stated = transformer.get("max_seq_length") or tokenizing.get("model_max_length")
    limit = stated if stated and stated < 1e9 else _USUAL_TOKENS  # transformers writes 1e30 for no limit
    return int(min(limit, config.get("max_position_embeddings") or limit))


def _tokenizer(tokenizers: Any, path: Path, most_tokens: int) -> Any:
    """Version 1 of tokenizers renamed the setters but reads the same file, so the limit is set in that."""
    truncation = {"max_length": most_tokens, "direction": "Right", "strategy": "LongestFirst", "stride": 0}
    tokenizer = tokenizers.Tokenizer.from_str(json.dumps(_settings(path) | {"truncation": truncation, "padding": None}))
    return tokenizer.compile() if hasattr(tokenizer, "compile") else tokenizer


def _prompt_length(tokenizer: Any, prompt: str) -> int:
    """With the mark that opens every text, but without the one that closes it."""
    tokens, marks = (list(tokenizer.encode(text).ids) for text in (prompt, ""))
    return len(tokens) - (tokens[-1] in marks)


def _settings(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8")) if path.is_file() else {}


def _runnable_onnx() -> tuple[str, ...]:
    return _ONNX if find_spec("onnxruntime") else ()


def _onnx_session(path: Path) -> Any:
    """External weights are handed over, since the hub's cache links to them in a folder where ONNX would not look."""
    onnxruntime, files = _library("onnxruntime"), sorted(path.parent.glob(f"{path.name}?data*"))
    options, contents = onnxruntime.SessionOptions(), [np.memmap(file, mode="r") for file in files]
    # Releases that lack this method follow the links by themselves.
    if files and (hand_over := getattr(options, "add_external_initializers_from_files_in_memory", None)):
        hand_over([file.name for file in files], contents, list(map(len, contents)))
    return onnxruntime.InferenceSession(str(path), options, providers=["CPUExecutionProvider"])


def _encoder(folder: Path, config: dict[str, Any], name: str) -> Encoder:
    if onnx := next((folder / file for file in _runnable_onnx() if (folder / file).is_file()), None):
        session = _onnx_session(onnx)

        def run(tokens: np.ndarray, mask: np.ndarray) -> np.ndarray:
            known = {"input_ids": tokens, "attention_mask": mask, "token_type_ids": np.zeros_like(tokens)}
            return np.asarray(session.run(None, {each.name: known[each.name] for each in session.get_inputs()})[0])

        return run
    if not (Bert.fits(config) and (folder / _WEIGHTS).is_file()):
        if not _runnable_onnx():
            raise InputError(
                f"The model {quoted(name, 200)} has no BERT's {_WEIGHTS}, and any other needs onnxruntime; "
                "install that, or try all-MiniLM-L6-v2."
            )
        raise InputError(
            f"The model {quoted(name, 200)} has neither onnx/model.onnx nor a BERT's {_WEIGHTS}; "
            "export it to ONNX, or try all-MiniLM-L6-v2."
        )
    return Bert(_library("safetensors.numpy").load_file(folder / _WEIGHTS), config)


def _downloaded(name: str) -> Path:
    """The settings and one form of the weights. A name without an owner is one of sentence-transformers' own."""
    hub, repository = _library("huggingface_hub"), name if "/" in name else f"sentence-transformers/{name}"
    _library("huggingface_hub.utils").disable_progress_bars()
    try:
        for weights in (*_runnable_onnx(), _WEIGHTS):
            # A large ONNX model keeps its weights beside it, as model.onnx_data or model.onnx.data.
            folder = Path(hub.snapshot_download(repository, allow_patterns=[*_SETTINGS, _TOKENIZER, f"{weights}*"]))
            if (folder / weights).is_file():
                break
    except Exception:  # the hub's client raises its own errors, and those of whatever carries its requests
        raise InputError(
            f"The model {quoted(name, 200)} is no folder here and could not be fetched from the Hugging Face hub; "
            "check its name and the connection."
        ) from None
    return folder
