import json

import numpy as np
import pytest
from safetensors.numpy import save_file

WORDS = ["[UNK]", "[CLS]", "[SEP]", "yes", "no", "quake", "in", "chile", "when", "flood"]
WIDTH, INNER, HEADS, LAYERS = 8, 12, 2, 2


def tokenizer(opens):
    """With a cut and padding of its own, which must be ignored."""

    def special(name, kind):
        return {"SpecialToken": {"id": name, "type_id": kind}}

    single = [special("[CLS]", 0)] * opens + [{"Sequence": {"id": "A", "type_id": 0}}, special("[SEP]", 0)]
    return {
        "version": "1.0",
        "truncation": {"direction": "Right", "max_length": 4, "strategy": "OnlySecond", "stride": 0},
        "padding": {"strategy": {"Fixed": 30}, "direction": "Right", "pad_id": 0, "pad_type_id": 0, "pad_token": "?"},
        "added_tokens": [],
        "pre_tokenizer": {"type": "WhitespaceSplit"},
        "post_processor": {
            "type": "TemplateProcessing",
            "single": single,
            "pair": [*single, {"Sequence": {"id": "B", "type_id": 1}}, special("[SEP]", 1)],
            "special_tokens": {name: {"id": name, "ids": [WORDS.index(name)], "tokens": [name]} for name in WORDS[1:3]},
        },
        "model": {"type": "WordLevel", "vocab": {word: n for n, word in enumerate(WORDS)}, "unk_token": "[UNK]"},
    }


def write(folder, config, shapes):
    chance = np.random.default_rng(7)
    weights = {name: chance.normal(0, 0.5, shape).astype(np.float32) for name, shape in shapes.items()}
    folder.mkdir()
    save_file(weights, folder / "model.safetensors")
    (folder / "config.json").write_text(json.dumps(config))
    (folder / "tokenizer.json").write_text(json.dumps(tokenizer(opens=config["model_type"] != "t5")))
    return folder


@pytest.fixture
def own_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("GIRSYS_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def tiny_bert(tmp_path, own_cache):
    """Writes a BERT or a RoBERTa with random weights, and returns its folder."""

    def make(kind="bert", labels=1):
        square = (WIDTH, WIDTH)
        layers = {f"{kind}.embeddings.LayerNorm": (WIDTH,)}
        for number in range(LAYERS):
            parts = {f"attention.self.{role}": square for role in ("query", "key", "value")}
            parts |= {"attention.output.dense": square, "attention.output.LayerNorm": (WIDTH,)}
            parts |= {"intermediate.dense": (INNER, WIDTH), "output.dense": (WIDTH, INNER)}
            parts |= {"output.LayerNorm": (WIDTH,)}
            layers |= {f"{kind}.encoder.layer.{number}.{part}": shape for part, shape in parts.items()}
        head = ("bert.pooler.dense", "classifier") if kind == "bert" else ("classifier.dense", "classifier.out_proj")
        if labels:
            layers |= {head[0]: square, head[1]: (labels, WIDTH)}
        shapes = {f"{name}.weight": shape for name, shape in layers.items()}
        shapes |= {f"{name}.bias": shape[:1] for name, shape in layers.items()}
        for table, rows in {"word": len(WORDS), "position": 22, "token_type": 2}.items():
            shapes[f"{kind}.embeddings.{table}_embeddings.weight"] = (rows, WIDTH)
        config = {"model_type": kind, "num_hidden_layers": LAYERS, "num_attention_heads": HEADS}
        return write(tmp_path / f"{kind}-{labels}", config | {"max_position_embeddings": 22}, shapes)

    return make


@pytest.fixture
def tiny_t5(tmp_path, own_cache):
    shapes = dict.fromkeys(("shared", "lm_head"), (len(WORDS), WIDTH))
    shapes["encoder.block.0.layer.0.SelfAttention.relative_attention_bias"] = (32, HEADS)
    for side, attentions in {"encoder": ["Self"], "decoder": ["Self", "EncDec"]}.items():
        shapes[f"{side}.final_layer_norm"] = (WIDTH,)
        for number in range(LAYERS):
            block = f"{side}.block.{number}.layer"
            for place, kind in enumerate(attentions):
                shapes |= {f"{block}.{place}.{kind}Attention.{role}": (WIDTH, WIDTH) for role in "qkvo"}
            shapes |= {f"{block}.{place}.layer_norm": (WIDTH,) for place in range(len(attentions) + 1)}
            dense = f"{block}.{len(attentions)}.DenseReluDense"
            shapes |= {f"{dense}.wi_0": (INNER, WIDTH), f"{dense}.wi_1": (INNER, WIDTH), f"{dense}.wo": (WIDTH, INNER)}
    config = {"model_type": "t5", "num_layers": LAYERS, "num_heads": HEADS, "feed_forward_proj": "gated-gelu"}
    config |= {"layer_norm_epsilon": 1e-6, "decoder_start_token_id": 0, "tie_word_embeddings": False}
    return write(tmp_path / "t5", config, {f"{name}.weight": shape for name, shape in shapes.items()})
