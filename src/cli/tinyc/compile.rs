//! `tinyc FILE`: which outputs are wanted, and where each goes.

use std::cell::LazyCell;
use std::ffi::{OsStr, OsString};
use std::io::IsTerminal;

use clap::{Args, ValueEnum, ValueHint};

use super::arguments::{BuildFlags, ReportFlags};
use super::failure::Failure;
use super::output::{self, Destination, Output};
use super::session::{Analyzed, Session};
use crate::back::target::Platform;
use crate::base::diagnostic::Color;
use crate::base::os::files::Access;
use crate::base::source::Origin;
use crate::cli::flags::LanguageFlags;
use crate::driver::{Artifact, Build, CheckedProgram, Stage};
use crate::inspect::assembly::Assembly;
use crate::inspect::passes::Trace;
use crate::inspect::{Format, View};

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct CompileArguments {
    /// The output, or with several kinds their stem; `-` is standard output
    #[arg(short, value_name = "PATH", value_hint = ValueHint::FilePath)]
    output: Option<Destination>,

    /// What to make; an executable by default
    #[arg(long, value_name = "KINDS", value_delimiter = ',')]
    emit: Vec<Kind>,

    /// The form of a view; tokens and passes are only text or json, and core is only text
    #[arg(long, value_name = "FORMAT")]
    format: Option<Format>,

    /// Make assembly
    #[arg(short = 'S')]
    assembly: bool,

    /// Make an object file
    #[arg(short = 'c')]
    object: bool,

    /// Make LLVM IR in place of assembly, or with -c bitcode in place of an object
    #[arg(long)]
    emit_llvm: bool,

    /// Put each source line above its instructions in assembly
    #[arg(long)]
    fverbose_asm: bool,

    #[command(flatten)]
    build: BuildFlags,

    #[command(flatten)]
    language: LanguageFlags,

    #[command(flatten)]
    pub report: ReportFlags,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Kind {
    /// An executable: prog
    Exe,
    /// An object, without the runtime: prog.o
    Obj,
    /// Assembly: prog.s
    Asm,
    /// LLVM IR after the passes: prog.ll
    LlvmIr,
    /// LLVM bitcode: prog.bc
    LlvmBc,
    /// The runtime, to link with the object: prog.rt.o
    Runtime,
    /// Structured Tiny's stack-machine code: prog.stack
    Stack,
    /// A view of the tokens; views go to standard output
    Tokens,
    /// A view of the parse tree, in the course's grammar
    ParseTree,
    /// A view of the syntax tree
    Ast,
    /// A view of structured Tiny's attribute graph
    Attributes,
    /// A view of the control-flow graph
    Cfg,
    /// A view of the core tree, as the level leaves it for LLVM
    Core,
    /// A view of the IR as a diff after each pass that changed it
    Passes,
}

/// A rejected program fails, but only once it has the tokens and trees that were asked for.
pub fn compile(
    origin: &Origin,
    arguments: &CompileArguments,
    session: &mut Session,
) -> Result<(), Failure> {
    let config = arguments.build.config(session)?;
    let wanted = arguments.destinations(origin, config.codegen.target.platform)?;
    if wanted.iter().any(|(kind, _)| matches!(kind, Kind::Exe | Kind::Runtime)) {
        config.runtime()?;
    }
    session.watch(arguments.report);
    let file = session.load(origin)?;
    let Analyzed { language, verdict, .. } = session.analyze(file, &arguments.language);
    wanted.iter().try_for_each(|(_, destination)| destination.spare(&session.sources))?;

    let subject = verdict.as_ref().ok().map(|accepted| session.subject(accepted));
    let needs_llvm = |kind| {
        matches!(
            kind,
            Kind::Exe | Kind::Obj | Kind::Asm | Kind::LlvmIr | Kind::LlvmBc | Kind::Passes
        )
    };
    if subject.is_some() && wanted.iter().any(|&(kind, _)| needs_llvm(kind)) {
        session.llvm()?;
    }
    let build = LazyCell::new(|| subject.map(|subject| subject.build(&config, &session.monitor)));
    let format = arguments.format();
    // Each gives `None` if the program's errors leave nothing to write.
    let make = |artifact| build.as_ref().map(|build| build.make(artifact)).transpose();
    let view = |view: View| match view.render(format, &session.sources[file], language, subject) {
        Ok(text) => Ok(text.map(String::into_bytes)),
        Err(reason) => Err(Failure::usage(reason.to_string())),
    };
    let mut outputs = Vec::new();
    for (kind, destination) in wanted {
        let bytes = match kind {
            Kind::Exe => make(Artifact::Executable)?,
            Kind::Obj => make(Artifact::Object)?,
            Kind::Asm if arguments.fverbose_asm => subject
                .map(|subject| Assembly::new(subject, &config, &session.monitor))
                .transpose()?
                .map(|assembly| assembly.commented(&session.sources, file).into_bytes()),
            Kind::Asm => make(Artifact::Assembly)?,
            Kind::LlvmIr => make(Artifact::Ir)?,
            Kind::LlvmBc => make(Artifact::Bitcode)?,
            Kind::Runtime => make(Artifact::Runtime)?,
            Kind::Stack => subject.map(stack_listing).transpose()?,
            Kind::Tokens => view(View::Tokens)?,
            Kind::ParseTree => view(View::ParseTree)?,
            Kind::Ast => view(View::Ast)?,
            Kind::Attributes => view(View::Attributes)?,
            Kind::Cfg => view(View::Cfg)?,
            Kind::Core => build.as_ref().map(|build| core(build, format)).transpose()?,
            Kind::Passes => {
                let is_shown = destination == Destination::StandardOutput;
                let color = if is_shown { session.color } else { Color::Plain };
                let text = build.as_ref().map(|build| passes(build, format, color));
                text.transpose()?.map(String::into_bytes)
            }
        };
        let access = if kind == Kind::Exe { Access::Executable } else { Access::Data };
        outputs.extend(bytes.map(|bytes| Output { destination, bytes, access }));
    }
    session.stop_progress();
    session.monitor.time(Stage::Write, || output::write_all(&outputs))?;
    drop(build);
    verdict.map(drop)
}

fn core(build: &Build, format: Format) -> Result<Vec<u8>, Failure> {
    if format != Format::Text {
        let failure = Failure::usage("the core tree is shown only as text".into());
        return Err(failure.help("use `--format=text`, or draw its control flow with `--emit=cfg`"));
    }
    Ok(build.core_text().into_bytes())
}

fn passes(build: &Build, format: Format, color: Color) -> Result<String, Failure> {
    match format {
        Format::Text => Ok(Trace::new(build)?.text(color)),
        Format::Json => Ok(Trace::new(build)?.json()),
        Format::Dot | Format::Svg => Err(Failure::usage("passes are diffs, not a drawing".into())
            .help("use `--format=text` or `--format=json`")),
    }
}

fn stack_listing(subject: CheckedProgram) -> Result<Vec<u8>, Failure> {
    let listing = subject.program.stack_listing().ok_or_else(|| {
        Failure::usage("only structured Tiny has stack-machine code".into())
            .help("a structured Tiny program has the form `program p: … end p.`")
    })?;
    Ok(listing.to_string().into_bytes())
}

impl CompileArguments {
    /// Without `--format`, a lone view takes the one that its file is named for, as in `-o a.svg`.
    fn format(&self) -> Format {
        let named = match (&self.output, &self.kinds()[..]) {
            (Some(Destination::File(path)), [_]) => path.to_string_lossy(),
            _ => "".into(),
        };
        let fitting = Format::value_variants().iter().find(|it| named.ends_with(it.suffix()));
        self.format.or(fitting.copied()).unwrap_or_default()
    }

    fn kinds(&self) -> Vec<Kind> {
        let from_clang_flags = match (self.assembly, self.object, self.emit_llvm) {
            (true, _, false) => Some(Kind::Asm),
            (false, true, false) => Some(Kind::Obj),
            (false, true, true) => Some(Kind::LlvmBc),
            (_, _, true) => Some(Kind::LlvmIr),
            (false, false, false) => self.emit.is_empty().then_some(Kind::Exe),
        };
        let mut kinds = Vec::new();
        for kind in self.emit.iter().copied().chain(from_clang_flags) {
            if !kinds.contains(&kind) {
                kinds.push(kind);
            }
        }
        kinds
    }

    fn destinations(
        &self,
        origin: &Origin,
        platform: Platform,
    ) -> Result<Vec<(Kind, Destination)>, Failure> {
        let kinds = self.kinds();
        if self.format.is_some() && !kinds.iter().any(Kind::is_view) {
            let failure = Failure::usage("`--format` needs a view to show".into());
            return Err(failure.help("ask for one, as with `--emit=ast`"));
        }
        let named = |stem: &OsStr, kind: Kind| {
            let format = if kind.is_view() { self.format().suffix() } else { "" };
            let name = [stem, kind.suffix(platform).as_ref(), format.as_ref()];
            Destination::File(OsString::from_iter(name).into())
        };
        let destination = |kind: Kind| match (&self.output, origin.path()) {
            (Some(Destination::File(stem)), _) if kinds.len() > 1 => named(stem.as_ref(), kind),
            (Some(chosen), _) => chosen.clone(),
            (None, _) if kind.is_view() => Destination::StandardOutput,
            (None, Some(source)) => named(source.file_stem().unwrap_or_default(), kind),
            // The names that C compilers give.
            (None, None) if kind.suffix(platform).is_empty() => named("a.out".as_ref(), kind),
            (None, None) => named("a".as_ref(), kind),
        };
        if self.output == Some(Destination::StandardOutput) && !kinds.iter().all(Kind::is_text) {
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

impl Kind {
    fn suffix(self, platform: Platform) -> &'static str {
        match self {
            Kind::Exe if platform.is_windows() => ".exe",
            Kind::Exe => "",
            Kind::Obj => ".o",
            Kind::Asm => ".s",
            Kind::LlvmIr => ".ll",
            Kind::LlvmBc => ".bc",
            Kind::Runtime => ".rt.o",
            Kind::Stack => ".stack",
            Kind::Tokens => ".tokens",
            Kind::ParseTree => ".parse-tree",
            Kind::Ast => ".ast",
            Kind::Attributes => ".attributes",
            Kind::Cfg => ".cfg",
            Kind::Core => ".core",
            Kind::Passes => ".passes",
        }
    }

    fn is_view(&self) -> bool {
        matches!(
            self,
            Kind::Tokens
                | Kind::ParseTree
                | Kind::Ast
                | Kind::Attributes
                | Kind::Cfg
                | Kind::Core
                | Kind::Passes
        )
    }

    fn is_text(&self) -> bool {
        !matches!(self, Kind::Exe | Kind::Obj | Kind::LlvmBc | Kind::Runtime)
    }
}
