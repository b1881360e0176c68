//! The states of an abstract machine, abbreviated so that a judgment stays short however large they
//! grow.

use super::builder::Builder;
use super::formula::{Formula, formula};

/// Why a read at the end of the input is stuck.
pub const NO_INPUT: &str = "no input is left";

const ENV: &str = "env";
/// A map that is wider than this gets a name.
const MAX_MAP_WIDTH: usize = 24;
/// The legend lists at most this many entries of a new map.
const MAX_ENTRIES: usize = 32;
/// At most this many numbers of the input or the output are shown.
const MAX_NUMBERS: usize = 4;

/// An environment. It is written out while it is short, and named in the legend after that.
pub struct Map {
    letter: &'static str,
    /// All the entries, until the map gets a name.
    entries: Option<Vec<(Box<str>, i64)>>,
    shown: Formula,
}

/// The state of a Tiny program, which the rules write as `env, in, out`.
pub struct Store {
    pub env: Map,
    /// The numbers that the run has yet to read. The next one is last.
    unread: Vec<i64>,
    written: Vec<i64>,
}

impl Map {
    pub fn empty(letter: &'static str) -> Map {
        Map { letter, entries: Some(Vec::new()), shown: formula!("∅") }
    }

    /// Makes a map of `bindings`. If two have the same name, the later one counts.
    pub fn of<'a>(
        letter: &'static str,
        bindings: impl Iterator<Item = (&'a str, i64)>,
        tree: &mut Builder,
    ) -> Map {
        let mut entries: Vec<(Box<str>, i64)> = Vec::new();
        for (name, value) in bindings {
            match entries.iter().position(|(known, _)| **known == *name) {
                Some(index) => entries[index].1 = value,
                None if entries.len() <= MAX_ENTRIES => entries.push((name.into(), value)),
                None => {}
            }
        }
        if entries.is_empty() {
            return Map::empty(letter);
        }
        let listed = entries.iter().map(|(name, value)| entry(name, *value));
        let shown = formula!("{{{}}}", Formula::list(listed, ", ", MAX_ENTRIES));
        if shown.width() <= MAX_MAP_WIDTH {
            return Map { letter, entries: Some(entries), shown };
        }
        Map { letter, entries: None, shown: tree.abbreviate(letter, shown) }
    }

    pub fn bind(&mut self, name: &str, value: i64, tree: &mut Builder) {
        if let Some(entries) = &self.entries {
            let old = entries.iter().map(|(name, value)| (&**name, *value));
            *self = Map::of(self.letter, old.chain([(name, value)]), tree);
        } else {
            // Each course has its own brackets for an update.
            let (open, close) = if self.letter == ENV { ('[', ']') } else { ('{', '}') };
            let updated = formula!("{}{open}{}{close}", self.shown, entry(name, value));
            self.shown = tree.abbreviate(self.letter, updated);
        }
    }

    pub fn formula(&self) -> &Formula {
        &self.shown
    }
}

impl Store {
    /// The rules take all the input to be known at the start, so `inputs` is what the run read.
    pub fn new(inputs: impl Iterator<Item = i64>) -> Store {
        let mut unread: Vec<i64> = inputs.collect();
        unread.reverse();
        Store { env: Map::empty(ENV), unread, written: Vec::new() }
    }

    pub fn read(&mut self) {
        self.unread.pop();
    }

    pub fn write(&mut self, value: i64) {
        self.written.push(value);
    }

    /// The condition `x ∈ env`.
    pub fn defines(&self, name: &str) -> Formula {
        formula!("{} ∈ {}", Formula::code(name), self.env.shown)
    }

    /// The next few inputs.
    pub fn input(&self) -> Formula {
        stream(self.unread.iter().rev())
    }

    /// The latest few outputs.
    pub fn output(&self) -> Formula {
        let (earlier, latest) =
            self.written.split_at(self.written.len().saturating_sub(MAX_NUMBERS));
        formula!("{}{}", if earlier.is_empty() { "" } else { "… " }, stream(latest.iter()))
    }

    /// `env, in`: all that an expression can see.
    pub fn for_expression(&self) -> Formula {
        formula!("{}, {}", self.env.shown, self.input())
    }

    /// `env, in, out`: all that a statement can see.
    pub fn for_statement(&self) -> Formula {
        formula!("{}, {}", self.for_expression(), self.output())
    }
}

fn entry(name: &str, value: i64) -> Formula {
    formula!("{} ↦ {value}", Formula::code(name))
}

fn stream<'a>(numbers: impl ExactSizeIterator<Item = &'a i64>) -> Formula {
    if numbers.len() == 0 {
        return formula!("ε");
    }
    Formula::list(numbers.map(|number| formula!("{number}")), " ", MAX_NUMBERS)
}
