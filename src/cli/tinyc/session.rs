//! What every subcommand shares: the sources, and the showing of messages.

use std::sync::{Arc, OnceLock};
use std::time::Instant;

use super::arguments::ReportFlags;
use super::failure::Failure;
use super::report::{self, ProgressLine};
use crate::back::llvm::{JumpTable, Library, LoadError};
use crate::base::diagnostic::{Color, Diagnostic, Diagnostics, Format, Renderer};
use crate::base::os::process;
use crate::base::os::streams::print_error;
use crate::base::source::{FileId, Origin, Sources};
use crate::base::status::Status;
use crate::cli::bug_report;
use crate::cli::flags::{LanguageFlags, MessageFlags};
use crate::driver::{self, Build, BuildConfig, CheckedProgram, Monitor, Stage};
use crate::front::listing;
use crate::front::{Checked, Language};
use crate::semantics::options::LanguageOptions;

pub struct Session {
    pub sources: Sources,
    pub monitor: Arc<Monitor>,
    /// That of standard output.
    pub color: Color,
    renderer: Renderer,
    report: ReportFlags,
    progress: ProgressLine,
    start: Instant,
    jumps: JumpTable,
    llvm: OnceLock<Library>,
}

/// A file without errors.
pub struct Accepted {
    pub file: FileId,
    pub language: Language,
    pub options: LanguageOptions,
    pub checked: Box<dyn Checked>,
}

/// What the front end made of a file, with or without errors.
pub struct Analyzed {
    pub language: Language,
    pub verdict: Result<Accepted, Failure>,
    /// The messages that were shown.
    pub diagnostics: Vec<Diagnostic>,
}

impl Session {
    pub fn new(flags: &MessageFlags, jumps: JumpTable) -> Session {
        let (sources, monitor, report, progress) = Default::default();
        Session {
            sources,
            monitor,
            color: flags.color_for(&std::io::stdout()),
            renderer: flags.renderer(),
            report,
            progress,
            start: Instant::now(),
            jumps,
            llvm: OnceLock::new(),
        }
    }

    /// Loads LLVM, unless that has been done.
    pub fn llvm(&self) -> Result<&Library, LoadError> {
        if let Some(library) = self.llvm.get() {
            return Ok(library);
        }
        let on_fatal_error = |reason: &str| {
            print_error(&bug_report(&format!("LLVM gave up: {reason}")));
            process::exit_at_once(Status::Failure.code().into())
        };
        let library =
            self.monitor.time(Stage::LoadLlvm, || Library::load(self.jumps, on_fatal_error))?;
        library.warning().iter().for_each(|warning| self.show(warning));
        Ok(self.llvm.get_or_init(|| library))
    }

    /// Shows progress from here on, and at the end what `report` asks for.
    pub fn watch(&mut self, report: ReportFlags) {
        self.report = report;
        if self.renderer.format != Format::Json {
            self.progress = ProgressLine::start(&self.monitor);
        }
    }

    pub fn load(&mut self, origin: &Origin) -> Result<FileId, Failure> {
        let loaded = self.monitor.time(Stage::Read, || self.sources.load(origin));
        let file = loaded.map_err(|error| Failure::new(error.to_string()))?;
        if listing::is_listing(&self.sources[file]) {
            let name = self.sources[file].name();
            return Err(Failure::new(format!(
                "`{name}` is a stack-machine listing, not a source file; `tiny` runs it"
            )));
        }
        Ok(file)
    }

    /// Reads and checks a file, and shows its errors and warnings.
    pub fn check(&mut self, origin: &Origin, flags: &LanguageFlags) -> Result<Accepted, Failure> {
        let file = self.load(origin)?;
        self.analyze(file, flags).verdict
    }

    /// Like `check`, for those who have a use for a rejected file.
    pub fn analyze(&mut self, file: FileId, flags: &LanguageFlags) -> Analyzed {
        let options = flags.options();
        let mut diagnostics = Diagnostics::default();
        let analyze =
            || driver::analyze(&mut self.sources, file, flags.lang, &options, &mut diagnostics);
        let driver::Analysis { language, checked } = self.monitor.time(Stage::Analyze, analyze);
        let diagnostics = diagnostics.into_sorted();
        flags.objection(language).iter().chain(&diagnostics).for_each(|it| self.show(it));
        let accepted = checked.map(|checked| Accepted { file, language, options, checked });
        let verdict = accepted.ok_or_else(Failure::rejection);
        Analyzed { language, verdict, diagnostics }
    }

    pub fn build<'a>(&'a self, accepted: &'a Accepted, config: &'a BuildConfig) -> Build<'a> {
        self.subject(accepted).build(config, &self.monitor)
    }

    pub fn subject<'a>(&'a self, accepted: &'a Accepted) -> CheckedProgram<'a> {
        let &Accepted { file, language, ref options, ref checked } = accepted;
        CheckedProgram { sources: &self.sources, file, language, program: &**checked, options }
    }

    pub fn show(&self, diagnostic: &Diagnostic) {
        self.progress.hiding(|| print_error(&self.renderer.render(&self.sources, diagnostic)));
    }

    /// Shows a failure now, so that the work can go on.
    pub fn show_failure(&self, mut failure: Failure) -> Failure {
        if let Some(message) = failure.message.take() {
            self.show(&message);
        }
        failure
    }

    /// Clears the terminal of progress, for output or for another program.
    pub fn stop_progress(&self) {
        self.progress.stop();
    }

    /// Shows what `-v` and `--timings` asked for.
    pub fn report(&mut self) {
        self.stop_progress();
        let (flags, progress) = (std::mem::take(&mut self.report), self.monitor.progress());
        let commands =
            flags.verbose.then(|| progress.commands.iter().map(|line| format!("{line}\n")));
        let timings = flags.timings.then(|| report::timings(&progress, self.start.elapsed()));
        for text in commands.into_iter().flatten().chain(timings) {
            match self.renderer.format {
                Format::Json => self.show(&Diagnostic::remark(text.trim_end())),
                Format::Human | Format::Short => print_error(&text),
            }
        }
    }

    pub fn finish(mut self, outcome: Result<(), Failure>) -> Status {
        self.report();
        outcome.map_or_else(|failure| self.show_failure(failure).status, |()| Status::Success)
    }
}
