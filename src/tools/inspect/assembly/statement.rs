//! A parser for single lines of LLVM's assembly, for ELF, COFF and Mach-O.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statement<'a> {
    /// The label of a function or a variable, without the `_` that some targets put first.
    Symbol(&'a str),
    /// A label that instructions use.
    Label(&'a str),
    Instruction(&'a str),
    /// A `.file` directive gives a file a number. The name is still in quotes.
    File {
        number: usize,
        name: &'a str,
    },
    /// A `.loc` directive says where the next instructions come from. Line 0 means that they have
    /// none.
    Location {
        file: usize,
        line: usize,
    },
    Other,
}

impl<'a> Statement<'a> {
    pub fn parse(line: &'a str) -> Statement<'a> {
        let parsed = match line.strip_prefix('\t').map(str::trim) {
            Some(text) if text.starts_with('.') => Statement::directive(text),
            Some(text) if text.is_empty() || text.starts_with('#') => None,
            Some(text) => Some(Statement::Instruction(text)),
            None => line.strip_suffix(':').and_then(Statement::label),
        };
        parsed.unwrap_or(Statement::Other)
    }

    fn directive(text: &'a str) -> Option<Statement<'a>> {
        let (name, operands) = text.split_once('\t')?;
        let (number, rest) = operands.split_once(' ')?;
        let number = number.parse().ok()?;
        match name {
            ".file" => Some(Statement::File { number, name: rest }),
            ".loc" => {
                let line = rest.split(' ').next()?.parse().ok()?;
                Some(Statement::Location { file: number, line })
            }
            _ => None,
        }
    }

    fn label(name: &'a str) -> Option<Statement<'a>> {
        match name.trim_start_matches('.').strip_prefix('L') {
            // Of the local labels, only basic blocks and the base of position-independent code are
            // kept.
            Some(local) => (local.starts_with("BB") || local.ends_with("$pb"))
                .then_some(Statement::Label(name)),
            None => Some(Statement::Symbol(name.strip_prefix('_').unwrap_or(name))),
        }
    }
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
    fn labels_are_told_apart_on_every_target() {
        assert_eq!(Statement::parse("_fn.gcd:"), Statement::Symbol("fn.gcd"));
        assert_eq!(Statement::parse(".LBB0_1:"), Statement::Label(".LBB0_1"));
        assert_eq!(Statement::parse("LBB0_1:"), Statement::Label("LBB0_1"));
        assert_eq!(Statement::parse(".Lmain$local:"), Statement::Other);
    }

    #[test]
    fn file_names_are_unescaped() {
        assert_eq!(unquoted(r#""\303\251 \"\\\n""#), "é \"\\\n");
    }
}
