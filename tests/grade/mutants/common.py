"""What the four interpreters share: a scanner, a cursor over tokens, input and output.

Each language has a function `load`, which turns a text into a Python function or refuses it.
Nothing runs until that function is called, so a wrong program is refused before it prints.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache

Value = Callable[[], int]
Action = Callable[[], object]

NUMBER = re.compile(r"[-+]?[0-9]+")
# The zero-width spaces separate tokens too, but `\s` leaves them out.
BLANK = r"[\s\u200b\ufeff]"
# Stands after the last token. It has a space, so no name can be mistaken for it.
END = "the end"


class Stage(Enum):
    SCANNER = "scanner"
    PARSER = "parser"
    STRICT = "checker that refuses a right program"
    LAX = "checker that accepts a wrong program"
    CODE = "code"


class Fault(Enum):
    """A mistake that a student might make. Each language lists its own."""

    def __init__(self, stage: Stage, description: str) -> None:
        self.stage = stage
        self.description = description


class Refused(Exception):
    """The text is not a right program."""


class Failed(Exception):
    """A run-time error."""


class TooLong(Exception):
    """The run has used up its steps. It is not a `Failed`, so `check-error` cannot swallow it."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Refused(complaint)


def wrap(number: int, bits: int = 64) -> int:
    half = 1 << (bits - 1)
    return (number + half) % (2 * half) - half


def divide(left: int, right: int) -> int:
    """Rounds towards zero, where Python's `//` rounds down."""
    if right == 0:
        raise Failed("division by zero")
    return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)


def binary(apply: Callable[[int, int], int], left: Value, right: Value, backwards: bool) -> Value:
    def right_first() -> int:
        second = right()
        return apply(left(), second)

    return right_first if backwards else lambda: apply(left(), right())


def sequence(actions: list[Action]) -> Action:
    def run() -> None:
        for action in actions:
            action()

    return run


@dataclass(frozen=True)
class Lexicon:
    """How to cut a text into tokens. The flags are faults that any language's scanner can have."""

    comment: str
    token: str
    keywords: frozenset[str]
    blank: str = BLANK
    octal: bool = False
    short_names: bool = False
    folds_case: bool = False
    keyword_prefix: bool = False


# Most mutants have a right scanner, and so can share its work.
@lru_cache(maxsize=512)
def scan(text: str, lexicon: Lexicon) -> tuple[str, ...]:
    pattern = lexicon.token
    if lexicon.keyword_prefix:
        keywords = sorted(lexicon.keywords, key=len, reverse=True)
        pattern = "|".join([*map(re.escape, keywords), pattern])
    # A stray character becomes a token of its own, for which no parser has a place.
    found = re.findall(f"(?:{lexicon.blank})+|{lexicon.comment}|({pattern}|(?s:.))", text)
    tokens = []
    for token in filter(None, found):
        if lexicon.octal and (octal := re.fullmatch(r"([-+]?)(0[0-7]*)[0-9]*", token)):
            token = octal[1] + str(int(octal[2], 8))
        elif token[0].isalpha() and token not in lexicon.keywords:
            token = token[:8] if lexicon.short_names else token
            token = token.lower() if lexicon.folds_case else token
        tokens.append(token)
    return (*tokens, END)


class Parser:
    """A cursor over tokens, for recursive descent. `token` is the next one."""

    def __init__(self, text: str, lexicon: Lexicon) -> None:
        self.tokens = scan(text, lexicon)
        self.keywords = lexicon.keywords
        self.seek(0)

    def seek(self, position: int) -> None:
        self.position = position
        self.token = self.tokens[position]

    def take(self, *allowed: str) -> str:
        token = self.token
        if token == END or (allowed and token not in allowed):
            raise Refused(f"expected {' or '.join(allowed) or 'more'}, found {token}")
        self.seek(self.position + 1)
        return token

    def accept(self, token: str) -> bool:
        return self.token == token and bool(self.take())

    def at_name(self) -> bool:
        token = self.token
        return token.isascii() and token.isidentifier() and token not in self.keywords

    def name(self) -> str:
        require(self.at_name(), f"expected a name, found {self.token}")
        return self.take()


class Machine:
    """The input, the output and the count of steps of one run."""

    def __init__(self, data: bytes, limit: int) -> None:
        self.unread = data
        self.output = bytearray()
        self.steps = 0
        self.limit = limit

    def step(self) -> None:
        """Each turn of a loop and each call is a step, since only those can go on for ever."""
        self.steps += 1
        if self.steps > self.limit:
            raise TooLong(f"more than {self.limit} steps")

    def read(self, pattern: bytes) -> bytes:
        match = re.match(pattern, self.unread)
        if not match:
            raise Failed("bad or missing input")
        self.unread = self.unread[match.end() :]
        return match[1]

    def read_integer(self) -> int:
        number = int(self.read(rb"\s*([-+]?[0-9]+)"))
        if number != wrap(number):
            raise Failed("input out of range")
        return number

    def write(self, text: str) -> None:
        self.output += text.encode()
