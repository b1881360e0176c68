//! Random statements.

use super::{Generator, TYPES, Type};
use crate::tools::generate::tree::{Tree, form, leaf};

const ROUGH_STRINGS: [&str; 4] = ["\"\"", "\"%d \"", r#""\t\\n\q\n""#, "\"é \""];

impl Generator<'_> {
    /// `depth` is how much more nesting is allowed.
    pub(super) fn statements(&mut self, depth: usize, count: u32) -> Tree {
        Tree::list(";\n", Vec::from_iter((0..count).map(|_| self.statement(depth))))
    }

    /// Sets a function's result, leaves the routine, or does both.
    pub(super) fn leave(&mut self) -> Tree {
        match self.current.clone().and_then(|routine| Some((routine.name, routine.result?))) {
            Some((name, ty)) if self.dice.percent(90) => {
                let template = self.dice.pick(&["return @".into(), format!("{name} := @")]);
                form(template, [self.expression(ty, 2)])
            }
            _ => leaf("return"),
        }
    }

    fn statement(&mut self, depth: usize) -> Tree {
        let ty = self.dice.pick(&TYPES);
        match self.dice.roll() {
            0..10 if depth > 0 => {
                let mut parts = vec![self.expression(Type::Boolean, 2), self.block(depth - 1)];
                parts.extend(self.dice.percent(50).then(|| self.block(depth - 1)));
                let ending = if parts.len() == 3 { " else @" } else { "" };
                form(format!("if @ then @{ending}"), parts)
            }
            10..18 if depth > 0 => self.case(ty, depth - 1),
            18..28 if depth > 0 => self.for_loop(depth - 1),
            28..38 if depth > 0 => self.other_loop(depth - 1),
            38..46 if self.may_exit => form("if @ then exit", [self.expression(Type::Boolean, 1)]),
            46..50 if self.current.is_some() => {
                form("if @ then @", [self.expression(Type::Boolean, 1), self.leave()])
            }
            50..57 => self.call(None, 2).unwrap_or_else(|| self.output()),
            57..60 => form("d := @", [self.expression(ty, 2)]),
            60..64 => form("@ :=: @", [self.place(ty, 2), self.place(ty, 2)]),
            64..67 => {
                let second = self.dice.pick(&[Type::Integer, Type::Char]);
                form("read(@, @)", [self.place(Type::Integer, 2), self.place(second, 1)])
            }
            _ if self.dice.percent(40) => self.output(),
            _ => form("@ := @", [self.place(ty, 2), self.expression(ty, 3)]),
        }
    }

    fn block(&mut self, depth: usize) -> Tree {
        let length = self.dice.pick_plain_or(&[1, 2], &[3]);
        form("begin\n  @\nend", [self.statements(depth, length)])
    }

    fn output(&mut self) -> Tree {
        let items = (0..self.dice.between(1, 3)).map(|_| match self.dice.roll() {
            0..10 => leaf(self.dice.pick_plain_or(&["\"is \""], &ROUGH_STRINGS)),
            10..20 => self.expression(Type::Char, 2),
            _ => self.expression(Type::Integer, 3),
        });
        form("output(@)", [Tree::list(", ", Vec::from_iter(items))])
    }

    /// The labels may overlap, and a range may be empty.
    fn case(&mut self, ty: Type, depth: usize) -> Tree {
        let arms = (0..self.dice.pick_plain_or(&[1, 2], &[0, 3, 4])).map(|_| {
            let labels = (0..self.dice.between(1, 3)).map(|_| match self.dice.percent(35) {
                true => format!("{}..{}", self.constant(ty), self.constant(ty)),
                false => self.constant(ty),
            });
            let labels = Vec::from_iter(labels).join(", ");
            form(format!("{labels}: @;"), [self.block(depth)])
        });
        let arms = Tree::list("\n", Vec::from_iter(arms));
        let mut parts = vec![self.expression(ty, 1), arms];
        parts.extend(self.dice.percent(50).then(|| self.block(depth)));
        let ending = if parts.len() == 3 { "  otherwise @\n" } else { "" };
        form(format!("case @ of\n  @\n{ending}end"), parts)
    }

    fn for_loop(&mut self, depth: usize) -> Tree {
        let heading = self.dice.pick_plain_or(
            &[
                "for i# := @ mod 2 to @ mod 3 + 2 do",
                "for i# := @ mod 3 + 2 downto @ mod 2 do",
                "for (k# := @ mod 3; k# < 4; k# := k# + 2)",
            ],
            &[
                "for i# := 9223372036854775805 to 9223372036854775807 do",
                "for i# := -9223372036854775807 downto -9223372036854775808 do",
            ],
        );
        let bounds = heading.matches('@').map(|_| self.expression(Type::Integer, 1));
        let mut parts = Vec::from_iter(bounds);
        parts.push(self.loop_body(depth, false));
        form(format!("{} begin\n  @\nend", heading.replace('#', &depth.to_string())), parts)
    }

    fn other_loop(&mut self, depth: usize) -> Tree {
        let template = self.dice.pick(&[
            "while k# < 3 do begin\n  k# := k# + 1;\n  @\nend",
            "while not eof and (read mod 3 <> 0) do begin\n  @\nend",
            "repeat\n  k# := k# + 1;\n  @\nuntil k# >= 3",
            "loop\n  k# := k# + 1;\n  if k# > 4 then exit;\n  @\npool",
            "loop\n  @;\n  k# := k# + 1;\n  if k# > 2 then exit\npool",
        ]);
        let body = self.loop_body(depth, self.may_exit || template.starts_with("loop"));
        let template = format!("k# := 0;\n{template}");
        form(template.replace('#', &depth.to_string()), [body])
    }

    fn loop_body(&mut self, depth: usize, may_exit: bool) -> Tree {
        let outer = std::mem::replace(&mut self.may_exit, may_exit);
        let length = self.dice.pick_plain_or(&[1, 2], &[3, 4]);
        let body = self.statements(depth, length);
        self.may_exit = outer;
        body
    }
}
