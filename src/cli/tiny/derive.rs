//! `tiny --derive`: the derivation of a run, in place of its output.

use clap::error::ErrorKind;
use clap::{Args, CommandFactory};

use super::Arguments;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Origin;
use crate::base::status::Status;
use crate::front::{Reviewer, listing};
use crate::semantics::derivation::{DEFAULT_LIMIT, Format};
use crate::semantics::host::{Halt, Host};

/// A derivation is held in memory, so even that of an endless run must have an end.
const MAX_LIMIT: i64 = 1_000_000;

#[derive(Args)]
#[command(next_help_heading = "Derivations")]
pub struct Flags {
    /// Write the big-step derivation of the run, in place of its output
    #[arg(long = "derive", value_name = "FORMAT", default_missing_value = "text")]
    #[arg(num_args = 0..=1, require_equals = true)]
    pub format: Option<Format>,

    /// Cut the run after this many definitions, statements and expressions
    #[arg(long, value_name = "STEPS", requires = "format", default_value_t = DEFAULT_LIMIT as u32)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=MAX_LIMIT))]
    derive_limit: u32,
}

pub fn run(arguments: &Arguments, format: Format) -> Status {
    let origin = match &arguments.files[..] {
        [] => &Origin::StandardInput,
        [origin] => origin,
        _ => {
            let message = "--derive takes one file; an Impcore file can `use` the others";
            Arguments::command().error(ErrorKind::TooManyValues, message).exit()
        }
    };
    let renderer = arguments.messages.renderer();
    let mut host = Host::muted(renderer);
    let file = match host.sources.load(origin) {
        Ok(file) => file,
        Err(error) => {
            host.show(&error.into());
            return Status::Failure;
        }
    };
    if listing::is_listing(&host.sources[file]) {
        let error = Diagnostic::error("a stack-machine listing has no derivation");
        host.show(&error.help("give --derive the program that the listing was made from"));
        return Status::Usage;
    }
    let choice = match arguments.language_of(origin, &host.sources[file]) {
        Ok(choice) => choice,
        Err(refusal) => {
            host.show(&refusal);
            return Status::Failure;
        }
    };
    if !choice.language.has_derivations() {
        let error = Diagnostic::error(format!("{} has no derivations", choice.language.title()));
        host.show(&error.note("they are shown for calculator TINY, structured Tiny and Impcore"));
        return Status::Usage;
    }
    let (options, limit) = (arguments.language.options(), arguments.derive.derive_limit as usize);
    host.review = Some(Reviewer::new(choice, &options).boxed());
    let Some(derivation) = choice.language.frontend().derive(file, &options, limit, &mut host)
    else {
        return Status::Failure;
    };

    let mut output = Host::with_standard_streams(false, renderer);
    output.record(host.finish(Ok(())));
    let written = output.console.write(derivation.render(format, &host.sources).as_bytes());
    if let (Ok(()), Some(notice)) = (written, derivation.cut_notice()) {
        output.show(&Diagnostic::remark(format!("{notice}; --derive-limit sets how many")));
    }
    output.finish(written.map_err(Halt::from))
}
