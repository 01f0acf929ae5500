"""Join a sentence that is wrapped over several lines, and wrap its translation over as many."""

import re

# White space that is more than one plain space.
LAYOUT = re.compile(r"[ \t\r\n]*[\t\r\n][ \t\r\n]*| {2,}")


def unwrapped(text: str) -> str:
    return LAYOUT.sub(" ", text)


def wrapped_like(source: str, translation: str) -> str:
    """Put each of the source's line breaks and tabs about as far into the translation, at a space if there is one."""
    breaks = [found for found in LAYOUT.finditer(source) if found[0].strip(" ")]
    places = [n for n, character in enumerate(translation) if character == " "]
    if len(places) < len(breaks):  # a script without spaces, or too few words
        places += [n for n in range(1, len(translation)) if min(translation[n - 1 : n + 1]) > "\u2e80"]
        places.sort()
    parts, done = [], 0
    for number, found in enumerate(breaks):
        wanted, later = found.start() * len(translation) / len(source), len(breaks) - number - 1
        if not places:
            break
        place = min(places[: max(len(places) - later, 1)], key=lambda n: abs(n - wanted))
        places = places[places.index(place) + 1 :]
        parts += [translation[done:place], found[0]]
        done = place + (translation[place] == " ")
    return "".join([*parts, translation[done:]])
