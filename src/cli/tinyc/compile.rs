//! `tinyc FILE`: which outputs are wanted, and where each goes.

use std::ffi::OsStr;
use std::io::IsTerminal;
use std::path::Path;

use clap::{Args, ValueHint};
use indexmap::IndexSet;

use super::build_flags::{BuildFlags, RemarkFlags};
use super::console::{Console, ReportFlags};
use super::output::{self, Destination, Output};
use crate::back::target::Platform;
use crate::base::diagnostic::Color;
use crate::base::failure::Failure;
use crate::base::monitor::Stage;
use crate::base::os::files::Access;
use crate::base::source::Origin;
use crate::cli::flags::LanguageFlags;
use crate::driver::{self, Kind, Looks, Outputs, Request, Session};
use crate::tools::inspect::Format;

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct CompileArguments {
    /// The output, or with several kinds their stem; `-` is standard output
    #[arg(short, value_name = "PATH", value_hint = ValueHint::FilePath)]
    output: Option<Destination>,

    /// What to make; an executable by default
    #[arg(long, value_name = "KINDS", value_delimiter = ',')]
    emit: Vec<Kind>,

    /// The form of a view; only trees and graphs can be dot or svg, and core is only text
    #[arg(long, value_name = "FORMAT")]
    format: Option<Format>,

    /// Show only this function in views, assembly and IR; `main` is the code outside all functions
    #[arg(long, value_name = "NAME")]
    function: Option<String>,

    /// Make assembly
    #[arg(short = 'S')]
    assembly: bool,

    /// Make an object file
    #[arg(short = 'c')]
    object: bool,

    /// Make LLVM IR in place of assembly, or with -c bitcode in place of an object
    #[arg(long)]
    emit_llvm: bool,

    /// Comment assembly with its source lines, loops, spills and cold blocks
    #[arg(long)]
    fverbose_asm: bool,

    #[command(flatten)]
    build: BuildFlags,

    #[command(flatten)]
    remarks: RemarkFlags,

    #[command(flatten)]
    language: LanguageFlags,

    #[command(flatten)]
    pub report: ReportFlags,
}

pub fn compile(
    origin: &Origin,
    arguments: &CompileArguments,
    session: &mut Session,
    console: &Console,
) -> Result<(), Failure> {
    let config = arguments.build.config(session)?;
    config.linker.iter().for_each(|linker| session.sources.note_read(linker));
    let wanted = arguments.destinations(origin, config.codegen.target.platform)?;
    let is_filed = |(kind, to): &(Kind, _)| kind.is_view() && *to != Destination::StandardOutput;
    let looks = Looks {
        format: arguments.format(),
        color: if wanted.iter().any(is_filed) { Color::Plain } else { console.output_color },
        verbose_asm: arguments.fverbose_asm,
        function: arguments.function.as_deref(),
    };
    let remarks = arguments.remarks.filters(session)?;
    let input = arguments.language.input(origin);
    let request = Request { input, config, looks, remarks, is_run_here: false };

    let mut outputs = Outputs::wanting(arguments.kinds());
    let verdict = driver::compile(&request, session, &mut outputs);
    // A rejected program fails, but only once its tokens and trees have been written.
    if let Err(Failure::Error(_) | Failure::Usage(_)) = verdict {
        return verdict;
    }
    for (_, destination) in wanted.iter().filter(|it| is_filed(it)) {
        destination.warn_if_misnamed(looks.format, session);
    }
    let made = wanted.into_iter().filter_map(|(kind, destination)| {
        let access = if kind == Kind::Exe { Access::Executable } else { Access::Data };
        Some(Output { destination, bytes: outputs.take(kind)?, access })
    });
    let made: Vec<_> = made.collect();
    if arguments.output.is_none()
        && let Some(executable) = made.iter().find(|output| output.access == Access::Executable)
    {
        executable.destination.refuse_unless_executable()?;
    }
    console.stop_progress();
    session.monitor.time(Stage::Write, || output::write_all(&made, &session.sources))?;
    verdict
}

impl CompileArguments {
    /// Without `--format`, a lone view takes the one that its file is named for, as in `-o a.svg`.
    fn format(&self) -> Format {
        let lone = self.output.as_ref().filter(|_| self.kinds().len() == 1);
        self.format.or(lone.and_then(Destination::format)).unwrap_or_default()
    }

    fn kinds(&self) -> Vec<Kind> {
        let from_clang_flags = match (self.assembly, self.object, self.emit_llvm) {
            (true, _, false) => Some(Kind::Asm),
            (false, true, false) => Some(Kind::Obj),
            (false, true, true) => Some(Kind::LlvmBc),
            (_, _, true) => Some(Kind::LlvmIr),
            (false, false, false) => self.emit.is_empty().then_some(Kind::Exe),
        };
        IndexSet::<_>::from_iter(self.emit.iter().copied().chain(from_clang_flags))
            .into_iter()
            .collect()
    }

    fn destinations(
        &self,
        origin: &Origin,
        platform: Platform,
    ) -> Result<Vec<(Kind, Destination)>, Failure> {
        let kinds = self.kinds();
        if self.format.is_some() && !kinds.iter().any(|kind| kind.is_view()) {
            let failure = Failure::usage("`--format` needs a view to show");
            return Err(failure.help("ask for one, as with `--emit=ast`"));
        }
        if self.function.is_some() && !kinds.iter().all(|kind| kind.is_text()) {
            let failure = Failure::usage("`--function` limits only what is text");
            return Err(failure.help("ask for that, as with `-S` or `--emit=passes`"));
        }
        let named = |stem: &OsStr, kind: Kind| {
            let format = if kind.is_view() { self.format().suffix() } else { "" };
            Destination::named(stem, &(kind.suffix(platform) + format))
        };
        let destination = |kind: Kind| match (&self.output, origin.path()) {
            (Some(Destination::File(stem)), _) if kinds.len() > 1 => named(stem.as_ref(), kind),
            (Some(chosen), _) => chosen.clone(),
            // One function is no whole file of assembly or IR, so it takes the place of none.
            (None, _) if kind.is_view() || self.function.is_some() => Destination::StandardOutput,
            // The executable of a source with no extension would otherwise take the source's name.
            (None, source)
                if source.and_then(Path::extension).is_none()
                    && kind.suffix(platform).is_empty() =>
            {
                named("a.out".as_ref(), kind)
            }
            (None, _) => named(origin.stem(), kind),
        };
        if self.output == Some(Destination::StandardOutput)
            && !kinds.iter().all(|kind| kind.is_text())
        {
            let reason = match kinds.len() {
                2.. => Some("share standard output with other output"),
                _ => std::io::stdout().is_terminal().then_some("be shown on a terminal"),
            };
            if let Some(reason) = reason {
                let failure = Failure::usage(format!("binary output cannot {reason}"));
                return Err(failure.help("name a file with `-o`, or ask for text, as with `-S`"));
            }
        }
        Ok(kinds.iter().map(|&kind| (kind, destination(kind))).collect())
    }
}
