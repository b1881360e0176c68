//! `tiny`, the reference interpreter. Nothing that it reaches may use LLVM.

mod derive;
mod files;
mod prompt;

use std::ffi::OsString;
use std::io::IsTerminal;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};

use super::flags::{LanguageFlags, MessageFlags};
use super::usage;
use crate::base::diagnostic::Diagnostic;
use crate::base::os::native_stack;
use crate::base::source::{Origin, SourceFile};
use crate::base::status::Status;
use crate::front::{Choice, Foreign, Language, listing};
use crate::semantics::host::Host;
use prompt::Prompts;

const EXAMPLES: &str = "\
Examples:
  tiny prog.tiny              run a program
  tiny prog.stack             run a listing on the stack machine
  tiny --trace prog.stack     also show each step, with the stack
  tiny lib.imp tests.imp      run Impcore files in one environment
  tiny -q < homework.imp      run Impcore as the textbook's interpreter does
  tiny --derive prog.tiny     show the big-step derivation of the run
  tiny --lang impcore         type definitions at a prompt";

/// The stack that one call of an interpreted function is given, on average.
const STACK_PER_CALL: usize = 32 << 10;

/// Runs programs in the three Tiny languages and in Impcore without compiling them
#[derive(Parser)]
#[command(name = "tiny", version, after_help = EXAMPLES, args_override_self = true)]
pub struct Arguments {
    /// The programs; with none, a prompt on a terminal, or else standard input
    #[arg(value_name = "FILE", value_parser = clap::value_parser!(Origin))]
    files: Vec<Origin>,

    /// Show each step of a stack-machine listing on standard error, with the stack that it leaves
    #[arg(long, requires = "files", conflicts_with = "format")]
    trace: bool,

    #[command(flatten)]
    derive: derive::Flags,

    #[command(flatten)]
    language: LanguageFlags,

    #[command(flatten)]
    messages: MessageFlags,
}

/// `words` starts with the command's own name.
pub fn main(words: Vec<OsString>) -> Status {
    let arguments = Arguments::try_parse_from(&words).unwrap_or_else(|error| {
        let Some(typed) = usage::culprit::<Arguments>(&error, &words) else { error.exit() };
        let typed = typed.to_string_lossy();
        usage::reword(error, &typed, advice(&typed)).exit()
    });
    let is_listing = |file: &Origin| file.path().is_some_and(listing::is_named_like_listing);
    if arguments.trace && !arguments.files.iter().all(is_listing) {
        let message = "--trace takes a '.stack' listing; 'tinyc --emit=stack FILE' makes one";
        Arguments::command().error(ErrorKind::ArgumentConflict, message).exit()
    }
    let options = arguments.language.options();
    let for_calls = STACK_PER_CALL.saturating_mul(options.max_depth as usize);
    let room = native_stack::FOR_TREES.saturating_add(for_calls);
    native_stack::with_room(room, || {
        if let Some(format) = arguments.derive.format {
            return derive::run(&arguments, format);
        }
        let mut host = Host::with_standard_streams(options.prompts, arguments.messages.renderer());
        if arguments.files.is_empty() && std::io::stdin().is_terminal() {
            let language = arguments.language_of_standard_input().unwrap_or(Language::Calc);
            let prompts =
                if arguments.language.quiet > 0 { Prompts::Hidden } else { Prompts::Shown };
            return prompt::run(language, &options, prompts, &mut host);
        }
        let outcome = files::run(&arguments, &mut host);
        host.finish(outcome)
    })
}

fn advice(unknown: &str) -> Option<String> {
    unknown.starts_with("-O").then(|| format!("'tiny' does not compile; try 'tinyc run {unknown}'"))
}

impl Arguments {
    /// The language of a file, or an error that says what it is if it is no program.
    fn language_of(&self, origin: &Origin, file: &SourceFile) -> Result<Choice, Box<Diagnostic>> {
        let chosen = match origin {
            Origin::StandardInput => self.language_of_standard_input(),
            Origin::File(_) => self.language.lang,
        };
        match Foreign::of(file, chosen) {
            Some(foreign) => Err(foreign.refusal(file).into()),
            None => Ok(Choice::new(chosen, file)),
        }
    }

    /// `-q` is how the textbook's Impcore interpreter is run on standard input.
    fn language_of_standard_input(&self) -> Option<Language> {
        self.language.lang.or((self.language.quiet > 0).then_some(Language::Impcore))
    }
}
