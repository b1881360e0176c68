//! `tinyc explore`: a web page with every stage of a program.

use std::ffi::OsString;

use clap::{Args, ValueHint};

use super::console::{Console, ReportFlags};
use super::output::{self, Destination, Output};
use super::variant;
use crate::base::failure::Failure;
use crate::base::os::files::Access;
use crate::base::source::Origin;
use crate::cli::flags::LanguageFlags;
use crate::driver::Session;
use crate::driver::explore::{self, Exploration};
use crate::semantics::derivation::DEFAULT_LIMIT;
use crate::tools::inspect::explorer::MAX_ROWS;

const DEFAULT_BUILDS: [&str; 2] = ["-O2", "-O0"];

#[derive(Args)]
pub struct ExploreArguments {
    /// The program; `-` is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: Origin,

    /// The page, prog.html by default; `-` is standard output
    #[arg(short, value_name = "PATH", value_hint = ValueHint::FilePath)]
    output: Option<Destination>,

    /// A build to show, as in --with='-O2 -m32'; -O2 and -O0 by default
    #[arg(long, value_name = "FLAGS", allow_hyphen_values = true)]
    with: Vec<String>,

    /// What the program reads, for its output and its derivation: numbers, as in '3 4', or a file of them
    #[arg(long, value_name = "INPUT", allow_hyphen_values = true)]
    input: Option<OsString>,

    /// Cut that run after this many definitions, statements and expressions
    #[arg(long, value_name = "STEPS", default_value_t = DEFAULT_LIMIT as u32)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=MAX_ROWS as i64))]
    derive_limit: u32,

    #[command(flatten)]
    language: LanguageFlags,

    #[command(flatten)]
    pub report: ReportFlags,
}

/// A rejected program fails, but only once it has a page of its messages and trees.
pub fn explore(
    arguments: &ExploreArguments,
    session: &mut Session,
    console: &Console,
) -> Result<(), Failure> {
    let source = arguments.language.input(&arguments.file);
    if source.ir_form().is_some() {
        return Err(Failure::usage("the explorer shows the stages of a source file, not LLVM IR")
            .help(
                "`--emit` shows the `passes`, `remarks`, `machine-passes` and `disassembly` of IR",
            ));
    }
    let input = arguments
        .input
        .as_deref()
        .map(|text| variant::read_input(text, &arguments.file, &mut session.sources));
    let exploration = Exploration {
        variants: variant::parse_all(&arguments.with, &DEFAULT_BUILDS, session)?,
        paired: arguments.with.len() > 1,
        input: input.transpose()?.unwrap_or_default(),
        derive_limit: arguments.derive_limit as usize,
    };
    let analysis = session.analyze(&source)?;
    let bytes = explore::page(&analysis, &exploration, session)?.into_bytes();
    console.stop_progress();
    let page = Output { destination: arguments.destination(), bytes, access: Access::Data };
    output::write_all(&[page], &session.sources)?;
    if analysis.is_accepted() { Ok(()) } else { Err(Failure::Rejected) }
}

impl ExploreArguments {
    fn destination(&self) -> Destination {
        self.output.clone().unwrap_or_else(|| {
            let stem = self.file.path().and_then(|path| path.file_stem()).unwrap_or("a".as_ref());
            Destination::File(OsString::from_iter([stem, ".html".as_ref()]).into())
        })
    }
}
