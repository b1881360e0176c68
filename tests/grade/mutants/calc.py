"""Calculator TINY, as docs/calculator.md defines it, with faults that can be switched on."""

import operator
from enum import unique

from common import (
    BLANK,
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


@unique
class Calc(Fault):
    LAST_COMMENT = Stage.SCANNER, "a comment must end in a newline"
    NEEDS_SPACES = Stage.SCANNER, "tokens are split at white space only"
    NO_TABS = Stage.SCANNER, "a tab is not white space"
    OCTAL = Stage.SCANNER, "a leading zero means octal"
    SHORT_NAMES = Stage.SCANNER, "only 8 characters of a name count"
    FOLDS_CASE = Stage.SCANNER, "case is ignored"
    KEYWORD_PREFIX = Stage.SCANNER, "`printer` is `print` and `er`"
    NO_MINUS = Stage.SCANNER, "a number cannot be negative"
    PLUS_IS_SIGN = Stage.SCANNER, "`(a+1)` is `a` and the number `+1`"
    NO_GROUPING = Stage.PARSER, "parentheses need an operator"
    ASSIGNED_ONCE = Stage.STRICT, "a variable cannot be assigned again"
    UNDEFINED = Stage.LAX, "a variable needs no value"
    OWN_VALUE = Stage.LAX, "`x = x ;` defines x"
    KEYWORD_AS_NAME = Stage.LAX, "`input` can be assigned"
    NO_SEMICOLON = Stage.LAX, "the semicolon is optional"
    CHAINS = Stage.LAX, "`( 1 + 2 + 3 )` is allowed"
    RIGHT_FIRST = Stage.CODE, "the right operand is evaluated first"
    ONE_TEMPORARY = Stage.CODE, "every left operand is saved in the same register"
    NARROW = Stage.CODE, "arithmetic has 32 bits"
    NARROW_LITERAL = Stage.CODE, "a literal is cut to 32 bits"
    NARROW_INPUT = Stage.CODE, "an input is cut to 32 bits"
    NO_WRAP = Stage.CODE, "integers grow without limit"


class Compiler(Parser):
    def __init__(self, text: str, fault: Fault | None, machine: Machine) -> None:
        sign = r"\+?" if fault is Calc.NO_MINUS else "[-+]?"
        lexicon = Lexicon(
            comment=r"#.*\n" if fault is Calc.LAST_COMMENT else "#.*",
            token=r"[^\s#]+" if fault is Calc.NEEDS_SPACES else rf"{sign}[0-9]+|\w+",
            keywords=frozenset(["print", "input"]),
            blank=r"[ \n]" if fault is Calc.NO_TABS else BLANK,
            octal=fault is Calc.OCTAL,
            short_names=fault is Calc.SHORT_NAMES,
            folds_case=fault is Calc.FOLDS_CASE,
            keyword_prefix=fault is Calc.KEYWORD_PREFIX,
        )
        super().__init__(text, lexicon)
        self.fault = fault
        self.machine = machine
        self.variables: dict[str, int] = {}
        self.temporary = 0

    def variable(self) -> str:
        require(self.token.isalpha(), f"expected a name of letters, found {self.token}")
        return self.take() if self.fault is Calc.KEYWORD_AS_NAME else self.name()

    def statement(self) -> Action:
        name = None if self.accept("print") else self.variable()
        if name:
            self.take("=")
            require(self.fault is not Calc.ASSIGNED_ONCE or name not in self.variables, "again")
            if self.fault is Calc.OWN_VALUE:
                self.variables[name] = 0
        value = self.expression()
        require(self.accept(";") or self.fault is Calc.NO_SEMICOLON, "expected ;")
        if not name:
            return lambda: self.machine.write(f"{value()}\n")
        self.variables[name] = 0
        return lambda: self.variables.update({name: value()})

    def expression(self) -> Value:
        if self.accept("input"):
            bits = 32 if self.fault is Calc.NARROW_INPUT else 64
            return lambda: wrap(self.machine.read_integer(), bits)
        if NUMBER.fullmatch(self.token):
            number = int(self.take())
            require(number == wrap(number), "the number does not fit")
            number = wrap(number, 32 if self.fault is Calc.NARROW_LITERAL else 64)
            return lambda: number
        if self.accept("("):
            value = self.expression()
            if self.token != ")" or self.fault is Calc.NO_GROUPING:
                value = self.operation(value)
            while self.token != ")" and self.fault is Calc.CHAINS:
                value = self.operation(value)
            self.take(")")
            return value
        name = self.variable()
        require(name in self.variables or self.fault is Calc.UNDEFINED, f"{name} is undefined")
        return lambda: self.variables[name]

    def operation(self, left: Value) -> Value:
        # In `(a+1)` the scanner took the operator for a sign. `+1` will do as the right operand.
        joined = self.token[0] == "+" and self.token != "+" and self.fault is not Calc.PLUS_IS_SIGN
        apply = operator.add if joined or self.take("+", "*") == "+" else operator.mul
        right = self.expression()
        # A thousand bits look unlimited, and keep repeated squaring from filling the memory.
        bits = 32 if self.fault is Calc.NARROW else 1000 if self.fault is Calc.NO_WRAP else 64

        def with_one_temporary() -> int:
            self.temporary = left()
            return wrap(apply(right(), self.temporary))

        if self.fault is Calc.ONE_TEMPORARY:
            return with_one_temporary
        backwards = self.fault is Calc.RIGHT_FIRST
        return binary(lambda a, b: wrap(apply(a, b), bits), left, right, backwards)


def load(text: str, fault: Fault | None, machine: Machine) -> Action:
    compiler = Compiler(text, fault, machine)
    statements = []
    while compiler.token != END:
        statements.append(compiler.statement())
    return sequence(statements)
