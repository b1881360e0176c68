//! Random Impcore expressions. They end soon, whatever is redefined, for three reasons:
//!
//! - only a loop's template sets its counter, and only a recursion's template counts `n` down;
//! - a body calls only functions that together cost less than its own function does;
//! - a redefined built-in function calls only primitives that are never redefined.

use super::Generator;
use super::functions::{BUILT_IN, Function, Kind, MOST_RECURSIVE_CALLS};
use crate::tools::generate::tree::{Tree, form, leaf};

/// Each depth of loop has its own counter. They are locals in a function, and globals outside.
pub const COUNTERS: [&str; 2] = ["i", "j"];
const TOP_LEVEL_ALLOWANCE: u32 = 3000;
const ROUGH_CODE_POINTS: [u32; 7] = [127, 128, 0x7FF, 0x800, 0xD800, 0x1F600, 0x1F_FFFF];

/// What an expression may refer to and spend.
pub struct Scope {
    /// The kind of function whose body this is.
    owner: Option<Kind>,
    /// Formals and locals that may be set.
    variables: Vec<&'static str>,
    /// What is left of the function's cost.
    allowance: u32,
    /// How many times the expression may run for each outside call.
    repeats: u32,
    loop_depth: usize,
    pub counters_used: usize,
}

impl Scope {
    pub fn top_level() -> Scope {
        let (variables, allowance) = (Vec::new(), TOP_LEVEL_ALLOWANCE);
        Scope { owner: None, variables, allowance, repeats: 1, loop_depth: 0, counters_used: 0 }
    }

    pub fn body_of(Function { kind, cost, .. }: Function, variables: Vec<&'static str>) -> Scope {
        let repeats = if kind == Kind::Recursive { MOST_RECURSIVE_CALLS } else { 1 };
        let (owner, allowance) = (Some(kind), cost - repeats);
        Scope { owner, variables, allowance, repeats, ..Scope::top_level() }
    }

    fn is_built_in(&self) -> bool {
        matches!(self.owner, Some(Kind::Primitive | Kind::Predefined))
    }
}

impl Generator<'_> {
    pub fn expression(&mut self, scope: &mut Scope, depth: u32) -> Tree {
        let Some(depth) = depth.checked_sub(1) else { return self.atom(scope) };
        if !scope.is_built_in() && self.dice.percent(self.mistakes) {
            return self.mistake(scope, depth);
        }
        match self.dice.roll() {
            0..6 => self.atom(scope),
            6..16 => self.fill("(if @ @ @)", scope, depth),
            16..22 => {
                let template = self.dice.pick_plain_or(&["(&& @ @)", "(|| @ @)"], &["[if @ @ @]"]);
                self.fill(template, scope, depth)
            }
            22..34 => {
                let name = self.settable(scope);
                self.fill(&format!("(set {name} @)"), scope, depth)
            }
            34..41 => {
                let length = self.dice.between(0, 4);
                let steps = Tree::list(" ", (0..length).map(|_| self.expression(scope, depth)));
                form("(begin @)", [steps])
            }
            41..47 if self.may_loop(scope) => self.counting_loop(scope, depth),
            47..60 => self.own_call(scope, depth),
            _ => self.built_in_call(scope, depth),
        }
    }

    pub fn literal(&mut self) -> Tree {
        let number = self.dice.number(32);
        leaf(if self.dice.roughly(3) { format!("{number:+03}") } else { number.to_string() })
    }

    /// An expression that is likely to fail at run time.
    pub fn mistake(&mut self, scope: &mut Scope, depth: u32) -> Tree {
        let template = match self.dice.roll() {
            0..20 => {
                let Function { name, arity, .. } = self.dice.pick(&BUILT_IN);
                call(name, self.dice.pick(&[arity - 1, arity + 1]))
            }
            20..35 if let Some(function) = self.affordable(scope) => {
                call(function.name, function.arity + 1)
            }
            35..50 => {
                let operator = self.dice.pick(&["+", "-", "*", "/", "mod"]);
                let other = self.dice.pick(&[-1, 2, i32::MAX, i32::MIN]);
                format!("({operator} {} {other})", self.dice.extreme(32))
            }
            _ => String::from(self.dice.pick(&[
                "nowhere",
                "errno",
                "(set nowhere @)",
                "(set a-b! @)",
                "(missing @)",
                "(/ @ 0)",
                "(mod @ 0)",
                "(negated -2147483648)",
                "(/ -2147483648 -1)",
                "(printu -1)",
                "(printu 2097152)",
            ])),
        };
        self.fill(&template, scope, depth)
    }

    pub fn own_call(&mut self, scope: &mut Scope, depth: u32) -> Tree {
        match self.affordable(scope) {
            Some(function) => self.fill(&call(function.name, function.arity), scope, depth.min(1)),
            None => self.built_in_call(scope, depth),
        }
    }

    /// Picks one of the program's functions that the scope can pay for, and pays.
    fn affordable(&mut self, scope: &mut Scope) -> Option<Function> {
        let price = |function: &Function| function.cost * scope.repeats;
        let mut choices = self.functions.clone();
        choices.retain(|function| price(function) <= scope.allowance);
        let function = (!choices.is_empty()).then(|| self.dice.pick(&choices))?;
        scope.allowance -= price(&function);
        Some(function)
    }

    fn built_in_call(&mut self, scope: &mut Scope, depth: u32) -> Tree {
        let function = loop {
            // The arithmetic operators come first, and get extra weight.
            let choices = self.dice.pick(&[&BUILT_IN[..3], &BUILT_IN[..]]);
            let function = self.dice.pick(choices);
            let is_fixed =
                function.kind == Kind::Primitive && !self.redefinable.contains(&function);
            if is_fixed || !scope.is_built_in() {
                break function;
            }
        };
        let template = match function.name {
            "printu" => {
                format!("(printu {})", self.dice.pick_plain_or(&[10, 65], &ROUGH_CODE_POINTS))
            }
            name @ ("/" | "mod") if self.dice.percent(90) => {
                format!("({name} @ {})", self.dice.pick(&[-7, -2, -1, 1, 2, 3, 8, 10, 1000]))
            }
            name => call(name, function.arity),
        };
        self.fill(&template, scope, depth)
    }

    /// A function counts with locals, which the textbook's grammar lacks.
    fn may_loop(&self, scope: &Scope) -> bool {
        let has_counters = scope.owner.is_none() || !self.dice.style.is_strict;
        has_counters && scope.loop_depth < COUNTERS.len() && !scope.is_built_in()
    }

    fn counting_loop(&mut self, scope: &mut Scope, depth: u32) -> Tree {
        let (counter, iterations) = (COUNTERS[scope.loop_depth], self.dice.between(1, 6));
        let (test, advance) = match self.dice.roll() {
            _ if !self.can_count() => (format!("(if {counter} 0 1)"), "1".to_owned()),
            0..30 => (format!("(&& (< {counter} {iterations}) @)"), format!("(+ {counter} 1)")),
            _ => (format!("(< {counter} {iterations})"), format!("(+ {counter} 1)")),
        };
        let body = format!("(begin (set {} @) @ (set {counter} {advance}))", self.settable(scope));
        scope.loop_depth += 1;
        scope.counters_used = scope.counters_used.max(scope.loop_depth);
        scope.repeats *= iterations;
        let tree =
            self.fill(&format!("(begin (set {counter} 0) (while {test} {body}))"), scope, depth);
        scope.repeats /= iterations;
        scope.loop_depth -= 1;
        tree
    }

    /// Fills each hole of a template with an expression.
    fn fill(&mut self, template: &str, scope: &mut Scope, depth: u32) -> Tree {
        let children: Vec<_> =
            template.matches('@').map(|_| self.expression(scope, depth)).collect();
        form(template, children)
    }

    fn atom(&mut self, scope: &Scope) -> Tree {
        match self.dice.roll() {
            0..35 => self.literal(),
            35..50 if scope.loop_depth > 0 => leaf(self.dice.pick(&COUNTERS[..scope.loop_depth])),
            50..65 if scope.owner == Some(Kind::Recursive) => leaf("n"),
            _ => leaf(self.settable(scope)),
        }
    }

    fn settable(&mut self, scope: &Scope) -> &'static str {
        let is_global = scope.variables.is_empty() || self.dice.percent(30);
        self.dice.pick(if is_global { &self.globals } else { &scope.variables })
    }
}

fn call(name: &str, arguments: usize) -> String {
    format!("({name}{})", " @".repeat(arguments))
}
