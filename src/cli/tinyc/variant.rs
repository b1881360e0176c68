//! The flags that `compare` and `explore` share: `--with`, for each build, and `--input`.

use std::ffi::OsStr;

use clap::Parser;

use super::build_flags::BuildFlags;
use super::clang_flags;
use crate::base::diagnostic::quote;
use crate::base::failure::Failure;
use crate::base::source::{Origin, Sources};
use crate::driver::{Session, Variant};
use crate::semantics::options::Overflow;

#[derive(Parser)]
#[command(args_override_self = true, disable_help_flag = true)]
struct Flags {
    #[command(flatten)]
    build: BuildFlags,

    #[arg(long)]
    overflow: Option<Overflow>,
}

/// The builds that `--with` asked for or, if there are none, the `defaults`.
pub fn parse_all(
    asked: &[String],
    defaults: &[&str],
    session: &Session,
) -> Result<Vec<Variant>, Failure> {
    match asked {
        [] => defaults.iter().map(|flags| parse(flags, session)).collect(),
        _ => asked.iter().map(|flags| parse(flags, session)).collect(),
    }
}

pub fn parse(text: &str, session: &Session) -> Result<Variant, Failure> {
    flags(text)?.variant(text, session)
}

/// For flags that come from a web page.
pub fn parse_confined(text: &str, session: &Session) -> Result<Variant, Failure> {
    let flags = flags(text)?;
    match flags.build.outside_effect(session)? {
        Some(flag) => Err(Failure::usage(format!("the live explorer does not take {flag}"))
            .help("it takes no flag that could start a program or write a file")),
        None => flags.variant(text, session),
    }
}

fn flags(text: &str) -> Result<Flags, Failure> {
    let wrong = |reason: &str| {
        Failure::usage(format!("cannot build with {}: {reason}", quote(text))).help(
            "`--with` takes `--overflow` and the flags that `tinyc --help` lists under Code, \
                 as in `--with='-O2 -m32'`",
        )
    };
    let words = shlex::split(text).ok_or_else(|| wrong("a quote is not closed"))?;
    let words = ["tinyc".to_owned()].into_iter().chain(words).map(Into::into);
    Flags::try_parse_from(clang_flags::respell(words)).map_err(|error| {
        let message = error.to_string();
        wrong(message.lines().next().unwrap_or_default().trim_start_matches("error: "))
    })
}

impl Flags {
    fn variant(&self, text: &str, session: &Session) -> Result<Variant, Failure> {
        let label = if text.trim().is_empty() { "-O0" } else { text.trim() };
        let mut config = self.build.config(session)?;
        // What is shown and counted should be the code that is run.
        config.codegen.target = config.codegen.target.as_in_executable();
        Ok(Variant { label: label.to_owned(), config, overflow: self.overflow })
    }
}

/// The value of `--input`: the argument itself if it is numbers, and otherwise the file that it
/// names.
pub fn read_input(
    argument: &OsStr,
    programs: &[Origin],
    sources: &mut Sources,
) -> Result<Vec<u8>, Failure> {
    if argument == "-" && programs.iter().any(|program| program.path().is_none()) {
        let message = "the program and its input cannot both be standard input";
        return Err(Failure::usage(message).help("put one of them in a file"));
    }
    let text = argument.to_string_lossy();
    if text.split_whitespace().all(|word| word.parse::<i128>().is_ok()) {
        return Ok(text.as_bytes().to_vec());
    }
    sources.read(&Origin::from(argument.to_owned())).map_err(|error| {
        Failure::from(error).help(format!(
            "`--input` takes a file, or numbers with spaces between them; it got {}",
            quote(&text)
        ))
    })
}
