//! `tinyc explore`.

use std::ffi::OsString;

use clap::{Args, ValueHint};

use super::arguments::ReportFlags;
use super::failure::Failure;
use super::input;
use super::output::{self, Destination, Output};
use super::session::{Accepted, Analyzed, Session};
use super::variant::Variant;
use crate::base::os::files::Access;
use crate::base::source::Origin;
use crate::cli::flags::LanguageFlags;
use crate::driver::CheckedProgram;
use crate::inspect::explorer::{Listings, MAX_ROWS, Page, Stages};
use crate::semantics::derivation::DEFAULT_LIMIT;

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

    /// The input of the run that is derived: numbers, as in '3 4', or a file of them
    #[arg(long, value_name = "INPUT", allow_hyphen_values = true)]
    input: Option<OsString>,

    /// Cut that run after this many definitions, statements and expressions
    #[arg(long, value_name = "STEPS", default_value_t = DEFAULT_LIMIT as u32)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=MAX_ROWS as i64))]
    derive_limit: u32,

    #[command(flatten)]
    language: LanguageFlags,

    #[command(flatten)]
    report: ReportFlags,
}

/// A rejected program fails, but only once it has a page of its messages and trees.
pub fn explore(arguments: &ExploreArguments, session: &mut Session) -> Result<(), Failure> {
    let variants = Variant::parse_all(&arguments.with, &DEFAULT_BUILDS, session)?;
    let input = arguments.input.as_deref().map(|text| input::read(text, &arguments.file));
    let input = input.transpose()?.unwrap_or_default();
    session.watch(arguments.report);
    let file = session.load(&arguments.file)?;
    let Analyzed { language, verdict, diagnostics } = session.analyze(file, &arguments.language);
    let destination = arguments.destination();
    destination.spare(&session.sources)?;

    let derivation = verdict.as_ref().ok().and_then(|Accepted { options, .. }| {
        let limit = arguments.derive_limit as usize;
        language.derive(&mut session.sources, file, options, &input, limit)
    });
    let mut page =
        Page { sources: &session.sources, file, language, diagnostics: &diagnostics, stages: None };
    if let Ok(accepted) = &verdict {
        let subject = session.subject(accepted);
        session.llvm()?;
        let build = |variant: Variant| {
            let subject = CheckedProgram { options: &variant.options(subject.options), ..subject };
            Listings::new(variant.label, subject, &variant.config, &session.monitor)
        };
        let builds = variants.into_iter().map(build).collect::<Result<_, _>>()?;
        page.stages =
            Some(Stages { subject, derivation, builds, paired: arguments.with.len() > 1 });
    }
    let bytes = page.html().into_bytes();
    session.stop_progress();
    output::write_all(&[Output { destination, bytes, access: Access::Data }])?;
    verdict.map(drop)
}

impl ExploreArguments {
    fn destination(&self) -> Destination {
        self.output.clone().unwrap_or_else(|| {
            let stem = self.file.path().and_then(|path| path.file_stem()).unwrap_or("a".as_ref());
            Destination::File(OsString::from_iter([stem, ".html".as_ref()]).into())
        })
    }
}
