"""Text to tokens. Punctuation and joining words become the `gap` of the token after them."""

from __future__ import annotations

import re
from collections.abc import Iterator

from .. import vocabulary
from ..model import Gap
from ..tokens import NOT_WHOLE, Chain, Kind, Token
from .numerals import join_numerals

_LEXEME = re.compile(
    r"""
      (?P<claimed>\0+)
    | (?P<initials>(?<![A-Z]\.)[A-DF-HJKRUV]\.[A-Z](?:\.[A-Z])*\b(?!\.?[0-9])
        | \bN[-.\ ]{0,2}W[-.\ ]{0,2}(?:T|TERR[A-Z]*|M\.\ ?P)\b(?![-.:\ ]{0,2}[0-9]{1,3}[-,\ ]{0,2}R)
        | \b[A-DF-HJKUV]\.\ [A-Z](?=\.(?!\ ?(?:[EW]\b|[½¼]|1/|HALF)))    # J. N. Smith
        | \bN\.S\.[A-Z]\b(?![.\ ]{0,2}[0-9¼]) | (?<![0-9]\ )\b[EW]\.\ [NS](?=\.\ [A-Z]{4}))
    | (?P<fraction>(?<![0-9]/)(?<!-[0-9][WE])(?<!-[0-9]{2}[WE])(?<![0-9]-[WE])    # not the 1 of -17W1/2
        (?:1/|(?<![0-9]\ [WE])1\ ?/\ ?)[24](?![0-9]|/[0-9])    # and 1/4/23/17 is four numbers
        | (?<=[NS][EW])1/4(?=[0-9]{1,2}[- ]) | (?<=\b[NSEW])1/2(?=[0-9]{1,2}[- ]))   # E1/216-23-17
    | (?P<ordinal>[0-9]{1,3}(?:ST|ND|RD|TH|I?EME|ERE?|E(?=\ (?:MERIDIEN|RANG\b|CANTON)))(?=M?\b|MER)
        | (?<=DU\ )[0-9]E\b)
    | (?P<decimal>(?<![0-9]\.)(?<![A-Z]\.)(?<![WO])[0-9]+\.[0-9]+(?![0-9]|\.[0-9]|\.?[WE]\.?[0-9P]))
    | (?P<number>(?<=W)[0-9]\.0\b|[0-9]+)
    | (?P<word>[½¼&+#?§%]|[^\W0-9_½¼]+(?:'S\b)?)
    """,
    re.VERBOSE,
)
_PUNCTUATION = {";": Gap.SEMICOLON, ",": Gap.COMMA, "|": Gap.COMMA, "/": Gap.SLASH}
_FULL_STOP = re.compile(r"""[)"]?[.!]+"?\s+[("]?$""")
_NUMBER_BEFORE = re.compile(r"\dA?\W{0,2}$|^$")
_MOST_DIGITS = 4


def _spellings(listed: str) -> list[tuple[str, ...]]:
    return [tuple(spelling.split()) for spelling in listed.split(",")]


_MEANINGS = {words: key for key, listed in vocabulary.WORDS.items() for words in _spellings(listed)}
_JOINING = {words: gap for gap, listed in vocabulary.JOINING_WORDS.items() for words in _spellings(listed)}
_OPENINGS = {words[:count] for words in (*_MEANINGS, *_JOINING) for count in range(1, len(words) + 1)}
_PIECES = {
    **{
        a + b: (a, b)
        for firsts, seconds in vocabulary.RUN_TOGETHER
        for a in firsts.split()
        for b in seconds.split()
    },
    **{words[0]: words[1:] for words in _spellings(vocabulary.CONTRACTIONS)},
}


def _slips(word: str) -> Iterator[str]:
    for at in range(1, len(word)):
        yield word[:at] + word[at + 1 :]
        yield word[: at + 1] + word[at:]
        yield word[:at] + word[at : at + 2][::-1] + word[at + 2 :]


_CORRECTIONS = {slip: word for word in vocabulary.OFTEN_MISTYPED for slip in _slips(word)}


def tokenize(text: str, claimed: dict[int, Token]) -> Chain:
    """The tokens of text in capitals, in which each of the `claimed` has been overwritten with NULs."""
    tokens = Chain(_lexemes(text, claimed))
    _look_up(tokens)
    join_numerals(tokens)
    return tokens


def _lexemes(text: str, claimed: dict[int, Token]) -> list[Token]:
    tokens: list[Token] = []
    end = bracket = brackets = 0
    last = ""
    for match in _LEXEME.finditer(text):
        between, found = text[end : match.start()], _tokens_of(match, claimed)
        opens = False
        if "(" in between or ")" in between:
            opens = between.rfind("(") > between.rfind(")")
            brackets += opens
            bracket = brackets if opens else 0
        for token in found:
            token.gap, token.bracket = Gap.NONE, bracket
        if found:
            found[0].gap = _gap(between, last) if end else Gap.END
            found[0].follows_colon, found[0].opens_bracket = ":" in between or "=" in between, opens
        tokens += found
        # The M of W4M ends a sentence as a number does.
        if not (last.isdigit() and not between and match[0] == "M"):
            last = match[0][-1] if match.lastgroup == "initials" else match[0]
        end = match.end()
    return tokens


def _tokens_of(match: re.Match[str], claimed: dict[int, Token]) -> list[Token]:
    text, (start, end), group = match[0], match.span(), match.lastgroup
    if group == "word":
        is_english = text in vocabulary.AFTER_NUMBERS and not _NUMBER_BEFORE.search(
            match.string, start - 4, start
        )
        words = [text] if is_english else _split(text.replace("'", ""))
        return [Token(Kind.WORD, _CORRECTIONS.get(word, word), start, end) for word in words]
    if group in ("number", "decimal"):
        whole = text.removesuffix(".0")  # as a spreadsheet's numbers come out of a data frame
        is_small = whole.isdigit() and len(whole) <= _MOST_DIGITS
        return [Token(Kind.NUMBER, text, start, end, value=int(whole) if is_small else NOT_WHOLE)]
    if group == "initials":
        return [Token(Kind.WORD, text.replace(".", "").replace(" ", ""), start, end)]
    if group == "fraction":
        return [Token(Kind.WORD, "½" if text[-1] == "2" else "¼", start, end)]
    if group == "ordinal":
        return [Token(Kind.ORDINAL, text, start, end, value=int(text.rstrip("STNDRHIEM")))]
    return [claimed[at] for at in range(start, end) if at in claimed]


def _split(word: str) -> list[str]:
    return [piece for part in _PIECES[word] for piece in _split(part)] if word in _PIECES else [word]


def _gap(between: str, last: str) -> Gap:
    if not between:
        return Gap.NONE
    if between == " ":
        return Gap.SPACE
    if between == "-":
        return Gap.DASH
    # A full stop may also end an abbreviation, which is short, or is a word that the grammar knows.
    may_end = last.isdigit() or len(last) > (5 if (last,) in _OPENINGS else 3) or between[0] == ")"
    if may_end and _FULL_STOP.match(between):
        return Gap.STOP
    for mark, gap in _PUNCTUATION.items():
        if mark in between:
            return gap
    if between in ("_", ".", "--", ".-", "-\n"):
        return Gap.DASH
    if "\n" in between:
        return Gap.LINE
    return Gap.SPACED_DASH if "-" in between else Gap.SPACE


def _look_up(tokens: Chain) -> None:
    """Give the known words their meanings, and turn the joining words into gaps."""
    joins: list[Token] = []
    for token in tokens:
        words = _longest_spelling(token)
        if words:
            token.text = " ".join(words)
            kind, meaning = _MEANINGS.get(words, (Kind.WORD, ""))
            token.become(kind, token.ahead(len(words) - 1), meaning.rstrip("+"))
            token.is_plural = meaning.endswith("+")
        if words in _JOINING:
            joins.append(token)
        elif joins:
            is_first = joins[0].previous.kind is Kind.END
            gap = token.gap if is_first else _joined_gap(joins, token)
            joins[0].drop(joins[-1])
            token.gap = gap
            token.follows_colon |= joins[0].follows_colon and not is_first
            token.opens_bracket |= joins[0].opens_bracket and not is_first
            joins = []
    if joins:
        joins[0].drop(joins[-1])


def _longest_spelling(token: Token) -> tuple[str, ...]:
    longest: tuple[str, ...] = ()
    words: tuple[str, ...] = ()
    while token.kind is Kind.WORD and (*words, token.text) in _OPENINGS:
        are_initials = token.gap is Gap.SLASH and len(token.text) == 1  # N/E
        if words and not (token.is_close() or token.gap is Gap.LINE or are_initials):
            break
        words, token = (*words, token.text), token.next
        if words in _MEANINGS or words in _JOINING:
            longest = words
    return longest


def _joined_gap(joins: list[Token], token: Token) -> Gap:
    """A joining word outweighs the punctuation around it, except for a semicolon or a full stop."""
    spoken = {_JOINING.get(tuple(join.text.split()), Gap.SPACE) for join in joins} - {Gap.SPACE}
    marks = max(Gap.SPACE, token.gap, *(join.gap for join in joins))
    # In "NE 16 and all of 17", the NE does not reach the 17.
    is_listed = Gap.AND in spoken or (marks is Gap.COMMA and token.kind is Kind.NUMBER)
    starts_anew = is_listed and any(join.text in ("ALL", "ALL OF", "WHOLE OF") for join in joins)
    if marks >= Gap.SEMICOLON or starts_anew or any(join.text == "+" for join in joins):
        return max(marks, Gap.SEMICOLON)
    is_french_to = token.kind is Kind.NUMBER and joins[-1].text == "AU"
    return Gap.TO if is_french_to else max(spoken, default=marks)
