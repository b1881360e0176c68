//! Parses `tinyc`'s command line, and gives advice on the common ways to get it wrong.

use std::ffi::{OsStr, OsString};

use clap::error::{ContextKind, ContextValue, Error, ErrorKind};
use clap::{Arg, Args, CommandFactory, Parser, Subcommand};

use super::arguments::{Arguments, Command};
use super::build_flags::BuildFlags;
use super::clang_flags;
use crate::base::diagnostic::closest;
use crate::cli::usage;

/// Exits if the words are wrong, or ask for help.
pub fn parse(typed: &[OsString]) -> Arguments {
    let respelled = clang_flags::respell(typed.to_vec());
    let words = subcommand_first(respelled.clone());
    Arguments::try_parse_from(&words).unwrap_or_else(|error| {
        let subcommand = words.get(1).and_then(|word| word.to_str()).unwrap_or_default();
        if let Some(error) = second_file(&error, subcommand) {
            error.exit()
        }
        let culprit = usage::culprit::<Arguments>(&error, &words);
        let Some(index) = respelled.iter().position(|word| Some(word) == culprit) else {
            error.exit()
        };
        let advice = advice(subcommand, &respelled[index].to_string_lossy());
        usage::reword(error, &typed[index].to_string_lossy(), advice).exit()
    })
}

/// Moves a subcommand in front of the flags that precede it, which is where clap looks for it.
fn subcommand_first(mut words: Vec<OsString>) -> Vec<OsString> {
    if words.get(1).is_some_and(|word| word == "help") {
        words.remove(1);
        words.push("--help".into());
    }
    let is_subcommand = |&index: &usize| {
        words[index].to_str().is_some_and(Command::has_subcommand)
            && are_whole_flags(&words[1..index])
    };
    if let Some(index) = (1..words.len()).take_while(|&it| words[it] != "--").find(is_subcommand) {
        words[1..=index].rotate_right(1);
    }
    words
}

/// Whether the words are only flags, each with its value if it takes one.
fn are_whole_flags(words: &[OsString]) -> bool {
    let takes_next_word = |word: &OsStr| {
        let is_meant = |flag: &Arg| spellings(flag).any(|spelling| *word == *spelling);
        Arguments::command()
            .get_arguments()
            .any(|it| is_meant(it) && it.get_action().takes_values())
    };
    let mut words = words.iter();
    while let Some(word) = words.next() {
        let is_flag = word.as_encoded_bytes().starts_with(b"-");
        if !is_flag || takes_next_word(word) && words.next().is_none() {
            return false;
        }
    }
    true
}

/// clap takes a second file for a subcommand that comes too late.
fn second_file(error: &Error, first: &str) -> Option<Error> {
    let (ErrorKind::ArgumentConflict, Some(ContextValue::String(second))) =
        (error.kind(), error.get(ContextKind::InvalidSubcommand))
    else {
        return None;
    };
    let mut command = Arguments::command();
    let message = match closest(first, command.get_subcommands().map(|it| it.get_name())) {
        Some(meant) => format!("there is no subcommand '{first}'; did you mean '{meant}'?"),
        None if Command::has_subcommand(second) => format!("'{second}' must come before the file"),
        None => format!("'{second}' is a second file, but a program is built from one"),
    };
    Some(command.error(ErrorKind::ArgumentConflict, message))
}

/// What to do about a word that `subcommand` does not take.
fn advice(subcommand: &str, word: &str) -> Option<String> {
    let is_code_flag = has_flag(&BuildFlags::augment_args(clap::Command::default()), word);
    match subcommand {
        "compare" | "explore" if is_code_flag => {
            Some("each build has its own flags, as in --with=-O0 --with='-O2 -m32'".into())
        }
        "check" if is_code_flag => Some("'check' builds nothing, so leave it out".into()),
        "run" if word.parse::<i64>().is_ok() => {
            Some(format!("a program reads standard input, as in 'echo {word} | tinyc run FILE'"))
        }
        _ => (Command::has_subcommand(subcommand) && has_flag(&Arguments::command(), word))
            .then(|| format!("it is a flag of 'tinyc FILE', not of 'tinyc {subcommand}'")),
    }
}

/// Whether `word` is one of the command's flags, with or without its value.
fn has_flag(command: &clap::Command, word: &str) -> bool {
    let name = if word.starts_with("--") { word.split('=').next() } else { word.get(..2) };
    command.get_arguments().flat_map(spellings).any(|spelling| Some(&*spelling) == name)
}

fn spellings(flag: &Arg) -> impl Iterator<Item = String> {
    let long = flag.get_long_and_visible_aliases().into_iter().flatten();
    long.map(|name| format!("--{name}")).chain(flag.get_short().map(|letter| format!("-{letter}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_subcommand_may_follow_flags() {
        let check = |typed: &str, expected: &str| {
            let words = subcommand_first(typed.split(' ').map(OsString::from).collect());
            assert_eq!(words, expected.split(' ').collect::<Vec<_>>());
        };
        check("tinyc -O2 --m32 run f", "tinyc run -O2 --m32 f");
        check("tinyc -o run f", "tinyc -o run f");
        check("tinyc --lang calc --march i486 run f", "tinyc run --lang calc --march i486 f");
        check("tinyc --linker run f", "tinyc --linker run f");
        check("tinyc -g f run", "tinyc -g f run");
    }
}
