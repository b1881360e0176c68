//! Random grammars, each with sources that are derived from it. A derivation knows its own tree, and
//! if the grammar has no conflict, that is the only one.

use fastrand::Rng;

use crate::grammars::translating;
use crate::harness::{Test, tests};

const RULES: usize = 4;

pub fn tests() -> Vec<Test> {
    tests![a_source_gets_the_tree_of_its_derivation]
}

enum Phrase {
    Fixed(char),
    Number,
    Rule(usize),
    Sequence(Vec<Phrase>),
    Choice(Box<[Phrase; 2]>),
    /// The mark is `?`, `*` or `+`.
    Repeated(Box<Phrase>, char),
    List(Box<Phrase>, char),
}

/// Each alternative has the symbol of its node, if it makes one.
type Rule = Vec<(Phrase, Option<String>)>;

fn a_source_gets_the_tree_of_its_derivation() {
    let mut tried = 0;
    for seed in 0..150 {
        let mut random = Rng::with_seed(seed);
        let rules: Vec<_> = (0..RULES).map(|index| rule(index, &mut random)).collect();
        let grammar = format!("N = /[0-9]/\n%%\nS -> R0 list '.' ;\n{}", written_rules(&rules));
        let mut derivation = Derivation { rules: &rules, random, source: String::new() };
        let trees = derivation.trees(&Phrase::List(Box::new(Phrase::Rule(0)), '.'), 0);
        let source = derivation.source;
        let outcome = translating(&grammar, &source, |it| it.arg("--emit=postfix").run());
        if !outcome.stderr.contains("W0601") {
            tried += 1;
            assert_eq!(outcome.stdout, trees.join(" ") + "\n", "{grammar}\n{source}\n{outcome}");
        }
    }
    assert!(tried >= 40, "only {tried} grammars had no conflict");
}

/// The first alternative uses only later rules, so every derivation can end.
fn rule(index: usize, random: &mut Rng) -> Rule {
    let alternative = |number| {
        let first_rule = if number == 0 { index + 1 } else { 0 };
        let parts = (0..random.usize(1..4)).map(|_| phrase(2, first_rule, random)).collect();
        (Phrase::Sequence(parts), random.bool().then(|| format!("n{index}{number}")))
    };
    (0..2).map(alternative).collect()
}

fn phrase(depth: usize, first_rule: usize, random: &mut Rng) -> Phrase {
    let (roll, letter) = (random.u8(if depth == 0 { 5..12 } else { 0..12 }), random.alphabetic());
    let mut inner = || phrase(depth - 1, first_rule, random);
    match roll {
        0 => Phrase::Choice(Box::new([inner(), inner()])),
        1 => Phrase::Sequence(vec![inner(), inner()]),
        2 => Phrase::List(Box::new(inner()), letter),
        3 | 4 => Phrase::Repeated(Box::new(inner()), random.choice(['?', '*', '+']).unwrap()),
        5 => Phrase::Number,
        6..9 if first_rule < RULES => Phrase::Rule(random.usize(first_rule..RULES)),
        _ => Phrase::Fixed(letter),
    }
}

fn written_rules(rules: &[Rule]) -> String {
    let alternatives = rules.iter().enumerate().flat_map(|(index, rule)| {
        rule.iter().map(move |(phrase, node)| {
            let node = node.as_ref().map_or(String::new(), |symbol| format!("=> '{symbol}'"));
            format!("R{index} -> {} {node};\n", written(phrase))
        })
    });
    alternatives.collect()
}

fn written(phrase: &Phrase) -> String {
    match phrase {
        Phrase::Fixed(letter) => format!("'{letter}'"),
        Phrase::Number => "N".into(),
        Phrase::Rule(index) => format!("R{index}"),
        Phrase::Sequence(parts) => {
            format!("({})", Vec::from_iter(parts.iter().map(written)).join(" "))
        }
        Phrase::Choice(both) => format!("({} | {})", written(&both[0]), written(&both[1])),
        Phrase::Repeated(item, mark) => format!("{}{mark}", written(item)),
        Phrase::List(item, separator) => format!("{} list '{separator}'", written(item)),
    }
}

struct Derivation<'a> {
    rules: &'a [Rule],
    random: Rng,
    source: String,
}

impl Derivation<'_> {
    /// Adds a text of the phrase to the source, and returns its trees in postfix.
    fn trees(&mut self, phrase: &Phrase, depth: usize) -> Vec<String> {
        let pick = self.random.usize(0..2);
        match phrase {
            Phrase::Fixed(letter) => {
                self.source.push(*letter);
                Vec::new()
            }
            Phrase::Number => {
                let digit = self.random.digit(10);
                self.source.push(digit);
                vec![digit.into()]
            }
            Phrase::Rule(index) => {
                let (phrase, node) = &self.rules[*index][if depth < 4 { pick } else { 0 }];
                match (self.trees(phrase, depth + 1), node) {
                    (kids, None) => kids,
                    (kids, Some(symbol)) if kids.is_empty() => vec![symbol.clone()],
                    (kids, Some(symbol)) => vec![format!("< {} > {symbol}", kids.join(" "))],
                }
            }
            Phrase::Sequence(parts) => parts.iter().flat_map(|it| self.trees(it, depth)).collect(),
            Phrase::Choice(both) => self.trees(&both[pick], depth),
            Phrase::Repeated(item, mark) => {
                let count =
                    self.random.usize(usize::from(*mark == '+')..if *mark == '?' { 2 } else { 3 });
                (0..count).flat_map(|_| self.trees(item, depth)).collect()
            }
            Phrase::List(item, separator) => {
                let mut trees = self.trees(item, depth);
                for _ in 0..self.random.usize(0..3) {
                    self.source.push(*separator);
                    trees.extend(self.trees(item, depth));
                }
                trees
            }
        }
    }
}
