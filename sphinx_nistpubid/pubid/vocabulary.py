"""Lists the words for parts, editions, stages, languages and months."""

from __future__ import annotations

import re
from functools import lru_cache

# Each type code maps to its full word and its abbreviated word.
PART_TYPES = {
    "pt": ("Part", "Pt."),
    "v": ("Volume", "Vol."),
    "sec": ("Section", "Sec."),
    "sup": ("Supplement", "Suppl."),
    "indx": ("Index", "Index"),
    "add": ("Addendum", "Add."),
    "ins": ("Insert", "Ins."),
    "err": ("Errata", "Err."),
    "app": ("Appendix", "App."),
}
EDITION_TYPES = {"r": ("Revision", "Rev."), "e": ("Edition", "Ed."), "ver": ("Version", "Ver.")}

# These patterns match "revision" and "part" in Spanish, French, German, Portuguese, Chinese and
# Japanese. The group in each pattern is the number.
CHINESE_DIGITS = "一二三四五六七八九"
_NUMBER = rf"(\d\d?|[{CHINESE_DIGITS}])(?![\d十])"
_AFTER_A_WORD = rf"[ .:#-]{{0,3}}(?:n[or]?\.?[°º]? ?)?{_NUMBER}"
_ORDINAL = r"(\d\d?)(?:\.|e|re|ère|ème|\.?ª) "
_WORDS_FOR_REVISION = "revisión|révision|revis[aã]o|(?:ü|ue)berarbeitung"
FOREIGN_REVISIONS = (
    rf"(?:{_WORDS_FOR_REVISION}|rév|リビジョン){_AFTER_A_WORD}",
    rf"{_ORDINAL}(?:{_WORDS_FOR_REVISION}|revision)(?![a-z]| ?\d)",
    rf"(?:修[订訂]|改[訂定])[版本]? ?第? ?{_NUMBER}(?: ?版)?",
    rf"第? ?{_NUMBER} ?[次版]?(?:修[订訂]|改[訂定])[版本]?",
)
FOREIGN_PARTS = (
    rf"(?:parte|partie|teil|部分|パート){_AFTER_A_WORD}",
    rf"{_ORDINAL}(?:parte|partie|teil)(?![a-z]| ?\d)",
    rf"第 ?{_NUMBER} ?部分?",
)
MONTH_LOCALES = ("es", "fr", "de", "pt")  # Chinese and Japanese number their months.

# Both tables are in the order in which a publication goes through the stages.
STAGE_TYPES = {"wd": "Work-in-Progress Draft", "prd": "Preliminary Draft", "pd": "Public Draft"}
STAGE_IDS = {
    "i": "Initial", "2": "Second", "3": "Third", "4": "Fourth", "5": "Fifth",
    "6": "Sixth", "7": "Seventh", "8": "Eighth", "9": "Ninth", "f": "Final",
}  # fmt: skip

MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
MONTH_PATTERN = "(?:" + "|".join(f"{m}|{m[:3]}".lower() for m in MONTHS) + "|sept)"

# These codes are from ISO 639-2/B. With all 480 codes of that standard, most three-letter slips
# would pass as a language.
LANGUAGES = {
    "afr": "Afrikaans", "alb": "Albanian", "amh": "Amharic", "ara": "Arabic", "arm": "Armenian",
    "aze": "Azerbaijani", "baq": "Basque", "bel": "Belarusian", "ben": "Bengali",
    "bos": "Bosnian", "bul": "Bulgarian", "bur": "Burmese", "cat": "Catalan", "chi": "Chinese",
    "cze": "Czech", "dan": "Danish", "dut": "Dutch", "est": "Estonian", "fil": "Filipino",
    "fin": "Finnish", "fre": "French", "geo": "Georgian", "ger": "German", "gle": "Irish",
    "gre": "Greek", "guj": "Gujarati", "hat": "Haitian", "heb": "Hebrew", "hin": "Hindi",
    "hrv": "Croatian", "hun": "Hungarian", "ice": "Icelandic", "ind": "Indonesian",
    "ita": "Italian", "jpn": "Japanese", "kaz": "Kazakh", "khm": "Khmer", "kor": "Korean",
    "lao": "Lao", "lav": "Latvian", "lit": "Lithuanian", "mac": "Macedonian", "may": "Malay",
    "mlt": "Maltese", "mon": "Mongolian", "nep": "Nepali", "nor": "Norwegian", "pan": "Punjabi",
    "per": "Persian", "pol": "Polish", "por": "Portuguese", "rum": "Romanian", "rus": "Russian",
    "slo": "Slovak", "slv": "Slovenian", "som": "Somali", "spa": "Spanish", "srp": "Serbian",
    "swa": "Swahili", "swe": "Swedish", "tam": "Tamil", "tel": "Telugu", "tgl": "Tagalog",
    "tha": "Thai", "tur": "Turkish", "ukr": "Ukrainian", "urd": "Urdu", "uzb": "Uzbek",
    "vie": "Vietnamese", "wel": "Welsh",
}  # fmt: skip

# We also read the codes of ISO 639-2/T, and the "esp" that Ribose's tables have.
LANGUAGE_ALIASES = {
    "ces": "cze", "cym": "wel", "deu": "ger", "ell": "gre", "esp": "spa", "eus": "baq",
    "fas": "per", "fra": "fre", "hye": "arm", "isl": "ice", "kat": "geo", "mkd": "mac",
    "msa": "may", "mya": "bur", "nld": "dut", "ron": "rum", "slk": "slo", "sqi": "alb",
    "zho": "chi",
}  # fmt: skip

# Until 2022, the DOI of a translation had one of these suffixes straight after the number.
LEGACY_LANGUAGE_SUFFIXES = {
    "ar": "ara", "bg": "bul", "chi": "chi", "es": "spa", "fr": "fre", "id": "ind", "pl": "pol",
    "port": "por", "pt": "por", "sp": "spa", "viet": "vie",
}  # fmt: skip


@lru_cache(maxsize=1024)
def type_and_id(element: str) -> tuple[str, str]:
    """Split "pt1" into ("pt", "1"), "-4" into ("-", "4") and the letter part "A" into ("", "A")."""
    identifier = re.sub("^(?:-|[a-z]*)", "", element, count=1)
    return element[: len(element) - len(identifier)], identifier


def month_number(name: str) -> int:
    return [month[:3].lower() for month in MONTHS].index(name[:3].lower()) + 1
