//! How much the programs did. Agreement on programs that die at once would show little.

use std::collections::HashSet;
use std::fmt;

use crate::support::Outcome;

/// A program that prints this many different numbers has computed something.
const SUBSTANTIAL: usize = 4;

#[derive(Default)]
pub struct Tally {
    programs: usize,
    builds: usize,
    lines: usize,
    substantial: usize,
    failing: usize,
}

impl Tally {
    pub fn add(&mut self, outcome: &Outcome, builds: usize) {
        let numbers: HashSet<i64> =
            outcome.stdout.split_whitespace().filter_map(|word| word.parse().ok()).collect();
        self.programs += 1;
        self.builds += builds;
        self.lines += outcome.stdout.lines().count();
        self.substantial += usize::from(numbers.len() >= SUBSTANTIAL);
        self.failing += usize::from(outcome.status != 0);
    }

    /// Whether fewer than half of the programs computed something. Under ten are too few to judge.
    pub fn is_mostly_trivial(&self) -> bool {
        self.programs >= 10 && self.substantial * 2 < self.programs
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Tally { programs, builds, lines, substantial, failing } = self;
        write!(
            f,
            "{programs} programs agreed in {builds} builds, on {lines} lines of output; \
             {substantial} printed {SUBSTANTIAL} or more different numbers, \
             {failing} met a run-time error or failed a test"
        )
    }
}
