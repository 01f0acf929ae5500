"""The Windows code page in which tools that predate Unicode wrote each language."""

from collections.abc import Iterable

from tmgraft.core.languages import is_traditional_chinese, primary_language

WESTERN = "cp1252"
TRADITIONAL_CHINESE_PAGE = "cp950"
LANGUAGES_OF = {
    "cp874": ("th",),
    "cp932": ("ja",),
    "cp949": ("ko",),
    "gb18030": ("zh",),
    "cp1250": ("bs", "cs", "hr", "hu", "pl", "ro", "sk", "sl", "sq"),
    "cp1251": ("be", "bg", "mk", "ru", "uk"),
    "cp1253": ("el",),
    "cp1254": ("az", "tr"),
    "cp1255": ("he",),
    "cp1256": ("ar", "fa", "ur"),
    "cp1257": ("et", "lt", "lv"),
    "cp1258": ("vi",),
}


def code_page_for(languages: Iterable[str]) -> str:
    """The code page of the first language that needs more than the Western one."""
    for language in languages:
        if is_traditional_chinese(language):
            return TRADITIONAL_CHINESE_PAGE
        for page, members in LANGUAGES_OF.items():
            if primary_language(language) in members:
                return page
    return WESTERN
