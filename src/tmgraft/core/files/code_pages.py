"""The Windows code page in which tools that predate Unicode wrote each language."""

from collections.abc import Iterable

from tmgraft.core.languages import likely_script, primary_language, script_matters

WESTERN = "cp1252"
PAGE_OF_SCRIPT = {"hant": "cp950", "hans": "gb18030", "cyrl": "cp1251", "arab": "cp1256"}
LANGUAGES_OF = {
    "cp874": ("th",),
    "cp932": ("ja",),
    "cp949": ("ko",),
    "cp1250": ("bs", "cs", "hr", "hu", "pl", "ro", "sk", "sl", "sq", "sr", "tk"),
    "cp1251": ("be", "bg", "mk", "ru", "uk"),
    "cp1253": ("el",),
    "cp1254": ("az", "tr", "uz"),
    "cp1255": ("he",),
    "cp1256": ("ar", "fa", "ur"),
    "cp1257": ("et", "lt", "lv"),
    "cp1258": ("vi",),
}


def code_page_for(languages: Iterable[str]) -> str:
    """The code page of the first language that needs more than the Western one."""
    for language in languages:
        if script_matters(language) and likely_script(language) in PAGE_OF_SCRIPT:
            return PAGE_OF_SCRIPT[likely_script(language)]
        for page, members in LANGUAGES_OF.items():
            if primary_language(language) in members:
                return page
    return WESTERN
