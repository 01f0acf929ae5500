"""A small English-French memory for tests, written by a model: sentence frames filled with nouns."""

from itertools import product
from xml.sax.saxutils import escape

NOUNS = {
    "file": "fichier",
    "folder": "dossier",
    "table": "tableau",
    "chart": "diagramme",
    "document": "document",
    "comment": "commentaire",
    "paragraph": "paragraphe",
    "filter": "filtre",
    "style": "style",
    "button": "bouton",
}
VERBS = {
    "Open": "Ouvrir",
    "Delete": "Supprimer",
    "Copy": "Copier",
    "Print": "Imprimer",
    "Save": "Enregistrer",
    "Rename": "Renommer",
}
ADJECTIVES = {"selected": "sélectionné", "current": "actif", "hidden": "masqué", "empty": "vide"}
BOLD, END = '<bpt i="1" x="1">&lt;b&gt;</bpt>', '<ept i="1">&lt;/b&gt;</ept>'
SCRIPT = "Never paste <script>alert(1)</script> here."


# In these stories the same clause has two translations, and only words far from it tell which.
STORIES = {
    "When the ledger of my bank is longer than the chart": "Si le registre de ma banque est plus long que le diagramme",
    "If a camera on the roof has taken a blurred picture": "Si une caméra sur le toit a pris une photo floue",
    "After your printer in the cellar has lost its paper": "Après que votre imprimante à la cave a perdu son papier",
    "Before any guest from town comes to use this machine": "Avant que tout invité vienne utiliser cette machine",
}
CLAUSE, USUAL, LEDGERS = ", then drop the sheet.", ", alors jetez la feuille.", ", alors retirez la grille."
NEAR_THE_LEDGER = "When the ledger of my bank is longer than the table" + CLAUSE


# For an English-German memory: a copy beside a real translation, a French target, and a misaligned pair.
COPIED, FRENCH, MISALIGNED = (
    "Could not open the link.",
    "Select the folder in which you want to keep your messages.",
    "Click the button to delete the selected contact.",
)
DIRTY = [
    (COPIED, COPIED),
    (FRENCH, "Choisissez le dossier dans lequel vous voulez garder vos courriels."),
    (MISALIGNED, "Der Drucker ist über das Netzwerk mit Ihrem Rechner verbunden."),
]


def story_pairs():
    pairs = [
        (story + CLAUSE, histoire + (LEDGERS if "ledger" in story else USUAL)) for story, histoire in STORIES.items()
    ]
    pairs += [(f"{noun.capitalize()}{CLAUSE}", f"{nom.capitalize()}{USUAL}") for noun, nom in list(NOUNS.items())[:2]]
    words = {"Then": "Alors", "Drop": "Retirez", "Sheet": "Grille", "Ledger": "Registre"}
    return pairs + list(words.items()) + list(STORIES.items())


def sample_pairs():
    """Pairs as the content of TMX `seg` elements."""
    pairs = [(escape(SCRIPT), escape("Ne collez jamais <script>alert(1)</script> ici."))]
    pairs += [
        ("Deleted 2 files on 9 June", "2 fichiers supprimés le 9 juin"),
        ("Fetch https://example.org/a into /srv/old", "Placez dans /srv/old le contenu de https://example.org/a"),
    ]
    pairs += [(term.capitalize(), terme.capitalize()) for term, terme in (NOUNS | ADJECTIVES).items()]
    for number, ((verb, verbe), (noun, nom)) in enumerate(product(VERBS.items(), NOUNS.items())):
        adjective, adjectif = list(ADJECTIVES.items())[number % len(ADJECTIVES)]
        pairs += [
            (f"{verb} the {noun}", f"{verbe} le {nom}"),
            (f"{verb} the {adjective} {noun}.", f"{verbe} le {nom} {adjectif}."),
            (f"{verb} {number + 2} {noun}s", f"{verbe} {number + 2} {nom}s".replace("eaus", "eaux")),
        ]
        if number % 3 == 0:
            pairs += [
                (f"Click {BOLD}{verb}{END} to see the {noun}.", f"Cliquez sur {BOLD}{verbe}{END} pour voir le {nom}."),
                (f"Cannot {verb.lower()} the {noun} %s.", f"Impossible {_of(verbe.lower())} le {nom} %s."),
            ]
    for (noun, nom), (adjective, adjectif) in product(NOUNS.items(), ADJECTIVES.items()):
        pairs.append((f"The {noun} is {adjective}.", f"Le {nom} est {adjectif}."))
    return pairs + story_pairs()


def write_tmx(path, pairs, changed="20200101T000000Z", language="fr"):
    units = "".join(
        f'<tu changedate="{changed}"><tuv xml:lang="en"><seg>{source}</seg></tuv>'
        f'<tuv xml:lang="{language}"><seg>{target}</seg></tuv></tu>\n'
        for source, target in pairs
    )
    path.write_text(f'<tmx version="1.4"><header srclang="en"/><body>\n{units}</body></tmx>\n', encoding="utf-8")
    return path


def _of(verb):
    return f"d’{verb}" if verb[0] in "aeiou" else f"de {verb}"
