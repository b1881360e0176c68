//! Random expressions of a given type. Each is one operand, wherever it is put.

use super::{Generator, TYPES, Type};
use crate::tools::generate::tree::{Tree, form, leaf};

/// Near the limit of 64 bits.
const HUGE_POWER: &str = "((@ mod 3) ** (@ mod 3 + 62))";

impl Generator<'_> {
    /// `depth` is how much more nesting is allowed.
    pub(super) fn expression(&mut self, ty: Type, depth: u32) -> Tree {
        // Deeper expressions make lines that are too long to read.
        let depth = if self.dice.style.is_rough { depth } else { depth.min(2) };
        match self.dice.roll() {
            0..50 if depth > 0 => self.operation(ty, depth - 1),
            50..60 if depth > 0 => {
                self.call(Some(ty), depth - 1).unwrap_or_else(|| self.place(ty, 0))
            }
            _ if self.dice.percent(40) => match self.constant(ty) {
                negative if negative.starts_with('-') => leaf(format!("({negative})")),
                constant => leaf(constant),
            },
            _ => self.place(ty, depth),
        }
    }

    pub(super) fn constant(&mut self, ty: Type) -> String {
        let choices: &[&str] = match ty {
            Type::Integer if self.dice.percent(90) => return self.dice.number(64).to_string(),
            Type::Integer => &["low", "high", "-high"],
            Type::Boolean => &["false", "true"],
            Type::Char => &["'a'", "'b'", "mark", "'e'", "' '", "'~'", "'5'"],
            Type::Colour => &["red", "green", "blue"],
        };
        self.dice.pick(choices).into()
    }

    pub(super) fn place(&mut self, ty: Type, depth: u32) -> Tree {
        if depth > 0 && !self.dice.style.is_strict && self.dice.percent(35) {
            return self.element(ty, depth - 1);
        }
        let mut names = match ty {
            Type::Integer => vec!["a", "b", "main"],
            Type::Boolean => vec!["p", "q"],
            Type::Char => vec!["c", "write"],
            Type::Colour => vec!["hue", "tint"],
        };
        let parameters = self.current.iter().flat_map(|routine| &routine.parameters);
        names.extend(parameters.filter(|it| it.1 == ty).flat_map(|it| [it.0; 2]));
        leaf(self.dice.pick(&names))
    }

    /// Calls a routine with this result, if there is one.
    pub(super) fn call(&mut self, result: Option<Type>, depth: u32) -> Option<Tree> {
        let fitting =
            Vec::from_iter(self.routines.iter().filter(|it| it.result == result).cloned());
        let routine = (!fitting.is_empty()).then(|| self.dice.pick(&fitting))?;
        let arguments =
            Vec::from_iter(routine.parameters.iter().map(|it| self.expression(it.1, depth)));
        let template = match arguments.len() {
            0 if self.dice.percent(50) => routine.name,
            count => format!("{}({})", routine.name, vec!["@"; count].join(", ")),
        };
        Some(form(template, arguments))
    }

    fn element(&mut self, ty: Type, depth: u32) -> Tree {
        use Type::*;
        let (template, indices): (_, &[Type]) = match ty {
            Integer if self.dice.percent(40) => ("grid[@][@]", &[Colour, Boolean]),
            Integer => ("row[@ mod 4]", &[Integer]),
            Boolean => ("flags[chr(99 + @ mod 3)]", &[Integer]),
            Char => ("text[@ mod 4, @]", &[Integer, Colour]),
            Colour => ("hues[@ mod 4]", &[Integer]),
        };
        let template = match self.is_risky() {
            true => template.replace("mod 4", "mod 5").replace("mod 3", "mod 4"),
            false => template.into(),
        };
        self.fill(&template, indices, depth)
    }

    fn operation(&mut self, ty: Type, depth: u32) -> Tree {
        use Type::*;
        let any = self.dice.pick(&TYPES);
        let choices: &[(&str, &[Type])] = match ty {
            Integer if self.is_risky() => &[
                ("(@ / @)", &[Integer; 2]),
                ("(@ mod @)", &[Integer; 2]),
                ("(@ ** @)", &[Integer; 2]),
                ("((@ mod 2 - 9223372036854775807) / (-1))", &[Integer]),
            ],
            _ if self.is_risky() => &[("succ(@)", &[ty]), ("pred(@)", &[ty])],
            Char if self.is_risky() => &[("chr(@)", &[Integer])],
            Integer => &[
                ("(@ + @)", &[Integer; 2]),
                ("(@ - @ + @)", &[Integer; 3]),
                ("(@ * @)", &[Integer; 2]),
                ("(@ - @ * 3 / 2)", &[Integer; 2]),
                ("(@ / (@ mod 7 * 2 + 3))", &[Integer; 2]),
                ("(@ mod (@ mod 9 * 2 + 1))", &[Integer; 2]),
                ("(@ ** (@ mod 3 + 2))", &[Integer; 2]),
                (HUGE_POWER, &[Integer; 2]),
                ("(-@ ** 2)", &[Integer]),
                ("(+succ(@) - pred(@))", &[Integer; 2]),
                ("ord(@)", &[any]),
                ("(i0 + i1 - k0)", &[]),
                ("read", &[]),
            ],
            Boolean => &[
                ("(@ = @)", &[any; 2]),
                ("(@ <> @)", &[any; 2]),
                ("(@ < @)", &[any; 2]),
                ("(@ <= @)", &[any; 2]),
                ("(@ > @)", &[any; 2]),
                ("(@ >= @)", &[any; 2]),
                ("(not @)", &[Boolean]),
                ("(@ and @)", &[Boolean; 2]),
                ("(@ or @ and not eof)", &[Boolean; 2]),
            ],
            Char => &[
                ("chr(128 + @ mod 128)", &[Integer]),
                ("succ(chr(100 + @ mod 4))", &[Integer]),
                ("pred(chr(ord(@) / 2 + 1))", &[Char]),
            ],
            Colour if self.dice.style.is_strict => &[("succ(red)", &[]), ("pred(blue)", &[])],
            Colour => {
                &[("succ(red)", &[]), ("pred(succ(green))", &[]), ("hues[ord(@)]", &[Colour])]
            }
        };
        let (mut template, operands) = self.dice.pick(choices);
        if self.dice.style.has_small_numbers && template == HUGE_POWER {
            template = "((@ mod 3) ** (@ mod 3 + 9))";
        }
        self.fill(template, operands, depth)
    }

    fn fill(&mut self, template: &str, operands: &[Type], depth: u32) -> Tree {
        let operands = Vec::from_iter(operands.iter().map(|&ty| self.expression(ty, depth)));
        form(template, operands)
    }
}
