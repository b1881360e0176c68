//! Names that every assembler and linker will take, and that clash with nothing.
//!
//! The prefixes keep a program's `abs` apart from libc's, and its `mod` or `rax` from Intel syntax.

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

use crate::middle::core_tree::{FunctionId, GlobalId, Program};

const MAX_CHARACTERS: usize = 64;

pub struct Symbols {
    pub functions: ArenaMap<FunctionId, String>,
    pub globals: ArenaMap<GlobalId, String>,
}

impl Symbols {
    pub fn new(Program { code, entry }: &Program) -> Symbols {
        let mut uses = FxHashMap::default();
        let mut unique = |prefix: &str, name: &str| {
            let symbol = format!("{prefix}.{}", spelled(name));
            let count = uses.entry(symbol.clone()).and_modify(|count| *count += 1).or_insert(1);
            // `spelled` never gives two dots together, so this cannot be another's symbol.
            if *count == 1 { symbol } else { format!("{symbol}..{count}") }
        };
        let functions = code.functions.iter().map(|(id, function)| match entry.main() {
            Some(main) if main == id => (id, "main".into()),
            _ => (id, unique("fn", &function.name)),
        });
        let functions = functions.collect();
        let globals = code.globals.iter().map(|(id, global)| (id, unique("var", &global.name)));
        Symbols { functions, globals: globals.collect() }
    }
}

/// Spells `name` in letters, digits, `_` and single inner dots: `all-even?` is `all_even_p`.
fn spelled(name: &str) -> String {
    let mut spelled = String::new();
    for character in name.chars().take(MAX_CHARACTERS) {
        match character {
            'a'..='z' | 'A'..='Z' | '0'..='9' => spelled.push(character),
            '.' if !spelled.is_empty() && !spelled.ends_with('.') => spelled.push('.'),
            _ => spelled.push_str(match character {
                '?' => "_p",
                '!' => "_bang",
                '<' => "_lt",
                '>' => "_gt",
                '=' => "_eq",
                '+' => "_plus",
                '*' => "_star",
                '/' => "_slash",
                _ => "_",
            }),
        }
    }
    spelled.trim_end_matches('.').to_owned()
}

#[cfg(test)]
mod tests {
    use super::spelled;

    #[test]
    fn names_keep_to_what_assemblers_read() {
        assert_eq!(spelled("all-even?"), "all_even_p");
        assert_eq!(spelled("<="), "_lt_eq");
        assert_eq!(spelled("main.part1"), "main.part1");
        assert_eq!(spelled("..f..2."), "_.f._2");
        assert_eq!(spelled("λ\"x"), "__x");
    }
}
