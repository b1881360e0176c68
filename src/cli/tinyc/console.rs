//! All that `tinyc` writes to standard error: messages, progress and timings.

use std::cell::Cell;
use std::sync::Arc;
use std::time::{Duration, Instant};

use clap::Args;

use super::progress::ProgressLine;
use crate::base::diagnostic::{Color, Diagnostic, Format, Renderer, Severity};
use crate::base::failure::Failure;
use crate::base::monitor::{Monitor, Progress, Split};
use crate::base::os::streams::print_error;
use crate::base::source::Sources;
use crate::cli::flags::MessageFlags;
use crate::driver::Reporter;

#[derive(Args, Clone, Copy, Debug, Default)]
#[command(next_help_heading = "Messages")]
pub struct ReportFlags {
    /// Show the time that each stage took
    #[arg(long)]
    pub timings: bool,

    /// Show the commands that were run
    #[arg(short, long)]
    pub verbose: bool,

    /// Show no warnings
    #[arg(short = 'w')]
    no_warnings: bool,

    /// Every warning is on already, so this is taken only for the sake of Makefiles
    #[arg(long = "Wall", hide = true)]
    _all_warnings: bool,
}

pub struct Console {
    pub monitor: Arc<Monitor>,
    /// Standard output may be a terminal when standard error is not, so it has its own colour.
    pub output_color: Color,
    renderer: Renderer,
    shows_warnings: bool,
    progress: ProgressLine,
    /// Taken when the report is shown, so that it is shown only once.
    report: Cell<Option<ReportFlags>>,
    start: Instant,
}

impl Console {
    pub fn new(messages: &MessageFlags, report: Option<ReportFlags>) -> Console {
        let monitor = Arc::default();
        let renderer = messages.renderer();
        let progress = match report.is_some() && renderer.format != Format::Json {
            true => ProgressLine::start(&monitor),
            false => ProgressLine::default(),
        };
        Console {
            monitor,
            output_color: messages.color_for(&std::io::stdout()),
            renderer,
            shows_warnings: !report.is_some_and(|flags| flags.no_warnings),
            progress,
            report: Cell::new(report),
            start: Instant::now(),
        }
    }

    pub fn show_failure(&self, failure: &Failure) {
        if let Failure::Error(message) | Failure::Usage(message) = failure {
            self.show(&Sources::default(), message);
        }
    }

    /// Clears the terminal of progress, to make way for output or for another program.
    pub fn stop_progress(&self) {
        self.progress.stop();
    }

    /// Shows what `-v` and `--timings` asked for.
    pub fn report(&self) {
        self.stop_progress();
        let Some(flags) = self.report.take() else { return };
        let progress = self.monitor.progress();
        if flags.verbose {
            progress.commands.iter().for_each(|command| self.remark(command));
        }
        if flags.timings {
            self.remark(&timings(&progress, self.start.elapsed()));
        }
    }

    /// Shows a text as it is, unless messages are to be JSON.
    pub fn remark(&self, text: &str) {
        match self.renderer.format {
            Format::Json => self.show(&Sources::default(), &Diagnostic::remark(text)),
            Format::Human | Format::Short => print_error(&format!("{text}\n")),
        }
    }
}

impl Reporter for Console {
    fn show(&self, sources: &Sources, diagnostic: &Diagnostic) {
        if self.shows_warnings || diagnostic.severity != Severity::Warning {
            self.progress.hiding(|| print_error(&self.renderer.render(sources, diagnostic)));
        }
    }
}

fn timings(progress: &Progress, total: Duration) -> String {
    let stages = progress.times.iter().map(|(stage, &time)| (stage.name(), time));
    let line =
        |(name, time): (_, Duration)| format!("{name:<16}{:>10.2} ms", time.as_secs_f64() * 1000.0);
    let mut lines: Vec<_> = stages.chain([("total", total)]).map(line).collect();
    if let Some(Split { partitions, quick, threads }) = progress.split {
        lines.push(format!(
            "large program; partitions: {partitions}, of which get the quick pipeline: {quick}\
             \nthreads: {threads}; a stage's time is summed over them"
        ));
    }
    lines.extend(progress.notes.iter().cloned());
    lines.join("\n")
}
