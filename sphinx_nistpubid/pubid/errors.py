"""Defines the errors that the parser raises."""

from __future__ import annotations

HOW_TO_WRITE = "write the series and the number, as in 'SP 800-53r5' or 'FIPS 197'"
_LONGEST_QUOTE = 160


class PubIDError(ValueError):
    """The text is not a NIST identifier.

    `problem` names the cause, and `fix` says what to write.
    """

    def __init__(
        self, problem: str, fix: str = "", text: str = "", suggestion: str = "", *, offer: str = ""
    ) -> None:
        super().__init__(problem, fix, text)
        self.problem = problem
        self.fix = fix
        self.text = text
        self.suggestion = suggestion  # `fix` proposes this identifier, which may not exist.
        self.offer = offer  # `fix` quotes this mended text, which may still have another mistake.

    def about(self, text: str) -> PubIDError:
        """Return the same error with `text` as the text that it quotes."""
        return type(self)(self.problem, self.fix, text, self.suggestion)

    def __str__(self) -> str:
        shown = " ".join(self.text[: _LONGEST_QUOTE + 1].split())
        if len(self.text) > _LONGEST_QUOTE:
            shown = shown[:40] + "..."
        message = f"cannot read {shown!r}: {self.problem}" if shown else self.problem
        return f"{message}; {self.fix}" if self.fix else message


def did_you_mean(problem: str, offer: str) -> PubIDError:
    """Return an error whose fix proposes the mended text `offer`."""
    return PubIDError(problem, f"did you mean {offer!r}?", offer=offer)


def outside_the_scheme(what: str) -> PubIDError:
    """Return the error for something of NIST's that has no identifier, such as a database."""
    return PubIDError(
        f"{what} is outside NIST's identifier scheme, so it is not a publication to cite here",
        "link it by its own DOI or address",
    )


class BesidePublicationError(PubIDError):
    """A link leads to another file in a publication's folder, such as its test vectors."""
