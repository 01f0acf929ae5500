"""Open a short job, which has one part."""

from tmgraft.formats.jobs import Job


def open_document(file, source, target, counts, output=""):
    (document,) = Job(file, source, target, counts, output=output)
    return document


def hints_of(document):
    return [entry.hints for entry in document.entries]
