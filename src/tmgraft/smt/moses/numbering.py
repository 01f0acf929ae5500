"""Text for outside programs, with a number for each word, so that none can be taken for their markup."""

from dataclasses import replace

from tmgraft.formats.models.corpus import Sentences

# GIZA++ keeps the numbers below this for itself.
FIRST_NUMBER = 2


def numbered_lines(sentences: Sentences) -> list[str]:
    """The numbers have one width, so that they sort as the words do."""
    return [" ".join(words) for words in replace(sentences, vocabulary=numbers_of(sentences))]


def numbers_of(sentences: Sentences) -> list[str]:
    last = FIRST_NUMBER + len(sentences.vocabulary)
    return [str(number).zfill(len(str(last))) for number in range(FIRST_NUMBER, last)]


def words_of(numbers: list[str], sentences: Sentences) -> list[str]:
    return [sentences.vocabulary[int(number) - FIRST_NUMBER] for number in numbers]
