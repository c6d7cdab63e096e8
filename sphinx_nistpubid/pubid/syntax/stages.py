"""Lists the ways to write a draft's stage, which may stand before or after the report number."""

from __future__ import annotations

import re

from ..vocabulary import STAGE_IDS

ORDINALS = {name.lower(): code for code, name in STAGE_IDS.items() if code.isdigit()}
ORDINALS |= {"first": "1", "1st": "1", "2nd": "2", "3rd": "3"}
ORDINALS |= {f"{digit}th": str(digit) for digit in range(4, 10)}

_IDS = ORDINALS | {"initial": "i", "final": "f"}
_TYPES = {"public": "pd", "preliminary": "prd", "work": "wd", "working": "wd"}
_CODE = "([if1-9])?(pd|prd|pred|wd)"

STAGE_PATTERN = (
    rf"(?:(?:(?:{'|'.join(_IDS)})[ _-]?)?"
    r"(?:(?:public|preliminary|working|work[ -]in[ -]progress)[ _-]?)?draft(?: ?[1-9](?![\d-]))?"
    rf"|(?:[if1-9])?(?:pd|prd|pred|wd))(?![a-z])"
)


def stage_code(text: str) -> str:
    """Turn a match of STAGE_PATTERN, such as "second public draft", into "2pd"."""
    if code := re.fullmatch(_CODE, text):
        number, kind = code[1], code[2].replace("pred", "prd")
    else:
        counted = text[-1] if text[-1].isdigit() else None
        number = next((value for word, value in _IDS.items() if text.startswith(word)), counted)
        kind = next((value for word, value in _TYPES.items() if word in text), "pd")
    if number in (None, "1"):
        number = "i"
    return f"{number}{kind}"
