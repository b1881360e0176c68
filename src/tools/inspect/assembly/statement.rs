//! A parser for single lines of LLVM's assembly, for ELF, COFF and Mach-O.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statement<'a> {
    /// A label that starts with `.L` or `L`, and so stays out of the symbol table.
    Local(&'a str),
    /// Any other label.
    Symbol(&'a str),
    Instruction(&'a str),
    /// The name, with its dot, and the operands.
    Directive(&'a str, &'a str),
    Blank,
}

/// Where control goes after an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow<'a> {
    Next,
    Call(&'a str),
    /// To the label, or else to the next instruction.
    Branch(&'a str),
    Jump(&'a str),
    /// To an address in a register or a table.
    Indirect,
    Stop,
}

impl<'a> Statement<'a> {
    /// Gives the line's statement and its comment.
    pub fn parse(line: &'a str) -> (Statement<'a>, &'a str) {
        if let Some(directive) = line.strip_prefix('\t').filter(|it| it.starts_with('.')) {
            let (name, operands) = directive.split_once(['\t', ' ']).unwrap_or((directive, ""));
            return (Statement::Directive(name, operands), "");
        }
        // On ARM, a `#` with no space after it starts a number.
        let marks = ["# ", "// ", "; "].iter().filter_map(|mark| line.find(mark));
        let (code, comment) = line.split_at(marks.min().unwrap_or(line.len()));
        let code = code.trim_end_matches('#').trim_end();
        let statement = match (code.strip_prefix('\t'), code.strip_suffix(':')) {
            (Some(instruction), _) if !instruction.starts_with('#') => {
                Statement::Instruction(instruction.trim())
            }
            (None, Some(name)) if name.trim_start_matches('.').starts_with('L') => {
                Statement::Local(name)
            }
            (None, Some(name)) => Statement::Symbol(name),
            _ => Statement::Blank,
        };
        (statement, comment.split_once(' ').map_or("", |(_, words)| words.trim()))
    }
}

impl<'a> Flow<'a> {
    /// Knows both syntaxes of x86, and ARM's.
    pub fn of(instruction: &'a str) -> Flow<'a> {
        let mut words = instruction.split_whitespace();
        let (mnemonic, target) =
            (words.next().unwrap_or_default(), words.last().unwrap_or_default());
        let target = target.trim_end_matches("@PLT");
        match mnemonic {
            "call" | "callq" | "calll" | "bl" if target.contains("tiny_fail") => Flow::Stop,
            "call" | "callq" | "calll" | "bl" | "blr" => Flow::Call(target),
            "ret" | "retq" | "retl" | "ud2" | "brk" => Flow::Stop,
            "jmpq" | "jmpl" | "br" => Flow::Indirect,
            "jmp" if target.ends_with(']') || is_register(target) => Flow::Indirect,
            "jmp" | "b" => Flow::Jump(target),
            "loop" | "cbz" | "cbnz" | "tbz" | "tbnz" => Flow::Branch(target),
            _ if mnemonic.starts_with('j') || mnemonic.starts_with("b.") => Flow::Branch(target),
            _ => Flow::Next,
        }
    }
}

/// Tells a register in Intel's syntax from a label such as `end`.
fn is_register(operand: &str) -> bool {
    let names = ["ax", "bx", "cx", "dx", "si", "di", "bp"];
    let is_numbered = operand.strip_prefix('r').is_some_and(|it| matches!(it.parse(), Ok(8..=15)));
    is_numbered || operand.strip_prefix(['r', 'e']).is_some_and(|name| names.contains(&name))
}

/// Strips a string's quotes and decodes its escapes.
pub fn unquoted(text: &str) -> String {
    let mut bytes = text.bytes();
    let mut string = Vec::new();
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => {}
            b'\\' => string.extend(bytes.next().map(|escape| {
                match escape {
                    b'0'..=b'3' => (bytes.by_ref().take(2))
                        .fold(escape - b'0', |value, digit| value * 8 + (digit & 7)),
                    b'b' => 0x08,
                    b'f' => 0x0C,
                    b'n' => b'\n',
                    b'r' => b'\r',
                    b't' => b'\t',
                    other => other,
                }
            })),
            _ => string.push(byte),
        }
    }
    String::from_utf8_lossy(&string).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn statements_are_told_apart_on_every_target() {
        for (line, statement, comment) in [
            ("_fn.gcd:   ## @fn.gcd", Statement::Symbol("_fn.gcd"), "@fn.gcd"),
            (".LBB0_1:", Statement::Local(".LBB0_1"), ""),
            ("LBB0_1:   ; %for.body", Statement::Local("LBB0_1"), "%for.body"),
            (
                "\tstr\tx0, [sp, #8]  // 8-byte Spill",
                Statement::Instruction("str\tx0, [sp, #8]"),
                "8-byte Spill",
            ),
            ("\t.asciz\t\"# 1\"", Statement::Directive(".asciz", "\"# 1\""), ""),
        ] {
            assert_eq!(Statement::parse(line), (statement, comment));
        }
    }

    #[test]
    fn file_names_are_unescaped() {
        assert_eq!(unquoted(r#""\303\251 \"\\\n""#), "é \"\\\n");
    }
}
