//! Random calculator programs.

use super::{Content, Dice, Style, Tree, form, leaf, tiny};

const NAMES: [&str; 6] = ["a", "b", "c", "x", "X", "total"];
const ROUGH_NAMES: [&str; 4] = ["main", "entry", "inputs", "rax"];

pub fn generate(dice: &mut Dice) -> Content {
    let length = dice.size(8, 40);
    let mut generator = Generator { dice, assigned: Vec::new(), reads: 0 };
    let mut statements: Vec<_> = (0..length).map(|_| generator.statement()).collect();
    let Generator { assigned, reads, .. } = generator;
    let shown = assigned.iter().filter(|_| dice.percent(70));
    statements.extend(shown.map(|name| leaf(format!("print {name} ;"))));
    tiny::with_input(dice, Tree::list("\n", statements), reads)
}

struct Generator<'a> {
    dice: &'a mut Dice,
    assigned: Vec<&'static str>,
    reads: u32,
}

impl Generator<'_> {
    fn statement(&mut self) -> Tree {
        let depth = self.dice.pick_plain_or(&[0, 1, 2, 3], &[4]);
        let value = self.expression(depth);
        if self.dice.percent(40) {
            return form("print @ ;", [value]);
        }
        let name = self.dice.pick_plain_or(&NAMES, &ROUGH_NAMES);
        if !self.assigned.contains(&name) {
            self.assigned.push(name);
        }
        form(format!("{name} = @ ;"), [value])
    }

    fn expression(&mut self, depth: u32) -> Tree {
        if depth == 0 || self.dice.percent(15) {
            return self.operand();
        }
        let left = self.expression(depth - 1);
        let Style { is_rough, is_strict, .. } = self.dice.style;
        let template = match self.dice.roll() {
            _ if is_strict => "( @ + @ )",
            0..5 => return form("( @ )", [left]),
            55..65 if is_rough => "(@+@)",
            // Line breaks matter, because the message for an overflow names the operation's line.
            65..70 if is_rough => "( @\n  + @ )",
            5..70 => "( @ + @ )",
            _ => "( @ * @ )",
        };
        form(template, [left, self.expression(depth - 1)])
    }

    fn operand(&mut self) -> Tree {
        match self.dice.roll() {
            0..40 if !self.assigned.is_empty() => leaf(self.dice.pick(&self.assigned)),
            0..65 => {
                self.reads += 1;
                leaf("input")
            }
            _ if self.dice.style.is_strict => leaf(self.dice.number(64).saturating_abs()),
            _ => leaf(self.dice.number(64)),
        }
    }
}
