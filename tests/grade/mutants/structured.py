"""Structured Tiny, as docs/structured-tiny.md defines it, with faults that can be switched on."""

import operator
from collections import defaultdict
from enum import unique

from common import (
    END,
    NUMBER,
    Action,
    Fault,
    Lexicon,
    Machine,
    Parser,
    Stage,
    Value,
    binary,
    require,
    sequence,
    wrap,
)

WORDS = "program end assign output if then else fi while do od not read"
KEYWORDS = frozenset(WORDS.split())

# An expression's type, which is `int` or `bool`, and its code.
Typed = tuple[type, Value]


@unique
class Structured(Fault):
    NO_COMMENTS = Stage.SCANNER, "`#` starts no comment"
    OCTAL = Stage.SCANNER, "a leading zero means octal"
    SHORT_NAMES = Stage.SCANNER, "only 8 characters of a name count"
    FOLDS_CASE = Stage.SCANNER, "case is ignored"
    KEYWORD_PREFIX = Stage.SCANNER, "`done` is `do` and `ne`"
    NO_UNDERSCORE = Stage.SCANNER, "a name cannot hold `_`"
    MINUS_IS_SIGN = Stage.SCANNER, "`a-1` is `a` and the number `-1`"
    RIGHT_ASSOCIATIVE = Stage.PARSER, "`a - b - c` is `a - (b - c)`"
    LOOSE_MINUS = Stage.PARSER, "`-a + b` is `-(a + b)`"
    ONE_PREFIX = Stage.PARSER, "`- - a` and `not not b` are refused"
    NEEDS_ELSE = Stage.PARSER, "every `if` needs an `else`"
    NO_LAST_SEMICOLON = Stage.PARSER, "no `;` may follow the last statement"
    INTEGER_EQUALITY = Stage.STRICT, "`=` takes integers only"
    FORGETS_BRANCHES = Stage.STRICT, "assigning in both branches does not count"
    NO_LEAST_INTEGER = Stage.STRICT, "the least integer is too large a literal"
    EITHER_BRANCH = Stage.LAX, "assigning in one branch is enough"
    LOOP_ASSIGNS = Stage.LAX, "assigning in a loop's body is enough"
    INTEGER_CONDITION = Stage.LAX, "a condition may be an integer"
    BOOLEAN_VALUE = Stage.LAX, "`assign` and `output` take a boolean"
    BOOLEAN_OPERAND = Stage.LAX, "`+` and `-` take a boolean"
    MIXED_EQUALITY = Stage.LAX, "`=` compares an integer with a boolean"
    END_NAME = Stage.LAX, "any name may follow `end`"
    RIGHT_FIRST = Stage.CODE, "the right operand is evaluated first"
    BODY_FIRST = Stage.CODE, "a loop's body runs before its first test"
    FALLS_INTO_ELSE = Stage.CODE, "the jump over the `else` branch is missing"
    BITWISE_NOT = Stage.CODE, "`not` flips all the bits"
    NARROW = Stage.CODE, "arithmetic has 32 bits"
    NARROW_EQUALITY = Stage.CODE, "`=` compares the low 32 bits"
    NO_WRAP = Stage.CODE, "integers grow without limit"


class Compiler(Parser):
    def __init__(self, text: str, fault: Fault | None, machine: Machine) -> None:
        name = "[A-Za-z][A-Za-z0-9]*" if fault is Structured.NO_UNDERSCORE else r"[A-Za-z]\w*"
        number = "-?[0-9]+" if fault is Structured.MINUS_IS_SIGN else "[0-9]+"
        lexicon = Lexicon(
            comment="(?!)" if fault is Structured.NO_COMMENTS else "#.*",
            token=f"{name}|{number}|:=",
            keywords=KEYWORDS,
            octal=fault is Structured.OCTAL,
            short_names=fault is Structured.SHORT_NAMES,
            folds_case=fault is Structured.FOLDS_CASE,
            keyword_prefix=fault is Structured.KEYWORD_PREFIX,
        )
        super().__init__(text, lexicon)
        self.fault = fault
        self.machine = machine
        self.bits = 32 if fault is Structured.NARROW else 128 if fault is Structured.NO_WRAP else 64
        self.variables: dict[str, int] = defaultdict(int)
        # The variables that are assigned on every path to the current token.
        self.assigned: frozenset[str] = frozenset()

    def at_name(self) -> bool:
        return super().at_name() and self.token != "_"

    def typed(self, wanted: type, found: Typed, excuse: Fault | None = None) -> Value:
        require(found[0] is wanted or (excuse and self.fault is excuse), f"expected {wanted}")
        return found[1]

    def program(self) -> Action:
        self.take("program")
        name = self.name()
        self.take(":")
        body = self.statements()
        self.take("end")
        require(self.name() == name or self.fault is Structured.END_NAME, "another name")
        self.take(".")
        require(self.token == END, "text after the end")
        return body

    def statements(self) -> Action:
        actions = [self.statement()]
        while self.accept(";"):
            last = self.token in ("end", "else", "fi", "od")
            if last and self.fault is not Structured.NO_LAST_SEMICOLON:
                break
            actions.append(self.statement())
        return sequence(actions)

    def statement(self) -> Action:
        keyword = self.take("assign", "output", "if", "while")
        if keyword in ("if", "while"):
            test = self.typed(bool, self.expression(), Structured.INTEGER_CONDITION)
            return self.branch(test) if keyword == "if" else self.loop(test)
        if keyword == "output":
            value = self.typed(int, self.expression(), Structured.BOOLEAN_VALUE)
            return lambda: self.machine.write(f"{value()}\n")
        name = self.name()
        self.take(":=")
        value = self.typed(int, self.expression(), Structured.BOOLEAN_VALUE)
        self.assigned |= {name}
        return lambda: self.variables.update({name: value()})

    def branch(self, test: Value) -> Action:
        before = self.assigned
        self.take("then")
        yes = self.statements()
        after_yes, self.assigned = self.assigned, before
        require(self.token == "else" or self.fault is not Structured.NEEDS_ELSE, "expected else")
        no = self.statements() if self.accept("else") else sequence([])
        self.take("fi")
        if self.fault is Structured.EITHER_BRANCH:
            self.assigned |= after_yes
        else:
            self.assigned &= before if self.fault is Structured.FORGETS_BRANCHES else after_yes
        if self.fault is Structured.FALLS_INTO_ELSE:
            yes = sequence([yes, no])
        return lambda: yes() if test() else no()

    def loop(self, test: Value) -> Action:
        before = self.assigned
        self.take("do")
        body = self.statements()
        self.take("od")
        if self.fault is not Structured.LOOP_ASSIGNS:
            self.assigned = before

        def run() -> None:
            while test():
                self.machine.step()
                body()

        return sequence([body, run]) if self.fault is Structured.BODY_FIRST else run

    def expression(self) -> Typed:
        left = self.term()
        if not self.accept("="):
            return left
        require(left[0] is int or self.fault is not Structured.INTEGER_EQUALITY, "not an integer")
        right = self.typed(left[0], self.term(), Structured.MIXED_EQUALITY)
        bits = 32 if self.fault is Structured.NARROW_EQUALITY else self.bits
        backwards = self.fault is Structured.RIGHT_FIRST
        return bool, binary(lambda a, b: wrap(a - b, bits) == 0, left[1], right, backwards)

    def term(self) -> Typed:
        left = self.factor()
        while self.token in ("+", "-"):
            symbol = self.take()
            right = self.term() if self.fault is Structured.RIGHT_ASSOCIATIVE else self.factor()
            left = self.arithmetic(symbol, left, right)
        return left

    def arithmetic(self, symbol: str, left: Typed, right: Typed) -> Typed:
        apply = operator.add if symbol == "+" else operator.sub
        first, second = (self.typed(int, x, Structured.BOOLEAN_OPERAND) for x in (left, right))
        backwards = self.fault is Structured.RIGHT_FIRST
        return int, binary(lambda a, b: wrap(apply(a, b), self.bits), first, second, backwards)

    def factor(self) -> Typed:
        if self.token in ("-", "not"):
            return self.prefixed(self.take())
        if self.accept("read"):
            return int, self.machine.read_integer
        if self.accept("("):
            inner = self.expression()
            self.take(")")
            return inner
        if NUMBER.fullmatch(self.token):
            number = int(self.take())
            require(number == wrap(number), "the number does not fit")
            return int, lambda: number
        name = self.name()
        require(name in self.assigned, f"{name} is not assigned on every path")
        return int, lambda: self.variables[name]

    def prefixed(self, symbol: str) -> Typed:
        require(self.token != symbol or self.fault is not Structured.ONE_PREFIX, "two prefixes")
        if symbol == "not":
            value = self.typed(bool, self.factor())
            if self.fault is Structured.BITWISE_NOT:
                return bool, lambda: ~int(value())
            return bool, lambda: not value()
        # The least integer's digits do not fit without their sign.
        if self.token.lstrip("0") == str(2**63) and self.fault is not Structured.NO_LEAST_INTEGER:
            self.take()
            return int, lambda: -(2**63)
        operand = self.term() if self.fault is Structured.LOOSE_MINUS else self.factor()
        return self.arithmetic("-", (int, lambda: 0), operand)


def load(text: str, fault: Fault | None, machine: Machine) -> Action:
    return Compiler(text, fault, machine).program()
