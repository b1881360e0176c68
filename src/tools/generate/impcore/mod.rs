//! Random Impcore programs: the definitions. `expression` says why they always end.

mod expression;
mod functions;
mod layout;

use super::{Content, Dice, Tree, form, leaf};
use expression::{COUNTERS, Scope};
use functions::{BUILT_IN, Function, Kind, MOST_LEVELS, OWN, PLAIN_NAMES};

const GLOBALS: [&str; 6] = ["g", "x", "total", "f", "errno", "a-b!"];
/// Some of these names hide a global, and some are also the name of a function.
const FORMALS: [&str; 4] = ["x", "y", "f", "it"];
const LOCALS: [&str; 3] = ["t", "g", "y"];

/// `folder` is where the files that the program uses will be.
pub fn generate(dice: &mut Dice, folder: &str) -> Content {
    let mut generator = Generator::new(dice);
    let mut libraries = Vec::new();
    let mut definitions = generator.opening();
    for _ in 0..generator.dice.size(8, 20) {
        if generator.dice.roughly(3) {
            let length = generator.dice.between(1, 5);
            let library = Tree::list("\n", (0..length).map(|_| generator.definition(&libraries)));
            let path = format!("{folder}/used{}.imp", libraries.len());
            definitions.push(leaf(format!("(use {path})")));
            libraries.push((path, library));
        }
        definitions.push(generator.definition(&libraries));
    }
    definitions.extend(generator.globals.iter().map(|name| leaf(format!("(println {name})"))));

    if !generator.dice.style.is_rough {
        definitions.iter_mut().for_each(|it| *it = leaf(layout::lay_out(&it.to_string())));
    }

    let quiet = generator.dice.roughly(25).then(|| "-qq".to_owned());
    let depth = generator.max_depth.map(|depth| format!("--max-depth={depth}"));
    let flags = quiet.into_iter().chain(depth).collect();
    Content { program: Tree::list("\n", definitions), flags, input: Tree::list(" ", []), libraries }
}

struct Generator<'a> {
    dice: &'a mut Dice,
    /// The percentage of names and calls that are wrong on purpose.
    mistakes: u32,
    max_depth: Option<u32>,
    /// The program's own functions, including those that it has not yet defined.
    functions: Vec<Function>,
    /// The built-in functions that it may redefine. Calls bind late, so this is settled first.
    redefinable: Vec<Function>,
    globals: Vec<&'static str>,
}

impl Generator<'_> {
    fn new(dice: &mut Dice) -> Generator<'_> {
        let mistakes = dice.pick_plain_or(&[0, 0], &[1, 3]);
        let max_depth = dice.roughly(30).then(|| dice.between(0, 12));
        let mut functions = Vec::from_iter(OWN.into_iter().filter(|_| dice.percent(60)));
        if let Some(size) = dice.style.size {
            dice.shuffle(&mut functions);
            functions.truncate(size as usize / 3);
        }
        if !dice.style.is_rough {
            functions.iter_mut().zip(PLAIN_NAMES).for_each(|(it, name)| it.name = name);
        }
        let redefinable =
            (0..dice.pick_plain_or(&[0, 0], &[1, 2, 4])).map(|_| dice.pick(&BUILT_IN)).collect();
        Generator { dice, mistakes, max_depth, functions, redefinable, globals: Vec::new() }
    }

    /// Defines the globals, and then the functions in any order, so that many refer forwards.
    fn opening(&mut self) -> Vec<Tree> {
        let mut definitions = Vec::from(COUNTERS.map(|name| leaf(format!("(val {name} 0)"))));
        for name in &GLOBALS[..self.dice.between(1, 4) as usize] {
            definitions.push(form(format!("(val {name} @)"), [self.literal()]));
            self.globals.push(name);
        }
        let mut functions = self.functions.clone();
        self.dice.shuffle(&mut functions);
        for function in functions {
            if self.dice.percent(10 * self.mistakes) {
                definitions.push(self.definition(&[]));
            }
            definitions.push(self.define(function));
        }
        definitions
    }

    fn definition(&mut self, libraries: &[(String, Tree)]) -> Tree {
        let is_rough = self.dice.style.is_rough;
        match self.dice.roll() {
            0..12 => {
                let name = self.dice.pick(if is_rough { &GLOBALS } else { &self.globals });
                let value = self.top_level_expression();
                self.note_global(name);
                form(format!("(val {name} @)"), [value])
            }
            12..20 if !self.functions.is_empty() => {
                let function = self.dice.pick(&self.functions);
                self.define(function)
            }
            20..32 if !self.redefinable.is_empty() => {
                let function = self.dice.pick(&self.redefinable);
                self.define(function)
            }
            32..45 => self.test(),
            45..48 if !libraries.is_empty() => {
                leaf(format!("(use {})", self.dice.pick(libraries).0))
            }
            // Reaching the usual limit is slow, so it is rare.
            48..52 if self.max_depth.is_some() || self.dice.roughly(2) => self.endless_recursion(),
            52..54 if is_rough && self.can_count() => self.deep_recursion(),
            54..60 if is_rough && self.redefinable.is_empty() => self.search_loop(),
            60..63 if is_rough && self.can_count() => self.double_recursion(),
            _ => {
                let value = self.top_level_expression();
                self.note_global("it");
                form(self.dice.pick(&["@", "(println @)"]), [value])
            }
        }
    }

    /// A program that is not rough keeps to the globals of its opening, so that any later definition
    /// can be dropped.
    fn note_global(&mut self, name: &'static str) {
        if self.dice.style.is_rough && !self.globals.contains(&name) {
            self.globals.push(name);
        }
    }

    fn top_level_expression(&mut self) -> Tree {
        let scope = &mut Scope::top_level();
        if self.dice.percent(50) { self.own_call(scope, 2) } else { self.expression(scope, 3) }
    }

    fn test(&mut self) -> Tree {
        let value = self.top_level_expression();
        match self.dice.roll() {
            0..25 => form("(check-expect @ @)", [value.clone(), value]),
            25..35 => form("(check-expect @ @)", [value, self.literal()]),
            35..45 => form("(check-expect @ @)", [value, self.top_level_expression()]),
            45..70 => form("(check-assert @)", [value]),
            _ if !self.dice.style.is_rough => form("(check-error (/ @ 0))", [value]),
            70..78 => form("(check-error @)", [value]),
            _ => {
                let mistake = self.mistake(&mut Scope::top_level(), 1);
                form("(check-error (begin @ @))", [value, mistake])
            }
        }
    }

    /// Ends at the limit on depth. The global shows just how deep it went.
    fn endless_recursion(&mut self) -> Tree {
        let count = if self.can_count() { "(set g (+ g 1))" } else { "(set g x)" };
        let call = self.dice.pick(&["(spin @)", "(check-error (spin @))"]);
        form(format!("(define spin (x) (begin {count} (spin x)))\n{call}"), [self.literal()])
    }

    /// A recursion that goes thousands of levels down, from deep within a body. When that body is
    /// split, each level holds a long chain of outlined functions on the stack.
    fn deep_recursion(&mut self) -> Tree {
        let nesting = self.dice.between(20, 120) as usize;
        let (open, close) = self.dice.pick(&[("(+ 1 ", ")"), ("(if n ", " 0)"), ("(- ", " 1)")]);
        let body = format!("{}(dive (- n 1)){}", open.repeat(nesting), close.repeat(nesting));
        // The interpreter is slow, and needs much stack, so the two sizes trade off.
        let levels = 400_000 / nesting;
        leaf(format!("(define dive (n) (if (< n 1) 0 {body}))\n(dive {levels})"))
    }

    /// A function whose base case is peeled, unless its test has an effect.
    fn double_recursion(&mut self) -> Tree {
        let level = self.dice.pick(&["n", "(print n)", "(set n (- n 1))"]);
        let body = format!("(if (< {level} 2) @ (+ (fork (- n 1)) (fork (- n 2))))");
        form(format!("(define fork (n) {body})\n(fork 6)"), [self.literal()])
    }

    /// A loop with several exits. It seeks a number that may be negative, and so is never met.
    fn search_loop(&mut self) -> Tree {
        let and = self.dice.pick(&["and", "&&"]);
        let bound = self.dice.pick(&["(< i 40)", "(< (/ i 8) 4)", "(= (/ i 25) 0)"]);
        let missed = self.dice.pick(&["(!= i n)", "(- i n)", "(or (< i n) (> i n))"]);
        let test = format!("({and} {bound} ({and} (< n 5) {missed}))");
        let seek = format!("(define seek (n) (locals i) (begin (while {test} (set i (+ i 1))) i))");
        form(format!("{seek}\n(seek (mod @ 9))\n(seek (- (mod g 4) 6))"), [self.literal()])
    }

    fn define(&mut self, function: Function) -> Tree {
        let is_recursive = function.kind == Kind::Recursive;
        let mut arity = function.arity;
        if !is_recursive && self.dice.percent(3 * self.mistakes) {
            arity = self.dice.between(0, 3) as usize;
        }
        let formals = &FORMALS[..arity - usize::from(is_recursive)];
        let count = if self.dice.style.is_strict { 0 } else { self.dice.pick(&[0, 0, 1, 2, 3]) };
        let locals = &LOCALS[..count];
        let mut scope = Scope::body_of(function, [formals, locals].concat());
        let body = match function.kind {
            Kind::Recursive => self.recursion(&mut scope),
            Kind::Plain => self.expression(&mut scope, 3),
            Kind::Primitive | Kind::Predefined => self.expression(&mut scope, 2),
        };
        let level = if is_recursive { "n " } else { "" };
        let locals = [locals, &COUNTERS[..scope.counters_used]].concat().join(" ");
        let locals = if locals.is_empty() { locals } else { format!(" (locals {locals})") };
        let (name, formals) = (function.name, formals.join(" "));
        form(format!("(define {name} ({level}{formals}){locals}\n  @)"), [body])
    }

    /// A body that counts `n` down as it calls itself or its peers, once or twice.
    fn recursion(&mut self, scope: &mut Scope) -> Tree {
        if !self.can_count() {
            return self.expression(scope, 3);
        }
        let peers: Vec<_> =
            self.functions.iter().copied().filter(|f| f.kind == Kind::Recursive).collect();
        let (template, calls) = self.dice.pick(&[
            ("(begin @ @)", 1),
            ("(+ @ @)", 1),
            ("(&& @ @)", 1),
            ("(if @ @ @)", 2),
            ("(begin @ (- @ @))", 2),
        ]);
        let mut parts = vec![self.expression(scope, 1), self.expression(scope, 2)];
        for _ in 0..calls {
            let Function { name, arity, .. } = self.dice.pick(&peers);
            let level = format!("(if (> n {MOST_LEVELS}) {} (- n 1))", MOST_LEVELS - 1);
            let arguments: Vec<_> = (1..arity).map(|_| self.expression(scope, 1)).collect();
            parts.push(form(format!("({name} {level}{})", " @".repeat(arity - 1)), arguments));
        }
        form(format!("(if (< n 1) @ {template})"), parts)
    }

    /// Whether the primitives that loops and recursion count with keep their meaning.
    fn can_count(&self) -> bool {
        self.redefinable.iter().all(|function| !["+", "-", "<", ">"].contains(&function.name))
    }
}
