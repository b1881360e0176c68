//! Random structured Tiny programs. A loop ends because it counts, or because it reads.

use super::{Content, Dice, Tree, form, leaf, tiny};

const NAMES: [&str; 5] = ["a", "b", "x", "X", "sum_2"];
const ROUGH_NAMES: [&str; 4] = ["main", "entry", "p", "done"];
/// Each depth has a counter of its own, which only its loop assigns.
const COUNTERS: [&str; 3] = ["k", "j", "i"];

pub fn generate(dice: &mut Dice) -> Content {
    let length = dice.size(6, 16);
    let mut generator = Generator { dice, assigned: Vec::new() };
    let mut statements: Vec<_> = (0..length).map(|_| generator.statement(COUNTERS.len())).collect();
    statements.extend(generator.assigned.iter().map(|name| leaf(format!("output {name}"))));
    let program = form("program p:\n  @\nend p.", [Tree::list(";\n", statements)]);
    let reads = match dice.style.is_rough {
        true => dice.pick(&[60, 400, 400]),
        false => length * tiny::READS_PER_STATEMENT,
    };
    tiny::with_input(dice, program, reads)
}

struct Generator<'a> {
    dice: &'a mut Dice,
    /// The variables that have a value on every path to this point.
    assigned: Vec<&'static str>,
}

impl Generator<'_> {
    /// `depth` is how much more nesting is allowed.
    fn statement(&mut self, depth: usize) -> Tree {
        match self.dice.roll() {
            0..18 if depth > 0 => self.conditional(depth - 1),
            18..32 if depth > 0 => self.counting_loop(depth - 1),
            32..35 if depth > 0 => {
                let (body, _) = self.block(depth - 1);
                form("while not (read = 0) do\n  @\nod", [body])
            }
            35..40 if depth > 0 && self.dice.style.is_rough => self.shifting_loop(depth - 1),
            _ if self.dice.percent(40) => form("output @", [self.term(2)]),
            _ => {
                let name = self.dice.pick_plain_or(&NAMES, &ROUGH_NAMES);
                self.assignment(name)
            }
        }
    }

    fn assignment(&mut self, name: &'static str) -> Tree {
        let value = self.term(2);
        self.note_assigned(name);
        form(format!("assign {name} := @"), [value])
    }

    fn note_assigned(&mut self, name: &'static str) {
        if !self.assigned.contains(&name) {
            self.assigned.push(name);
        }
    }

    /// Statements that may not run, and the variables that have a value if they do.
    fn block(&mut self, depth: usize) -> (Tree, Vec<&'static str>) {
        let before = self.assigned.clone();
        let length = self.dice.pick_plain_or(&[1, 2], &[3, 4]);
        let block = Tree::list(";\n", (0..length).map(|_| self.statement(depth)));
        (block, std::mem::replace(&mut self.assigned, before))
    }

    fn conditional(&mut self, depth: usize) -> Tree {
        let condition = self.condition(2);
        let (then, assigned_by_then) = self.block(depth);
        if !self.dice.style.is_strict && self.dice.percent(25) {
            return form("if @ then\n  @;\nfi", [condition, then]);
        }
        let before = self.assigned.clone();
        // Chance alone would seldom give a variable its first value in both branches.
        let first = match assigned_by_then.get(before.len()) {
            Some(name) if NAMES.contains(name) || ROUGH_NAMES.contains(name) => {
                self.assignment(name)
            }
            _ => self.statement(0),
        };
        let (rest, mut assigned) = self.block(depth);
        assigned.retain(|name| assigned_by_then.contains(name));
        self.assigned = assigned;
        let otherwise = Tree::list(";\n", [first, rest]);
        form("if @ then\n  @\nelse\n  @\nfi", [condition, then, otherwise])
    }

    fn counting_loop(&mut self, depth: usize) -> Tree {
        let counter = COUNTERS[depth];
        let is_outermost = depth + 1 == COUNTERS.len();
        let iterations =
            if is_outermost && self.dice.percent(15) { 40 } else { self.dice.between(0, 5) };
        let (start, step) = (self.dice.number(64), self.dice.pick(&[1, 1, -1, 3, -7]));
        let after = |iterations: u32| literal(start.wrapping_add(step * i64::from(iterations)));
        let mut setup = format!("assign {counter} := {}", after(0));
        if self.dice.percent(40) {
            // The start depends on the input, so the optimizer cannot know the trip count.
            let later = after(self.dice.between(0, iterations));
            setup = format!("if read = 1 then assign {counter} := {later} else {setup} fi");
        }
        self.note_assigned(counter);
        let (body, _) = self.block(depth);
        let header = format!("while not ({counter} = {}) do", after(iterations));
        let advance = format!("assign {counter} := {counter} + {step}");
        form(format!("{setup};\n{header}\n  @;\n  {advance}\nod"), [body])
    }

    /// A loop that LLVM turns into a shift by an amount that it does not know.
    fn shifting_loop(&mut self, depth: usize) -> Tree {
        let counter = COUNTERS[depth];
        let iterations = self.dice.between(1, 70);
        let first_doubling = self.dice.between(0, iterations);
        let start = self.dice.pick(&[1, 1, 3, -1]);
        self.note_assigned(counter);
        self.note_assigned("power");
        // Doubling only under a flag is what makes LLVM shift by the flag's value.
        leaf(format!(
            "assign power := {start}; assign flag := 0; assign {counter} := {iterations};
if read = 1 then assign {counter} := {first_doubling} fi;
while not ({counter} = 0) do
if flag = 1 then assign power := power + power fi;
if {counter} = {first_doubling} then assign flag := 1 fi;
assign {counter} := {counter} - 1
od;
output power"
        ))
    }

    fn condition(&mut self, depth: u32) -> Tree {
        match self.dice.roll() {
            0..35 if depth > 0 => form("not (@)", [self.condition(depth - 1)]),
            // The prose of the notes compares only integers.
            35..50 if depth > 0 && !self.dice.style.is_strict => {
                let template = self.dice.pick(&["(@) = (@)", "not (@) = (@)", "(@) = not not (@)"]);
                form(template, [self.condition(depth - 1), self.condition(depth - 1)])
            }
            50..60 => form("@ = @", [self.term(1), self.term(1)]),
            // Small operands are equal often enough for both branches to run.
            _ => form("@ = @", [self.factor(0), leaf(self.dice.between(0, 2))]),
        }
    }

    fn term(&mut self, depth: u32) -> Tree {
        if depth == 0 || self.dice.percent(25) {
            return self.factor(depth);
        }
        if self.dice.roughly(2) {
            // Lowering treats a long sum differently from a short one.
            let addends = (0..self.dice.between(30, 40)).map(|_| self.factor(0));
            let addends = Tree::list(" - ", addends);
            return form("@ + @", [self.factor(depth - 1), addends]);
        }
        let template = self.dice.pick_plain_or(&["@ + @", "@ - @"], &["@+@", "@-@", "@\n  - @"]);
        form(template, [self.term(depth - 1), self.factor(depth - 1)])
    }

    fn factor(&mut self, depth: u32) -> Tree {
        match self.dice.roll() {
            0..15 if depth > 0 => form("(@)", [self.term(depth)]),
            15..23 => form("- @", [self.factor(depth.saturating_sub(1))]),
            23..38 => leaf("read"),
            38..60 => leaf(literal(self.dice.number(64))),
            _ if self.assigned.is_empty() => leaf("read"),
            _ => leaf(self.dice.pick(&self.assigned)),
        }
    }
}

/// The language has no signed literals, and the least integer has no positive twin to negate.
fn literal(number: i64) -> String {
    if number == i64::MIN { format!("(-{} - 1)", i64::MAX) } else { number.to_string() }
}
