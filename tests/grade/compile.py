"""A student's compiler from calculator TINY to shell scripts, for `tinyc grade` to find fault with.

    python3 compile.py SOURCE OUT [FAULT]

It is right unless FAULT names one of the faults that are planted in it.
"""

import os
import re
import sys

TOKEN = r"-?[0-9]+|[A-Za-z]+|\S"
KEYWORDS = ("print", "input")


class Compiler:
    def __init__(self, text: str, fault: str) -> None:
        self.tokens: list[str] = re.findall(TOKEN, re.sub("#.*", "", text))
        self.fault = fault
        self.assigned: set[str] = set()
        self.temporaries = 0

    def take(self, *allowed: str) -> str:
        token = self.tokens.pop(0) if self.tokens else "the end"
        if allowed and token not in allowed:
            sys.exit(f"expected {' or '.join(allowed)}, found {token}")
        return token

    def variable(self, name: str) -> str:
        if not name.isalpha() or name in KEYWORDS:
            sys.exit(f"expected a name, found {name}")
        return "v_" + (name.lower() if self.fault == "ignores-case" else name)

    def statement(self) -> list[str]:
        first = self.take()
        if first == "print":
            code, value = self.expression()
            code.append(f"echo $(({value}))")
        else:
            self.take("=")
            code, value = self.expression()
            code.append(f"{self.variable(first)}=$(({value}))")
            self.assigned.add(first)
        self.take(";")
        return code

    def expression(self) -> tuple[list[str], str]:
        """Gives the lines that read the expression's input, and then its value."""
        token = self.take()
        if token == "(":
            return self.operation()
        if token == "input":
            self.temporaries += 1
            return [f"read t{self.temporaries}"], f"t{self.temporaries}"
        if token.lstrip("-").isdigit():
            number = abs(int(token)) if self.fault == "drops-sign" else int(token)
            # A shell has no literal for the least integer.
            return [], f"({number + 1} - 1)" if number < 0 else str(number)
        if token not in self.assigned and self.fault != "accepts-undefined":
            sys.exit(f"{token} is not defined")
        return [], self.variable(token)

    def operation(self) -> tuple[list[str], str]:
        left_code, left = self.expression()
        operator = self.take("+", "*", ")")
        if operator == ")":
            return left_code, left
        right_code, right = self.expression()
        self.take(")")
        code = right_code + left_code if self.fault == "right-to-left" else left_code + right_code
        value = f"{left} {operator} {right}"
        return code, value if self.fault == "drops-parentheses" else f"({value})"


def main(source: str, out: str, fault: str = "") -> None:
    with open(source) as file:
        compiler = Compiler(file.read(), fault)
    lines = ["#!/bin/sh"]
    while compiler.tokens:
        lines += compiler.statement()
    with open(out, "w") as file:
        file.write("\n".join(lines) + "\n")
    os.chmod(out, 0o755)


main(*sys.argv[1:])
