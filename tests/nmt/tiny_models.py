"""Make a tiny model of each family, with random weights and the family's real tokeniser class."""

import io
import json

import sentencepiece
import torch
import transformers
from sample_memory import sample_pairs

SIZES = {"d_model": 32, "encoder_layers": 1, "decoder_layers": 1, "max_position_embeddings": 128, "init_std": 0.1}
SIZES |= {
    f"{side}_{name}": size
    for side in ("encoder", "decoder")
    for name, size in (("ffn_dim", 64), ("attention_heads", 2))
}
SIZES |= {"scale_embedding": True, "activation_function": "relu"}
SPECIAL = ["<s>", "<pad>", "</s>", "<unk>"]


def pieces(path, sides=(0, 1), **options):
    """Train a SentencePiece model, and return its pieces with their scores."""
    lines = [pair[side] for pair in sample_pairs() for side in sides if "<" not in pair[0]]
    lines += ["X0123456789 [/] * _ translate English to French:"]
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter(lines),
        model_writer=(model := io.BytesIO()),
        vocab_size=130,
        character_coverage=1,
        minloglevel=2,
        **options,
    )
    path.write_bytes(model.getvalue())
    found = sentencepiece.SentencePieceProcessor(model_proto=model.getvalue())
    return {found.id_to_piece(n): found.get_score(n) for n in range(3, len(found))}


def numbered(tokens):
    return {token: number for number, token in enumerate(dict.fromkeys(tokens))}


def marian(folder, targets=(">>fra<<", ">>spa<<"), languages=("en", "roa")):
    own = [*pieces(folder / "source.spm", [0]), *pieces(folder / "target.spm", [1])]
    (folder / "vocab.json").write_text(json.dumps(ids := numbered(["</s>", "<unk>", *own, *targets, "<pad>"])))
    files = (str(folder / name) for name in ("source.spm", "target.spm", "vocab.json"))
    tokeniser = transformers.MarianTokenizer(*files, source_lang=languages[0], target_lang=languages[1])
    last = {"pad_token_id": len(ids) - 1, "decoder_start_token_id": len(ids) - 1}
    model = transformers.MarianMTModel(transformers.MarianConfig(vocab_size=len(ids), eos_token_id=0, **last, **SIZES))
    model.final_logits_bias.normal_()
    return model, tokeniser


def m2m(folder):
    (folder / "vocab.json").write_text(json.dumps(numbered([*SPECIAL, *pieces(folder / "sentencepiece.bpe.model")])))
    tokeniser = transformers.M2M100Tokenizer(str(folder / "vocab.json"), str(folder / "sentencepiece.bpe.model"))
    tokeniser.src_lang, tokeniser.tgt_lang = "en", "fr"
    size = max(tokeniser.lang_token_to_id.values()) + 1 + tokeniser.num_madeup_words
    return transformers.M2M100ForConditionalGeneration(transformers.M2M100Config(vocab_size=size, **SIZES)), tokeniser


def nllb(folder):
    """It is saved with `tokenizer.json` alone."""
    own = list(pieces(folder / "scratch", model_type="bpe"))
    merges = [(one[:n], one[n:]) for one in own for n in range(1, len(one)) if one[:n] in own and one[n:] in own]
    tokeniser = transformers.NllbTokenizer(numbered([*SPECIAL, *own]), merges, src_lang="eng_Latn", tgt_lang="fra_Latn")
    config = transformers.M2M100Config(vocab_size=len(tokeniser) + 2, **SIZES)
    return transformers.M2M100ForConditionalGeneration(config), tokeniser


def t5(folder):
    own = pieces(folder / "spiece.model", pad_id=0, eos_id=1, unk_id=2, bos_id=-1)
    tokeniser = transformers.T5Tokenizer([("<pad>", 0.0), ("</s>", 0.0), ("<unk>", 0.0), *own.items()])
    tasks = {"translation_en_to_fr": {"prefix": "translate English to French: "}}
    sizes = {"d_model": 32, "d_kv": 16, "d_ff": 64, "num_layers": 1, "num_heads": 2, "decoder_start_token_id": 0}
    config = transformers.T5Config(vocab_size=len(tokeniser), task_specific_params=tasks, **sizes)
    return transformers.T5ForConditionalGeneration(config), tokeniser


def saved(family, folder, **options):
    """Return the model's tokeniser."""
    folder.mkdir()
    torch.manual_seed(0)
    model, tokeniser = family(folder, **options)
    model.save_pretrained(folder)
    tokeniser.save_pretrained(folder)
    (folder / "README.md").write_text("---\nlicense: cc-by-4.0\n---\nA tiny model.\n")
    return tokeniser
