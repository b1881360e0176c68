//! Probes: short statements, each aimed at a mistake that students make and that chance would
//! seldom expose.
//!
//! Each language has a file of them, with a blank line between two. A probe sets all that it reads
//! and prints what it finds, so it can stand anywhere among a program's outermost statements. A `$`
//! becomes a digit from 2 to 9. Any lines above a line of `---` are routines that the probe calls.

use super::tree::{Tree, leaf};
use super::{Content, Dice};
use crate::front::Language;

/// A program gets one probe for this many of its own statements.
const STATEMENTS_PER_PROBE: u32 = 2;
const READS_PER_PROBE: u32 = 6;

/// Adds the probes of the program at `index` in a series. They go in rotation, so a short series
/// has them all. One that `--strict` or `--small-numbers` forbids fails, and is dropped later.
pub fn add(content: &mut Content, language: Language, index: u32, dice: &mut Dice) {
    let text = match language {
        Language::Calc => include_str!("calc.txt"),
        Language::Structured => include_str!("structured.txt"),
        Language::Procedural => include_str!("procedural.txt"),
        Language::Impcore => include_str!("impcore.txt"),
    };
    let probes = Vec::from_iter(text.trim_end().split("\n\n"));
    let count = (dice.size(0, 0).div_ceil(STATEMENTS_PER_PROBE) as usize).min(probes.len());
    for probe in probes.iter().cycle().skip(index as usize * count % probes.len()).take(count) {
        let mut digit = || char::from(b'0' + dice.between(2, 9) as u8);
        let probe = String::from_iter(probe.chars().map(|it| if it == '$' { digit() } else { it }));
        insert(&mut content.program, &probe, dice);
        if language != Language::Impcore {
            let numbers = (0..READS_PER_PROBE).map(|_| leaf(dice.between(0, 99)));
            content.input.main_list().extend(numbers);
        }
    }
}

/// Puts statements anywhere among the outermost ones, and any routines after the program's own.
pub fn insert(program: &mut Tree, text: &str, dice: &mut Dice) {
    let (routines, text) = text.split_once("\n---\n").unwrap_or(("", text));
    if !routines.is_empty() {
        program.first_list().push(leaf(format!("\n{routines}\n")));
    }
    let statements = program.main_list();
    statements.insert(dice.between(0, statements.len() as u32) as usize, leaf(text));
}

/// A scanner can go wrong at either end of a file: on a comment there, or on a last line that does
/// not end.
pub fn vary_ends(program: &mut Vec<u8>, language: Language, index: u32, is_strict: bool) {
    let comment = match language {
        Language::Calc | Language::Structured if is_strict => None,
        Language::Impcore => Some(";"),
        _ => Some("#"),
    };
    match (index % 6, comment) {
        (1, Some(mark)) => drop(program.splice(..0, format!("{mark} The first line.\n").bytes())),
        (3, Some(mark)) => program.extend(format!("{mark} The last line.").bytes()),
        (3 | 5, _) => drop(program.pop()),
        _ => {}
    }
}
