"""Impcore, as docs/impcore.md defines it but without `use`, with faults that can be switched on."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from enum import unique

from common import (
    END,
    NUMBER,
    Action,
    Failed,
    Fault,
    Lexicon,
    Machine,
    Parser,
    Refused,
    Stage,
    divide,
    require,
    wrap,
)

# How many parts follow each keyword.
TESTS = {"check-expect": 2, "check-assert": 1, "check-error": 1}
FORMS = {"set": 2, "if": 3, "while": 2, "&&": 2, "||": 2}
KEYWORDS = frozenset([*TESTS, *FORMS, "begin", "val", "define", "use"])

BASIS = """
(define and (a b) (if a b a))           (define or (a b) (if a a b))
(define not (a) (if a 0 1))             (define != (a b) (not (= a b)))
(define <= (a b) (not (> a b)))         (define >= (a b) (not (< a b)))
(define mod (m n) (- m (* n (/ m n))))  (define negated (n) (- 0 n))
"""

Tree = int | str | list["Tree"]
Frame = dict[str, int]
Code = Callable[[Frame], int]


@unique
class Impcore(Fault):
    TOUCHING_COMMENT = Stage.SCANNER, "`;` does not end a token"
    NO_SQUARE_BRACKETS = Stage.SCANNER, "`[` and `]` are not brackets"
    OCTAL = Stage.SCANNER, "a leading zero means octal"
    SHORT_NAMES = Stage.SCANNER, "only 8 characters of a name count"
    FOLDS_CASE = Stage.SCANNER, "case is ignored"
    KEYWORD_PREFIX = Stage.SCANNER, "`value` is `val` and `ue`"
    DIGIT_STARTS_NUMBER = Stage.SCANNER, "`1+` is `1` and `+`"
    NO_PLUS_SIGN = Stage.SCANNER, "`+5` is a name"
    NO_EMPTY_BEGIN = Stage.PARSER, "`begin` needs an expression"
    NEEDS_FORMALS = Stage.PARSER, "`()` is refused as a list of formals"
    DEFINED_FIRST = Stage.STRICT, "a function must be defined above its callers"
    DEFINED_ONCE = Stage.STRICT, "a function cannot be redefined"
    DISTINCT_LOCALS = Stage.STRICT, "a local cannot hide a formal"
    REPEATED_FORMAL = Stage.LAX, "formals may have the same name"
    MIXED_BRACKETS = Stage.LAX, "`)` closes `[`"
    EXTRA_PARTS = Stage.LAX, "a form's extra parts are ignored"
    KEYWORD_AS_NAME = Stage.LAX, "a keyword may be a name"
    HUGE_LITERAL = Stage.LAX, "a literal need not fit 32 bits"
    RIGHT_FIRST = Stage.CODE, "arguments are evaluated from right to left"
    GLOBALS_FIRST = Stage.CODE, "a global hides a formal"
    ONE_NAME_SPACE = Stage.CODE, "a global replaces the function of its name"
    EARLY_BINDING = Stage.CODE, "a call keeps the function that it first found"
    STALE_LOCALS = Stage.CODE, "locals keep their values from the last call"
    ONLY_POSITIVE = Stage.CODE, "a negative condition is false"
    WHILE_VALUE = Stage.CODE, "`while` gives its body's last value"
    NO_SHORT_CIRCUIT = Stage.CODE, "`&&` and `||` evaluate both operands"
    LAZY_BASIS = Stage.CODE, "`and` and `or` skip their second argument"
    OR_VALUE = Stage.CODE, "`||` gives its first operand, not 1"
    FLOOR_DIVISION = Stage.CODE, "division rounds down"
    PRINT_VALUE = Stage.CODE, "`print` and `println` give 0"
    NO_IT = Stage.CODE, "an expression does not bind `it`"
    TESTS_AT_ONCE = Stage.CODE, "a test runs where it stands"


@dataclass
class Function:
    arity: int
    call: Callable[..., int]


class Reader(Parser):
    def __init__(self, text: str, fault: Fault | None) -> None:
        word = r"[^\s()\[\]]+" if fault is Impcore.TOUCHING_COMMENT else r"[^\s()\[\];]+"
        lexicon = Lexicon(
            comment=r";.*|\A#!.*",
            token=f"[0-9]+|{word}" if fault is Impcore.DIGIT_STARTS_NUMBER else word,
            keywords=KEYWORDS,
            octal=fault is Impcore.OCTAL,
            short_names=fault is Impcore.SHORT_NAMES,
            folds_case=fault is Impcore.FOLDS_CASE,
            keyword_prefix=fault is Impcore.KEYWORD_PREFIX,
        )
        super().__init__(text, lexicon)
        self.fault = fault

    def trees(self) -> list[Tree]:
        trees = []
        while self.token not in (")", "]", END):
            trees.append(self.tree())
        return trees

    def tree(self) -> Tree:
        token = self.take()
        if token == "(" or (token == "[" and self.fault is not Impcore.NO_SQUARE_BRACKETS):
            trees = self.trees()
            paired = token + self.take() in ("()", "[]")
            require(paired or self.fault is Impcore.MIXED_BRACKETS, "brackets of two kinds")
            return trees
        if not NUMBER.fullmatch(token) or (token[0] == "+" and self.fault is Impcore.NO_PLUS_SIGN):
            return token
        number = int(token)
        require(number == wrap(number, 32) or self.fault is Impcore.HUGE_LITERAL, "too large")
        return number


class Compiler:
    def __init__(self, fault: Fault | None, machine: Machine) -> None:
        self.fault = fault
        self.machine = machine
        self.globals: Frame = {}
        self.functions = {
            "+": Function(2, operator.add),
            "-": Function(2, operator.sub),
            "*": Function(2, operator.mul),
            "/": Function(2, self.divide),
            "<": Function(2, lambda a, b: int(a < b)),
            ">": Function(2, lambda a, b: int(a > b)),
            "=": Function(2, lambda a, b: int(a == b)),
            "print": Function(1, lambda n: self.print(n, "")),
            "println": Function(1, lambda n: self.print(n, "\n")),
            "printu": Function(1, self.printu),
        }
        # The functions that are defined above the current place in the text.
        self.defined = set(self.functions)
        self.tests: list[Callable[[], bool]] = []

    def divide(self, left: int, right: int) -> int:
        floor = right != 0 and self.fault is Impcore.FLOOR_DIVISION
        return left // right if floor else divide(left, right)

    def print(self, number: int, end: str) -> int:
        self.machine.write(f"{number}{end}")
        return 0 if self.fault is Impcore.PRINT_VALUE else number

    def printu(self, code: int) -> int:
        if not 0 <= code <= 0x1FFFFF:
            raise Failed("a bad code")
        # Python's own encoder stops at 0x10FFFF.
        tail = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000)
        self.machine.output.append((0, 0xC0, 0xE0, 0xF0)[tail] | code >> 6 * tail)
        self.machine.output.extend(0x80 | code >> 6 * i & 0x3F for i in reversed(range(tail)))
        return code

    def name(self, tree: Tree) -> str:
        require(isinstance(tree, str), "expected a name")
        require(tree not in KEYWORDS or self.fault is Impcore.KEYWORD_AS_NAME, "a keyword")
        return str(tree)

    def parts(self, parts: list[Tree], count: int) -> list[Tree]:
        extra = len(parts) > count and self.fault is Impcore.EXTRA_PARTS
        require(len(parts) == count or extra, f"expected {count} parts")
        return parts[:count]

    def definition(self, tree: Tree) -> Callable[[], str]:
        """The result carries the definition out, and gives its echo."""
        match tree:
            case ["define", name, list(formals), ["locals", *own], body]:
                return self.define(self.name(name), formals, own, body)
            case ["define", name, list(formals), *rest]:
                return self.define(self.name(name), formals, [], self.parts(rest, 1)[0])
            case [str(keyword), *rest] if keyword in TESTS:
                return self.test(keyword, self.parts(rest, TESTS[keyword]))
            case ["val", name, *rest]:
                target, code = self.name(name), self.expression(self.parts(rest, 1)[0])
            case _:
                target, code = "" if self.fault is Impcore.NO_IT else "it", self.expression(tree)

        def bind() -> str:
            self.globals[target] = code({})
            if self.fault is Impcore.ONE_NAME_SPACE:
                self.functions.pop(target, None)
            return f"{self.globals[target]}\n"

        return bind

    def define(
        self, name: str, formals: list[Tree], own: list[Tree], body: Tree
    ) -> Callable[[], str]:
        names = [self.name(formal) for formal in formals]
        start = {self.name(local): 0 for local in own}
        require(names or self.fault is not Impcore.NEEDS_FORMALS, "no formals")
        require(len(set(names)) == len(names) or self.fault is Impcore.REPEATED_FORMAL, "repeated")
        require(self.fault is not Impcore.DISTINCT_LOCALS or not start.keys() & names, "hidden")
        require(self.fault is not Impcore.DEFINED_ONCE or name not in self.defined, "redefined")
        self.defined.add(name)
        code = self.expression(body)

        def call(*arguments: int) -> int:
            self.machine.step()
            frame = dict(zip(names, arguments, strict=True)) | start
            result = code(frame)
            if self.fault is Impcore.STALE_LOCALS:
                start.update({local: frame[local] for local in start})
            return result

        def bind() -> str:
            self.functions[name] = Function(len(names), call)
            return f"{name}\n"

        return bind

    def test(self, keyword: str, parts: list[Tree]) -> Callable[[], str]:
        codes = [self.expression(part) for part in parts]

        def passes() -> bool:
            try:
                values = [code({}) for code in codes]
            except (Failed, RecursionError):
                return keyword == "check-error"
            if keyword == "check-expect":
                return values[0] == values[1]
            return keyword == "check-assert" and values[0] != 0

        def note() -> str:
            if self.fault is Impcore.TESTS_AT_ONCE:
                passed = passes()
                self.tests.append(lambda: passed)
            else:
                self.tests.append(passes)
            return ""

        return note

    def home(self, name: str, frame: Frame) -> Frame:
        hidden = self.fault is Impcore.GLOBALS_FIRST and name in self.globals
        home = frame if name in frame and not hidden else self.globals
        if name not in home:
            raise Failed(f"unbound variable {name}")
        return home

    def true(self, value: int) -> bool:
        return value > 0 if self.fault is Impcore.ONLY_POSITIVE else value != 0

    def expression(self, tree: Tree) -> Code:
        match tree:
            case int(number):
                return lambda frame: number
            case str():
                name = self.name(tree)
                return lambda frame: self.home(name, frame)[name]
            case ["begin", *rest]:
                require(rest or self.fault is not Impcore.NO_EMPTY_BEGIN, "an empty begin")
                codes = [self.expression(part) for part in rest or [0]]
                return lambda frame: [code(frame) for code in codes][-1]
            case [str(keyword), *rest] if keyword in FORMS:
                return self.form(keyword, self.parts(rest, FORMS[keyword]))
            case ["and" | "or" as keyword, left, right] if self.fault is Impcore.LAZY_BASIS:
                first, second = self.expression(left), self.expression(right)
                if keyword == "and":
                    return lambda frame: first(frame) and second(frame)
                return lambda frame: first(frame) or second(frame)
            case [head, *rest]:
                return self.call(self.name(head), [self.expression(part) for part in rest])
        raise Refused("an empty list")

    def form(self, keyword: str, parts: list[Tree]) -> Code:
        first, second, *third = [self.expression(part) for part in parts]
        if keyword == "if":
            return lambda frame: (second if self.true(first(frame)) else third[0])(frame)
        name = self.name(parts[0]) if keyword == "set" else ""

        def assign(frame: Frame) -> int:
            value = second(frame)
            self.home(name, frame)[name] = value
            return value

        def loop(frame: Frame) -> int:
            last = 0
            while self.true(first(frame)):
                self.machine.step()
                last = second(frame)
            return last if self.fault is Impcore.WHILE_VALUE else 0

        def logic(frame: Frame) -> int:
            value = first(frame)
            if self.true(value) == (keyword == "&&"):
                return second(frame)
            if self.fault is Impcore.NO_SHORT_CIRCUIT:
                second(frame)
            return value if self.fault is Impcore.OR_VALUE else int(keyword == "||")

        return {"set": assign, "while": loop}.get(keyword, logic)

    def call(self, name: str, arguments: list[Code]) -> Code:
        require(self.fault is not Impcore.DEFINED_FIRST or name in self.defined, "not yet defined")
        order = -1 if self.fault is Impcore.RIGHT_FIRST else 1
        remembers = self.fault is Impcore.EARLY_BINDING
        known: Function | None = None

        def run(frame: Frame) -> int:
            nonlocal known
            function = known = known if remembers and known else self.functions.get(name)
            if function is None:
                raise Failed(f"undefined function {name}")
            values = [argument(frame) for argument in arguments[::order]][::order]
            if len(values) != function.arity:
                raise Failed("a wrong number of arguments")
            result = function.call(*values)
            if result != wrap(result, 32):
                raise Failed("overflow")
            return result

        return run


def summary(passed: int, total: int) -> str:
    if 0 < passed < total:
        share = "One of two" if total == 2 else f"{passed} of {total}"
        return f"{share} tests passed.\n"
    subject = {1: "The only test", 2: "Both tests"}.get(total, f"All {total} tests")
    return f"{subject} {'passed' if passed else 'failed'}.\n" if total else ""


def load(text: str, fault: Fault | None, machine: Machine) -> Action:
    compiler = Compiler(fault, machine)
    for tree in Reader(BASIS, None).trees():
        compiler.definition(tree)()
    reader = Reader(text, fault)
    definitions = [compiler.definition(tree) for tree in reader.trees()]
    require(reader.token == END, "a bracket that closes nothing")

    def run() -> None:
        errors = []
        for definition in definitions:
            try:
                machine.write(definition())
            except Failed as error:
                errors.append(error)
        results = [passes() for passes in compiler.tests]
        machine.write(summary(sum(results), len(results)))
        if errors or not all(results):
            raise errors[0] if errors else Failed("a test failed")

    return run
