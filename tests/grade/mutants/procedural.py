"""Procedural Tiny, as docs/procedural-tiny.md defines it, with faults that can be switched on."""

import operator
import re
from collections import ChainMap, defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from enum import unique
from typing import TypeVar

from common import (
    END,
    Action,
    Failed,
    Fault,
    Lexicon,
    Machine,
    Parser,
    Refused,
    Stage,
    Value,
    binary,
    divide,
    require,
    sequence,
    wrap,
)

WORDS = """program const type var of function procedure begin end exit return output read if then
else while do repeat until loop pool for to downto case otherwise or mod and not eof succ pred ord
chr"""
KEYWORDS = frozenset(WORDS.split())
AFTER_STATEMENT = (";", "end", "else", "until", "pool", "otherwise")
CONSTANT_SYMBOLS = ("+", "-", "*", "/", "mod", "**", "(", ")")
ESCAPES = {r"\t": "\t", r"\n": "\n", r"\\": "\\"}
COMPARISONS = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


@unique
class Procedural(Fault):
    NO_HASH_COMMENTS = Stage.SCANNER, "`#` starts no comment"
    ONE_LINE_BRACES = Stage.SCANNER, "a comment in braces cannot span lines"
    GREEDY_BRACES = Stage.SCANNER, "a comment runs to the last `}` of its line"
    COMMENTS_IN_QUOTES = Stage.SCANNER, "comments are removed even from strings and characters"
    NO_ESCAPES = Stage.SCANNER, "a string's escapes are kept as they are"
    OCTAL = Stage.SCANNER, "a leading zero means octal"
    SHORT_NAMES = Stage.SCANNER, "only 8 characters of a name count"
    FOLDS_CASE = Stage.SCANNER, "case is ignored"
    KEYWORD_PREFIX = Stage.SCANNER, "`format` is `for` and `mat`"
    DANGLING_ELSE = Stage.PARSER, "an `else` belongs to the outer `if`"
    RIGHT_SUMS = Stage.PARSER, "`a - b - c` is `a - (b - c)`"
    RIGHT_PRODUCTS = Stage.PARSER, "`a / b * c` is `a / (b * c)`"
    FLAT_LOGIC = Stage.PARSER, "`and` binds like `or`"
    LOOSE_NOT = Stage.PARSER, "`not a and b` is `not (a and b)`"
    LEFT_POWERS = Stage.PARSER, "`a ** b ** c` is `(a ** b) ** c`"
    TIGHT_MINUS = Stage.PARSER, "`-2 ** 2` is 4"
    NO_EMPTY_STATEMENT = Stage.PARSER, "a statement cannot be empty"
    FULL_FOR = Stage.PARSER, "no part of `for (;;)` may be left out"
    NO_FORWARD_CALLS = Stage.STRICT, "a routine must be declared above its callers"
    NO_HIDING = Stage.STRICT, "a routine cannot hide a name of the program"
    LEAKING_SCOPE = Stage.STRICT, "a routine's constants and types go on hiding after its end"
    ALIAS_IS_NEW = Stage.STRICT, "`type a = b` makes a new type"
    NO_DROPPING = Stage.STRICT, "`d := f(x)` needs a declared `d`"
    UNDECLARED = Stage.LAX, "an unknown name is an integer variable"
    DECLARED_TWICE = Stage.LAX, "a scope may declare a name twice"
    ASSIGNED_TYPE = Stage.LAX, "the sides of `:=` may differ in type"
    ASSIGNED_CONSTANT = Stage.LAX, "a constant can be assigned"
    INTEGER_CONDITION = Stage.LAX, "a condition may have any type"
    ARGUMENT_COUNT = Stage.LAX, "arguments are not counted"
    ARGUMENT_TYPE = Stage.LAX, "an argument may have any type"
    CHANGED_COUNTER = Stage.LAX, "the body of a `for` may change its variable"
    STRAY_EXIT = Stage.LAX, "`exit` may stand anywhere"
    RIGHT_FIRST = Stage.CODE, "the right operand is evaluated first"
    LAST_ARGUMENT_FIRST = Stage.CODE, "arguments are evaluated from right to left"
    VALUE_BEFORE_INDEX = Stage.CODE, "a value is evaluated before its place"
    SHORT_CIRCUIT = Stage.CODE, "`and` and `or` skip their right operand"
    FLOOR_DIVISION = Stage.CODE, "`/` rounds down"
    FLOOR_MOD = Stage.CODE, "`mod` takes the sign of its right operand"
    NARROW = Stage.CODE, "arithmetic has 32 bits"
    FOR_RUNS_ONCE = Stage.CODE, "a `for` over an empty range runs once"
    LIMIT_AGAIN = Stage.CODE, "a `for` evaluates its limit before each turn"
    REPEAT_TESTS_FIRST = Stage.CODE, "`repeat` tests before its first turn"
    EXIT_LEAVES_WHILE = Stage.CODE, "`exit` leaves the nearest `while` or `repeat`"
    OPEN_RANGE = Stage.CODE, "the label `a..b` leaves out b"
    RESULT_RETURNS = Stage.CODE, "`f := e` leaves the function"
    SHARED_FRAME = Stage.CODE, "a recursive call overwrites its caller's variables"
    STALE_LOCALS = Stage.CODE, "locals keep their values from the last call"
    LOCAL_IS_GLOBAL = Stage.CODE, "a local shares the cell of the global that it hides"
    SUMMED_INDICES = Stage.CODE, "`a[i, j]` is found without the length of a row"
    ALWAYS_SPACE = Stage.CODE, "a space follows every item but the last"
    READS_BLANKS = Stage.CODE, "reading a character does not skip white space"


@dataclass(eq=False)
class Type:
    """Two types are the same only if they are one object. Integers have no `size`."""

    size: int | None


INTEGER, BOOLEAN, CHAR = Type(None), Type(2), Type(256)


@dataclass
class Constant:
    type: Type
    value: int


@dataclass
class Variable:
    type: Type
    local: bool
    bounds: list[tuple[Type, range]] = field(default_factory=list)


@dataclass
class Routine:
    parameters: list[tuple[str, Type]]
    result: Type | None
    # Where the heading ends, among the tokens.
    position: int
    body: Action
    # Only the faults about frames need these two.
    last_frame: dict[Hashable, int] = field(default_factory=dict)
    active: int = 0


class Write:
    """What the name `write` means until a program hides it."""


class Exit(Exception):
    pass


class Return(Exception):
    pass


T = TypeVar("T")
Symbol = Type | Constant | Variable | Routine | Write
Typed = tuple[Type, Value]
Store = dict[Hashable, int]
Place = Callable[[], tuple[Store, Hashable]]
# A function's result lies in its frame, under a key that no variable can have.
RESULT = "the result"
NOTHING = sequence([])


class Expressions(Parser):
    def __init__(self, text: str, fault: Fault | None, machine: Machine) -> None:
        braces = r"\{[^}\n]*\}" if fault is Procedural.ONE_LINE_BRACES else r"\{[^}]*\}"
        braces = r"\{[^}]*\}(?:.*\})?" if fault is Procedural.GREEDY_BRACES else braces
        comment = braces if fault is Procedural.NO_HASH_COMMENTS else f"{braces}|#.*"
        lexicon = Lexicon(
            comment=comment,
            token=r"""[0-9]+|\w+|'[ -&(-~]'|"[^"\n]*"|:=:|:=|<>|<=|>=|\*\*|\.\.""",
            keywords=KEYWORDS,
            octal=fault is Procedural.OCTAL,
            short_names=fault is Procedural.SHORT_NAMES,
            folds_case=fault is Procedural.FOLDS_CASE,
            keyword_prefix=fault is Procedural.KEYWORD_PREFIX,
        )
        if fault is Procedural.COMMENTS_IN_QUOTES:
            text = re.sub(comment, " ", text)
        super().__init__(text, lexicon)
        self.fault = fault
        self.machine = machine
        around: dict[str, Symbol] = {"integer": INTEGER, "boolean": BOOLEAN, "char": CHAR}
        around |= {"false": Constant(BOOLEAN, 0), "true": Constant(BOOLEAN, 1), "write": Write()}
        self.scopes: ChainMap[str, Symbol] = ChainMap({}, around)
        self.routine: Routine | None = None
        self.in_constant = False
        self.globals: Store = defaultdict(int)
        self.frame: Store = defaultdict(int)
        flat = fault is Procedural.FLAT_LOGIC
        self.sums = ("+", "-", "or", "and") if flat else ("+", "-", "or")
        self.products = ("*", "/", "mod") if flat else ("*", "/", "mod", "and")

    def several(self, parse: Callable[[], T], separator: str = ",") -> list[T]:
        items = [parse()]
        while self.accept(separator):
            items.append(parse())
        return items

    def enclosed(self, parse: Callable[[], T]) -> T:
        self.take("(")
        inner = parse()
        self.take(")")
        return inner

    def look_up(self, name: str) -> Symbol:
        symbol = self.scopes.get(name)
        if symbol is None and self.fault is Procedural.UNDECLARED:
            return Variable(INTEGER, local=False)
        if symbol is None:
            raise Refused(f"{name} is not declared")
        return symbol

    def typed(self, wanted: Type, found: Typed, excuse: Fault | None = None) -> Value:
        require(found[0] is wanted or (excuse and self.fault is excuse), "a wrong type")
        return found[1]

    def constant(self) -> Constant:
        start, self.in_constant = self.position, True
        kind, value = self.sum()
        for token in self.tokens[start : self.position]:
            plain = token in CONSTANT_SYMBOLS or token[0] in "'0123456789"
            require(plain or isinstance(self.scopes.get(token), Constant), "not a constant")
        try:
            constant = Constant(kind, value())
        except Failed as error:
            raise Refused(f"{error} in a constant") from error
        self.in_constant = False
        return constant

    def span(self) -> tuple[Type, range]:
        low = self.constant()
        high = self.constant() if self.accept("..") else low
        require(low.type is high.type, "bounds of two types")
        return low.type, range(low.value, high.value + 1)

    def expression(self) -> Typed:
        left = self.sum()
        if self.token not in COMPARISONS:
            return left
        compare = COMPARISONS[self.take()]
        right = self.typed(left[0], self.sum())
        return BOOLEAN, binary(compare, left[1], right, self.fault is Procedural.RIGHT_FIRST)

    def sum(self) -> Typed:
        left = self.product()
        while self.token in self.sums:
            operand = self.sum if self.fault is Procedural.RIGHT_SUMS else self.product
            left = self.operation(self.take(), left, operand())
        return left

    def product(self) -> Typed:
        left = self.unary()
        while self.token in self.products:
            operand = self.product if self.fault is Procedural.RIGHT_PRODUCTS else self.unary
            left = self.operation(self.take(), left, operand())
        return left

    def unary(self) -> Typed:
        if self.accept("not"):
            operand = self.sum() if self.fault is Procedural.LOOSE_NOT else self.unary()
            value = self.typed(BOOLEAN, operand)
            return BOOLEAN, lambda: not value()
        if self.token not in ("-", "+"):
            return self.power(self.primary())
        sign = self.take()
        # The least integer's digits do not fit without their sign.
        if sign == "-" and self.token.lstrip("0") == str(2**63):
            self.take()
            return INTEGER, lambda: -(2**63)
        if self.fault is Procedural.TIGHT_MINUS and self.token not in ("-", "+"):
            return self.power(self.operation(sign, (INTEGER, lambda: 0), self.primary()))
        return self.operation(sign, (INTEGER, lambda: 0), self.unary())

    def power(self, base: Typed) -> Typed:
        while self.accept("**"):
            left = self.fault is Procedural.LEFT_POWERS and self.token not in ("-", "+")
            base = self.operation("**", base, self.primary() if left else self.unary())
        return base

    def operation(self, symbol: str, left: Typed, right: Typed) -> Typed:
        kind = BOOLEAN if symbol in ("and", "or") else INTEGER
        first, second = self.typed(kind, left), self.typed(kind, right)
        if kind is BOOLEAN and self.fault is Procedural.SHORT_CIRCUIT:
            return kind, lambda: (first() and second()) if symbol == "and" else first() or second()
        bits = 32 if self.fault is Procedural.NARROW else 64

        def apply(a: int, b: int) -> int:
            result = self.calculate(symbol, a, b)
            if (self.in_constant or symbol == "/") and result != wrap(result):
                raise Failed("overflow")
            return wrap(result, bits)

        return kind, binary(apply, first, second, self.fault is Procedural.RIGHT_FIRST)

    def calculate(self, symbol: str, a: int, b: int) -> int:
        match symbol:
            case "+":
                return a + b
            case "-":
                return a - b
            case "*" | "and":
                return a * b
            case "or":
                return a | b
            case "/":
                return a // b if b and self.fault is Procedural.FLOOR_DIVISION else divide(a, b)
            case "mod":
                return a % b if b and self.fault is Procedural.FLOOR_MOD else a - b * divide(a, b)
        if b < 0:
            raise Failed("negative exponent")
        # A huge power is too large to work out. This has its low 64 bits, and overflows as it does.
        return int(a**b) if b < 64 or abs(a) < 2 else pow(a, b, 2**64) + 2**64

    def primary(self) -> Typed:
        if self.token == "(":
            return self.enclosed(self.expression)
        if self.at_name():
            return self.named(self.take())
        token = self.take()
        if token.isascii() and token.isdigit():
            number = int(token)
            require(number == wrap(number), "the number does not fit")
            return INTEGER, lambda: number
        if token[0] == "'" and len(token) == 3:
            return CHAR, lambda: ord(token[1])
        if token == "read":
            return INTEGER, self.machine.read_integer
        if token == "eof":
            return BOOLEAN, lambda: not self.machine.unread.strip()
        require(token in ("succ", "pred", "ord", "chr"), f"expected an operand, found {token}")
        kind, value = self.enclosed(self.expression)
        if token == "ord":
            return INTEGER, lambda: int(value())
        if token == "chr":
            kind, value = CHAR, self.typed(INTEGER, (kind, value))

        def convert() -> int:
            result = value() + {"succ": 1, "pred": -1, "chr": 0}[token]
            if kind.size and not 0 <= result < kind.size:
                raise Failed("out of range")
            return wrap(result)

        return kind, convert

    def named(self, name: str) -> Typed:
        symbol = self.look_up(name)
        if isinstance(symbol, Constant):
            return symbol.type, lambda: symbol.value
        if isinstance(symbol, Routine) and symbol.result:
            return symbol.result, self.call(symbol)
        if not isinstance(symbol, Variable):
            raise Refused(f"{name} has no value")
        place = self.element(name, symbol)
        return symbol.type, lambda: operator.getitem(*place())

    def element(self, name: str, variable: Variable) -> Place:
        indices: list[Typed] = []
        while self.accept("["):
            indices += self.several(self.expression)
            self.take("]")
        require(len(indices) == len(variable.bounds), "a wrong number of indices")
        if not indices:
            return lambda: (self.frame if variable.local else self.globals, name)
        checks = [
            (self.typed(kind, index), bounds)
            for index, (kind, bounds) in zip(indices, variable.bounds, strict=True)
        ]

        def locate() -> tuple[Store, Hashable]:
            key = []
            for index, bounds in checks:
                key.append(int(index()))
                if key[-1] not in bounds:
                    raise Failed("out of range")
            summed = self.fault is Procedural.SUMMED_INDICES
            return self.globals, (name, sum(key) if summed else tuple(key))

        return locate

    def call(self, routine: Routine) -> Value:
        forward = routine.position > self.position
        require(not forward or self.fault is not Procedural.NO_FORWARD_CALLS, "a forward call")
        found = []
        if self.accept("("):
            found = [] if self.token == ")" else self.several(self.expression)
            self.take(")")
        counted = len(found) == len(routine.parameters)
        require(counted or self.fault is Procedural.ARGUMENT_COUNT, "a wrong number of arguments")
        arguments = [
            (name, self.typed(kind, argument, Procedural.ARGUMENT_TYPE))
            for (name, kind), argument in zip(routine.parameters, found, strict=False)
        ]
        if self.fault is Procedural.LAST_ARGUMENT_FIRST:
            arguments.reverse()

        def run() -> int:
            self.machine.step()
            values = [(name, argument()) for name, argument in arguments]
            frame: Store = defaultdict(int)
            if self.fault is Procedural.STALE_LOCALS:
                frame.update(routine.last_frame | {RESULT: 0})
            if self.fault is Procedural.SHARED_FRAME and routine.active:
                frame = routine.last_frame
            frame.update(values)
            caller, self.frame, routine.last_frame = self.frame, frame, frame
            routine.active += 1
            try:
                routine.body()
            except Return:
                pass
            routine.active -= 1
            self.frame = caller
            return frame[RESULT]

        return run


class Statements(Expressions):
    def __init__(self, text: str, fault: Fault | None, machine: Machine) -> None:
        super().__init__(text, fault, machine)
        # What encloses the current token: the variables of counting loops, and a `loop` or not.
        self.counters: list[str] = []
        self.may_exit = False

    def statements(self, closer: str) -> Action:
        actions = self.several(self.statement, ";")
        self.take(closer)
        return sequence(actions)

    def statement(self) -> Action:
        if self.token in AFTER_STATEMENT:
            require(self.fault is not Procedural.NO_EMPTY_STATEMENT, "an empty statement")
            return NOTHING
        if self.at_name():
            return self.simple()
        match self.take():
            case "begin":
                return self.statements("end")
            case "output":
                return self.output("\n")
            case "read":
                return sequence(self.enclosed(lambda: self.several(self.read)))
            case "if":
                return branch(*self.if_parts())
            case "while":
                test = self.condition()
                self.take("do")
                return self.repetition(test, self.statement())
            case "repeat":
                body, test = self.statements("until"), self.condition()
                once = self.fault is not Procedural.REPEAT_TESTS_FIRST
                return self.repetition(lambda: not test(), body, once)
            case "loop":
                body = self.loop_body(True, lambda: self.statements("pool"))
                return self.repetition(lambda: True, body, takes_exit=True)
            case "for":
                return self.c_for() if self.accept("(") else self.counting_for()
            case "case":
                return self.case()
            case "exit":
                require(self.may_exit or self.fault is Procedural.STRAY_EXIT, "a stray exit")
                return raising(Exit)
            case "return":
                return self.leave()
            case token:
                raise Refused(f"{token} starts no statement")

    def condition(self) -> Value:
        return self.typed(BOOLEAN, self.expression(), Procedural.INTEGER_CONDITION)

    def place(self) -> tuple[Type, Place]:
        name = self.name()
        symbol = self.look_up(name)
        require(name not in self.counters or self.fault is Procedural.CHANGED_COUNTER, "a counter")
        if isinstance(symbol, Routine) and symbol is self.routine and symbol.result:
            return symbol.result, lambda: (self.frame, RESULT)
        if isinstance(symbol, Constant) and self.fault is Procedural.ASSIGNED_CONSTANT:
            symbol = Variable(symbol.type, local=False)
        if not isinstance(symbol, Variable):
            raise Refused(f"{name} is not a variable")
        return symbol.type, self.element(name, symbol)

    def assignment(self, place: Place, value: Value) -> Action:
        def run() -> None:
            store, key = place()
            store[key] = value()

        def value_first() -> None:
            result = value()
            store, key = place()
            store[key] = result

        return value_first if self.fault is Procedural.VALUE_BEFORE_INDEX else run

    def simple(self) -> Action:
        require(self.at_name(), f"expected a name, found {self.token}")
        symbol = self.scopes.get(self.token)
        if isinstance(symbol, Write):
            self.take()
            return self.output("")
        if isinstance(symbol, Routine) and not symbol.result:
            self.take()
            return self.call(symbol)
        if symbol is None and self.fault is not Procedural.NO_DROPPING and self.accept("d"):
            self.take(":=")
            return self.expression()[1]
        kind, place = self.place()
        if self.take(":=", ":=:") == ":=":
            value = self.typed(kind, self.expression(), Procedural.ASSIGNED_TYPE)
            leaves = symbol is self.routine and self.fault is Procedural.RESULT_RETURNS
            action = self.assignment(place, value)
            return sequence([action, raising(Return)]) if leaves else action
        other_kind, other = self.place()
        require(kind is other_kind, "a swap of two types")

        def swap() -> None:
            (first, i), (second, j) = place(), other()
            first[i], second[j] = second[j], first[i]

        return swap

    def leave(self) -> Action:
        require(self.routine, "return outside a routine")
        if self.token in AFTER_STATEMENT:
            return raising(Return)
        if not self.routine or not self.routine.result:
            raise Refused("a procedure has no result")
        value = self.typed(self.routine.result, self.expression())
        return sequence([self.assignment(lambda: (self.frame, RESULT), value), raising(Return)])

    def read(self) -> Action:
        kind, place = self.place()
        require(kind in (INTEGER, CHAR), "only integers and characters can be read")
        if kind is INTEGER:
            return self.assignment(place, self.machine.read_integer)
        pattern = rb"(?s)(.)" if self.fault is Procedural.READS_BLANKS else rb"\s*(\S)"
        return self.assignment(place, lambda: self.machine.read(pattern)[0])

    def output(self, end: str) -> Action:
        items = self.enclosed(lambda: self.several(self.item))
        return sequence([*items, lambda: self.machine.write(end)])

    def item(self) -> Action:
        if self.token[0] == '"' and len(self.token) > 1:
            text = self.take()[1:-1]
            if self.fault is not Procedural.NO_ESCAPES:
                text = re.sub(r"\\[tn\\]", lambda escape: ESCAPES[escape[0]], text)
            gap = self.gap(CHAR)
            return lambda: self.machine.write(text + gap)
        kind, value = self.expression()
        require(kind in (INTEGER, CHAR), "only integers and characters can be written")
        form = (b"%d" if kind is INTEGER else b"%c") + self.gap(kind).encode()
        return lambda: self.machine.output.extend(form % value())

    def gap(self, kind: Type) -> str:
        spaced = kind is INTEGER or self.fault is Procedural.ALWAYS_SPACE
        return " " if spaced and self.token == "," else ""

    def if_parts(self) -> tuple[Value, Action, Action]:
        test = self.condition()
        self.take("then")
        if self.fault is Procedural.DANGLING_ELSE and self.accept("if"):
            inner_test, inner_yes, inner_no = self.if_parts()
            if self.token != "else":
                return test, branch(inner_test, inner_yes, NOTHING), inner_no
            yes = branch(inner_test, inner_yes, inner_no)
        else:
            yes = self.statement()
        return test, yes, self.statement() if self.accept("else") else NOTHING

    def loop_body(self, may_exit: bool, parse: Callable[[], Action]) -> Action:
        before, self.may_exit = self.may_exit, may_exit
        body = parse()
        self.may_exit = before
        return body

    def repetition(
        self, test: Value, body: Action, once: bool = False, takes_exit: bool = False
    ) -> Action:
        def run() -> None:
            try:
                if once:
                    body()
                while test():
                    self.machine.step()
                    body()
            except Exit:
                if not takes_exit and self.fault is not Procedural.EXIT_LEAVES_WHILE:
                    raise

        return run

    def c_for(self) -> Action:
        optional = self.fault is not Procedural.FULL_FOR
        start = NOTHING if optional and self.token == ";" else self.simple()
        self.take(";")
        test = (lambda: True) if optional and self.token == ";" else self.condition()
        self.take(";")
        step = NOTHING if optional and self.token == ")" else self.simple()
        self.take(")")
        body = self.loop_body(False, self.statement)
        return sequence([start, self.repetition(test, sequence([body, step]))])

    def counting_for(self) -> Action:
        name = self.token
        kind, place = self.place()
        require(self.tokens[self.position - 1] == name, "an element cannot count")
        self.take(":=")
        first = self.typed(kind, self.expression())
        step = 1 if self.take("to", "downto") == "to" else -1
        last = self.typed(kind, self.expression())
        self.take("do")
        self.counters.append(name)
        body = self.loop_body(False, self.statement)
        self.counters.pop()

        def run() -> None:
            count, limit = first(), last()
            if self.fault is Procedural.FOR_RUNS_ONCE and (limit - count) * step < 0:
                limit = count
            while (limit - count) * step >= 0:
                self.machine.step()
                store, key = place()
                store[key] = count
                body()
                count += step
                limit = last() if self.fault is Procedural.LIMIT_AGAIN else limit

        return run

    def case(self) -> Action:
        kind, value = self.expression()
        self.take("of")
        arms: list[tuple[range, Action]] = []
        while self.token not in ("otherwise", "end"):
            labels = self.several(self.span)
            self.take(":")
            action = self.statement()
            for label_kind, label in labels:
                require(label_kind is kind, "a label of a wrong type")
                short = self.fault is Procedural.OPEN_RANGE and label[1:]
                arms.append((label[:-1] if short else label, action))
            if not self.accept(";"):
                break
        otherwise = NOTHING
        if self.accept("otherwise"):
            otherwise = self.statement()
            self.accept(";")
        self.take("end")

        def run() -> None:
            chosen = int(value())
            next((action for label, action in arms if chosen in label), otherwise)()

        return run


class Compiler(Statements):
    def program(self) -> Action:
        self.take("program")
        name = self.name()
        self.take(":")
        self.sections()
        # A routine may call a later one, so all the headings are read before any body.
        start, routines = self.position, []
        for position in range(start, len(self.tokens)):
            if self.tokens[position] in ("function", "procedure"):
                self.seek(position)
                routines.append(self.heading())
        self.seek(start)
        for routine_name, routine in routines:
            self.take("function", "procedure")
            self.seek(routine.position)
            self.define(routine_name, routine)
        body = self.block(name, ".")
        require(self.token == END, "text after the end")
        return body

    def block(self, name: str, closer: str) -> Action:
        self.take("begin")
        body = self.statements("end")
        self.take(name)
        self.take(closer)
        return body

    def declare(self, name: str, symbol: Symbol) -> None:
        twice = name in self.scopes.maps[0]
        require(not twice or self.fault is Procedural.DECLARED_TWICE, f"{name} is declared twice")
        if self.routine and self.fault is Procedural.NO_HIDING:
            require(name not in self.scopes.maps[1], f"{name} is hidden")
        self.scopes[name] = symbol

    def type_name(self) -> Type:
        symbol = self.look_up(self.name())
        if not isinstance(symbol, Type):
            raise Refused("expected a type")
        return symbol

    def sections(self) -> None:
        for keyword, declaration in (
            ("const", self.constant_declaration),
            ("type", self.type_declaration),
            ("var", self.variable_declaration),
        ):
            if self.accept(keyword):
                while self.at_name():
                    declaration()

    def constant_declaration(self) -> None:
        name = self.name()
        self.take("=")
        self.declare(name, self.constant())
        self.take(";", ",")

    def type_declaration(self) -> None:
        name = self.name()
        self.take("=")
        if self.token == "(":
            values = self.enclosed(lambda: self.several(self.name))
            kind = Type(len(values))
            for number, value in enumerate(values):
                self.declare(value, Constant(kind, number))
        else:
            kind = self.type_name()
            kind = Type(kind.size) if self.fault is Procedural.ALIAS_IS_NEW else kind
        self.declare(name, kind)
        self.take(";")

    def variable_declaration(self) -> None:
        names = self.several(self.name)
        self.take(":")
        bounds = []
        while self.token == "array" and self.tokens[self.position + 1] == "[":
            require(not self.routine, "an array in a routine")
            self.seek(self.position + 2)
            bounds += self.several(self.span)
            self.take("]")
            self.take("of")
        require(all(span for _, span in bounds), "bounds in the wrong order")
        kind = self.type_name()
        for name in names:
            hides = self.scopes.get(name) == Variable(kind, local=False)
            shared = hides and self.fault is Procedural.LOCAL_IS_GLOBAL
            self.declare(name, Variable(kind, bool(self.routine) and not shared, bounds))
        self.take(";")

    def heading(self) -> tuple[str, Routine]:
        keyword, name = self.take(), self.name()
        groups = []
        if self.accept("("):
            groups = [] if self.token == ")" else self.several(self.parameters, ";")
            self.take(")")
        result = None
        if keyword == "function":
            self.take(":")
            result = self.type_name()
        self.take(";")
        parameters = [pair for group in groups for pair in group]
        routine = Routine(parameters, result, self.position, NOTHING)
        self.declare(name, routine)
        return name, routine

    def parameters(self) -> list[tuple[str, Type]]:
        names = self.several(self.name)
        self.take(":")
        kind = self.type_name()
        return [(name, kind) for name in names]

    def define(self, name: str, routine: Routine) -> None:
        self.routine, self.scopes = routine, self.scopes.new_child()
        for parameter, kind in routine.parameters:
            self.declare(parameter, Variable(kind, local=True))
        self.sections()
        routine.body = self.block(name, ";")
        own, self.scopes, self.routine = self.scopes.maps[0], self.scopes.parents, None
        if self.fault is Procedural.LEAKING_SCOPE:
            self.scopes.update({k: v for k, v in own.items() if not isinstance(v, Variable)})


def branch(test: Value, yes: Action, no: Action) -> Action:
    return lambda: yes() if test() else no()


def raising(signal: type[Exception]) -> Action:
    def run() -> None:
        raise signal

    return run


def load(text: str, fault: Fault | None, machine: Machine) -> Action:
    return Compiler(text, fault, machine).program()
