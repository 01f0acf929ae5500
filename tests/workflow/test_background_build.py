from builds import MEMORY, build, rules_run
from sample_memory import VERBS, sample_pairs, write_tmx

from tmgraft import Engine
from tmgraft.engine.tuning import FEWEST_SEGMENTS, TuningSettings, tune_engine
from tmgraft.formats.segment import Segment, Unit

QUICK = ("patterns.enabled=false", "grammar.enabled=false", "evaluation.modes=[hybrid]")
THEIRS = {"widget": "composant", "folder": "répertoire", "gizmo": "machin", "lamp": "LampaDaire"}


def test_the_background_fills_gaps_but_overrides_nothing_and_is_paid_for_once(rebuilt):
    pairs = [
        (f"{verb} the {noun}", f"{verbe} le {nom}") for verb, verbe in VERBS.items() for noun, nom in THEIRS.items()
    ]
    background = write_tmx(rebuilt.parent / "theirs.tmx", pairs + list(THEIRS.items()))
    (rebuilt.parent / "french.txt").write_text("Un oiseau chante.\n", encoding="utf-8")
    arguments = "--background", str(background), "--monolingual", str(rebuilt.parent / "french.txt")
    ran = rules_run(rebuilt, *arguments, settings=QUICK)
    assert ({"mix_language_models", "train_background_neural_model"} <= set(ran), "align_words" in ran) == (True, False)

    engine = Engine.load(rebuilt)
    new, own = engine.translate(["Open the widget", "Open the folder %s"])
    assert (new.text, new.warnings, own.text) == ("Ouvrir le composant", [], "Ouvrir le dossier %s")
    assert (new.fms < 100, "composant" in new.match["target"]) == (True, False)
    assert engine.translate(["Open the lamp"])[0].text == "Ouvrir le LampaDaire"
    assert "oiseau" in engine.models.language_model.ids

    # The rule that tunes has only its own settings, which lack the default mode.
    tuning = Engine(engine.models.parts, {name: one for name, one in engine.settings.items() if name != "translation"})
    dev = [Unit(Segment("Open the widget"), Segment("Ouvrir le composant"))] * FEWEST_SEGMENTS
    settings = TuningSettings(**engine.settings["tuning"] | {"enabled": True})
    tune_engine(tuning, dev, (), rebuilt / "weights.json", 1, settings)
    assert tuning.translate(["Open the widget"], "hybrid")[0].text == "Ouvrir le composant"

    write_tmx(rebuilt.parent / MEMORY, [*sample_pairs(), ("Open it", "Ouvrez-le")])
    settings = (*QUICK, "incremental.enabled=true")
    ran = rules_run(rebuilt, *arguments, settings=settings)
    assert ("mix_language_models" in ran, [rule for rule in ran if "background" in rule or "monolingual" in rule]) == (
        True,
        [],
    )
    (kept,) = rebuilt.glob("results/neural/*-*/*")
    full, incremental = (path.read_bytes() for path in rebuilt.glob(f"results/neural/*/{kept.name}/neural/output.npy"))
    assert full == incremental


def test_a_bilingual_file_is_no_monolingual_text(rebuilt):
    said = build(rebuilt, "--monolingual", str(rebuilt.parent / MEMORY), settings=QUICK, succeeds=False)
    assert "Give a bilingual file as --background" in said
