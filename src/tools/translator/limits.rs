//! Limits on a grammar's size. A short grammar can ask for tables of any size, and must be refused
//! quickly.

#[derive(Clone, Copy)]
pub struct Limit {
    pub most: usize,
    /// What is counted, in words that follow the number.
    pub unit: &'static str,
}

pub const FILE_BYTES: Limit = limit(256 << 10, "bytes in a grammar file");
/// The reader and the evaluator recurse on what is written, so this also bounds their depth.
pub const PHRASE: Limit = limit(1_000, "words and marks in one alternative, pattern or axiom");
pub const TOKENS: Limit = limit(500, "kinds of token");
pub const CONDITIONS: Limit = limit(32, "start conditions");
pub const PATTERN_BYTES: Limit = limit(10_000, "bytes in all the patterns");
pub const SCANNER_BYTES: Limit = limit(2 << 20, "bytes in the scanner's automaton");
/// The scanner makes its states as a source needs them, and `/.*a.{30}/` has a billion.
pub const SCANNER_STATES: Limit = limit(32 << 20, "bytes in the scanner's states");
pub const PRODUCTIONS: Limit = limit(2_000, "alternatives, with optional parts written out");
pub const STATES: Limit = limit(4_000, "LR(0) states");
pub const ITEMS: Limit = limit(100_000, "LR(0) items");
/// Lookaheads can split a few LR(0) states into millions, and the library cannot be told to stop at
/// a count. Within the other limits, any usual grammar takes a small part of this time.
pub const TABLE_SECONDS: Limit = limit(20, "seconds of work in the LR(1) tables");
pub const ATTRIBUTES: Limit = limit(128, "attributes");
pub const NONTERMINALS: Limit = limit(128, "nonterminals in the third part");
pub const TEXT_BYTES: Limit = limit(256 << 20, "bytes in one text or file");

const fn limit(most: usize, unit: &'static str) -> Limit {
    Limit { most, unit }
}

impl Limit {
    pub fn complaint(self) -> String {
        format!("there are more than {} {}", self.most, self.unit)
    }
}
