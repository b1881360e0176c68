//! `tiny`, the reference interpreter. Nothing that it reaches may use LLVM.

mod derive;
mod repl;

use std::io::IsTerminal;

use clap::Parser;

use super::flags::{LanguageFlags, MessageFlags};
use super::usage;
use crate::base::diagnostic::Diagnostic;
use crate::base::os::native_stack;
use crate::base::source::{FileId, Origin, SourceFile};
use crate::base::status::Status;
use crate::front::listing;
use crate::front::{Interpreter, Language};
use crate::semantics::host::{Halt, Host};

const EXAMPLES: &str = "\
Examples:
  tiny prog.tiny              run a program
  tiny prog.stack             run a listing on the stack machine
  tiny lib.imp tests.imp      run Impcore files in one environment
  tiny -q < homework.imp      run Impcore as the textbook's interpreter does
  tiny --derive prog.tiny     show the big-step derivation of the run
  tiny --lang impcore         type definitions at a prompt";

/// The stack that one call of an interpreted function is given, on average.
const STACK_PER_CALL: usize = 32 << 10;

/// Runs calculator TINY, structured Tiny and Impcore programs without compiling them
#[derive(Parser)]
#[command(name = "tiny", version, after_help = EXAMPLES, args_override_self = true)]
pub struct Arguments {
    /// The programs; with none, a prompt on a terminal, or else standard input
    #[arg(value_name = "FILE", value_parser = clap::value_parser!(Origin))]
    files: Vec<Origin>,

    #[command(flatten)]
    derive: derive::Flags,

    #[command(flatten)]
    language: LanguageFlags,

    #[command(flatten)]
    messages: MessageFlags,
}

pub fn main() -> Status {
    let words: Vec<_> = std::env::args_os().collect();
    let arguments = Arguments::try_parse_from(&words).unwrap_or_else(|error| {
        let Some(typed) = usage::culprit::<Arguments>(&error, &words) else { error.exit() };
        let typed = typed.to_string_lossy();
        usage::reword(error, &typed, advice(&typed)).exit()
    });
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
            let prompts = repl::Prompts::new(arguments.language.quiet);
            return repl::run(&mut *language.frontend().interpreter(&options), prompts, &mut host);
        }
        let outcome = run_files(&arguments, &mut host);
        host.finish(outcome)
    })
}

fn advice(unknown: &str) -> Option<String> {
    unknown.starts_with("-O").then(|| format!("'tiny' does not compile; try 'tinyc run {unknown}'"))
}

/// Runs the files in turn. Neighbours in one language share an interpreter, and so its definitions.
fn run_files(arguments: &Arguments, host: &mut Host) -> Result<(), Halt> {
    let standard_input = [Origin::StandardInput];
    let origins = if arguments.files.is_empty() { &standard_input } else { &arguments.files[..] };
    let mut current: Option<(Language, Box<dyn Interpreter>)> = None;
    for origin in origins {
        let Some(file) = load(origin, host) else { return Ok(()) };
        if listing::is_listing(&host.sources[file]) {
            listing::run(file, &arguments.language.options(), host)?;
            continue;
        }
        let language = arguments.language_of(origin, &host.sources[file]);
        language
            .ignored_option(&arguments.language.options())
            .iter()
            .for_each(|warning| host.show(warning));
        current.take_if(|(previous, _)| *previous != language);
        let start = || (language, language.frontend().interpreter(&arguments.language.options()));
        let (_, interpreter) = current.get_or_insert_with(start);
        interpreter.run(file, host)?;
        interpreter.end_of_file(host)?;
    }
    Ok(())
}

fn load(origin: &Origin, host: &mut Host) -> Option<FileId> {
    let loaded = host.sources.load(origin);
    loaded.map_err(|error| host.report(Diagnostic::error(error.to_string()).into())).ok()
}

impl Arguments {
    fn language_of(&self, origin: &Origin, file: &SourceFile) -> Language {
        let chosen = match origin {
            Origin::StandardInput => self.language_of_standard_input(),
            Origin::File(_) => self.language.lang,
        };
        chosen.unwrap_or_else(|| Language::detect(file))
    }

    /// `-q` is how the textbook's Impcore interpreter is run on standard input.
    fn language_of_standard_input(&self) -> Option<Language> {
        self.language.lang.or((self.language.quiet > 0).then_some(Language::Impcore))
    }
}
