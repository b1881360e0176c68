//! What the Tiny languages share: their flags and their input.

use super::{Content, Dice, Tree, leaf};

const BAD_INPUT: [&str; 8] =
    ["x", "1.5", "-", "--1", "12ab", "9223372036854775808", "-9223372036854775809", "−3"];

/// A program with loops gets this much input for each of its outermost statements.
pub const READS_PER_STATEMENT: u32 = 40;

/// Adds flags and input to a program that reads no more than about `reads` numbers.
pub fn with_input(dice: &mut Dice, program: Tree, reads: u32) -> Content {
    if !dice.style.is_rough {
        let input = Tree::list("\n", (0..reads).map(|_| leaf(dice.number(64))));
        return Content { program, flags: Vec::new(), input, libraries: Vec::new() };
    }
    let flags = [("--overflow=trap", 40), ("--prompts", 20)];
    let flags = flags.into_iter().filter(|&(_, chance)| dice.percent(chance));
    let flags = flags.map(|(flag, _)| flag.to_owned()).collect();

    let mut input: Vec<_> = (0..reads).map(|_| token(dice)).collect();
    let cut = dice.between(0, reads) as usize;
    match dice.roll() {
        0..10 => input.truncate(cut),
        10..20 => input.insert(cut, leaf(dice.pick(&BAD_INPUT))),
        _ => {}
    }
    let input = Tree::list(dice.pick(&[" ", "\n", " \t "]), input);
    Content { program, flags, input, libraries: Vec::new() }
}

fn token(dice: &mut Dice) -> Tree {
    let number = dice.number(64);
    leaf(match dice.roll() {
        0..5 => format!("{number:+}"),
        5..10 => format!("{number:04}"),
        _ => number.to_string(),
    })
}
