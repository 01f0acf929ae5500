"""Mode llm against llama.cpp's server, with a model that is far too small to translate well."""

import json
import shutil
import socket
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import httpx
import pytest

from tmgraft import Engine

pytestmark = pytest.mark.skipif(not shutil.which("llama-server"), reason="llama.cpp's llama-server is not on PATH")
MODEL = "HuggingFaceTB/SmolLM2-135M-Instruct"


def write_gguf(folder, path):
    """Write a Llama model in llama.cpp's format, whose rotary embedding pairs each dimension with its neighbour."""
    import gguf
    from safetensors.torch import load_file

    config, writer = json.loads((folder / "config.json").read_text()), gguf.GGUFWriter(path, "llama")
    writer.add_context_length(config["max_position_embeddings"])
    writer.add_embedding_length(config["hidden_size"])
    writer.add_block_count(config["num_hidden_layers"])
    writer.add_feed_forward_length(config["intermediate_size"])
    writer.add_head_count(config["num_attention_heads"])
    writer.add_head_count_kv(config["num_key_value_heads"])
    writer.add_rope_freq_base(config["rope_theta"])
    writer.add_layer_norm_rms_eps(config["rms_norm_eps"])
    ids = json.loads((folder / "vocab.json").read_text())
    writer.add_tokenizer_model("gpt2")
    writer.add_tokenizer_pre("smollm")
    writer.add_token_list(tokens := sorted(ids, key=ids.get))
    writer.add_token_types([gguf.TokenType.CONTROL if one[:2] == "<|" else gguf.TokenType.NORMAL for one in tokens])
    gguf.SpecialVocab(folder, load_merges=True).add_to_gguf(writer)
    names, head = gguf.get_tensor_name_map(gguf.MODEL_ARCH.LLAMA, config["num_hidden_layers"]), 64
    for name, weights in load_file(folder / "model.safetensors").items():
        if "q_proj" in name or "k_proj" in name:
            weights = weights.unflatten(0, (-1, 2, head // 2)).transpose(1, 2).flatten(0, 2)
        values = weights.half() if weights.dim() == 2 else weights.float()
        writer.add_tensor(names.get_name(name, [".weight"]), values.numpy())
    writer.write_header_to_file(), writer.write_kv_data_to_file(), writer.write_tensors_to_file(), writer.close()


@pytest.fixture
def llama(t5_small, tmp_path):
    from huggingface_hub import snapshot_download

    from tmgraft.nmt.fetch import limit_timeouts

    limit_timeouts()
    write_gguf(Path(snapshot_download(MODEL, allow_patterns=["*.json", "*.txt", "model.safetensors"])), tmp_path / "m")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = [
        "llama-server",
        "-m",
        tmp_path / "m",
        "--port",
        str(port),
        "--api-key",
        "key-123",
        "-t",
        "1",
        "-c",
        "4096",
    ]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL, stdout=subprocess.DEVNULL) as server:
        try:
            while server.poll() is None:
                with suppress(httpx.HTTPError):
                    if httpx.get(f"http://127.0.0.1:{port}/health").is_success:
                        break
                time.sleep(0.2)
            yield server, f"http://127.0.0.1:{port}"
        finally:
            server.kill()


def test_a_real_servers_answers_are_used_or_give_way_and_are_kept(built, llama, monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    (server, url), sources = llama, ["Print the empty chart of {name}", "Rename the hidden <b>table</b> now"]

    def translate(key):
        monkeypatch.setenv("TMGRAFT_LLM_KEY", key)
        engine = Engine.load(built)
        engine.use_llm(url, MODEL)
        return engine.translate(sources)

    with pytest.raises(Exception, match="HTTP 401"):
        translate("wrong-456")
    found = translate("key-123")
    assert "{name}" in found[0].translation and "</b>" in found[1].translation
    for one in found:
        assert one.mode == "llm" or any(warning.message.startswith("The endpoint's answer") for warning in one.warnings)
    server.kill()
    assert translate("key-123") == found
