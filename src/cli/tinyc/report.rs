//! Progress while a build runs, and its timings afterwards.

use std::fmt::Write;
use std::io::IsTerminal;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::base::os::streams::print_error;
use crate::driver::{Monitor, Progress, Stage};

const QUIET_FOR: Duration = Duration::from_secs(1);
const REDRAW_EVERY: Duration = Duration::from_millis(100);
const ERASE_LINE: &str = "\r\x1B[K";

/// One line on a terminal, which a thread of its own redraws once a build has taken a while.
#[derive(Default)]
pub struct ProgressLine(Arc<Mutex<Line>>);

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Line {
    #[default]
    Blank,
    Drawn,
    Stopped,
}

impl ProgressLine {
    pub fn start(monitor: &Arc<Monitor>) -> ProgressLine {
        let this = ProgressLine::default();
        if !std::io::stderr().is_terminal() {
            return this;
        }
        let (line, monitor, start) =
            (ProgressLine(this.0.clone()), monitor.clone(), Instant::now());
        // The build does not depend on this thread, so it is no matter if there cannot be one.
        let _ = thread::Builder::new().spawn(move || {
            thread::sleep(QUIET_FOR);
            while line.redraw(|| describe(&monitor.progress(), start.elapsed())) {
                thread::sleep(REDRAW_EVERY);
            }
        });
        this
    }

    /// Runs `write` with the line out of its way.
    pub fn hiding(&self, write: impl FnOnce()) {
        let mut line = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if *line == Line::Drawn {
            print_error(ERASE_LINE);
            *line = Line::Blank;
        }
        write();
    }

    pub fn stop(&self) {
        let mut line = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if std::mem::replace(&mut *line, Line::Stopped) == Line::Drawn {
            print_error(ERASE_LINE);
        }
    }

    /// Gives false once the line has been stopped.
    fn redraw(&self, text: impl FnOnce() -> Option<String>) -> bool {
        let Ok(mut line) = self.0.try_lock() else { return true };
        if *line != Line::Stopped
            && let Some(text) = text()
        {
            print_error(&format!("{ERASE_LINE}{text}"));
            *line = Line::Drawn;
        }
        *line != Line::Stopped
    }
}

/// There is nothing to say while the source is read: someone may be typing it.
fn describe(progress: &Progress, elapsed: Duration) -> Option<String> {
    const BAR: usize = 24;
    let stage = progress.stage.filter(|&stage| stage != Stage::Read)?;
    let (done, all, seconds) = (progress.finished_pieces, progress.pieces, elapsed.as_secs());
    Some(if all > 1 && done < all {
        format!(
            "compiling [{:BAR$}] {done}/{all} pieces, {seconds} s",
            "=".repeat(BAR * done / all)
        )
    } else if stage == Stage::Run {
        format!("running, {seconds} s")
    } else {
        format!("compiling: {}, {seconds} s", stage.name())
    })
}

pub fn timings(progress: &Progress, total: Duration) -> String {
    let mut table = String::new();
    let stages = progress.times.iter().map(|(stage, &time)| (stage.name(), time));
    for (name, time) in stages.chain([("total", total)]) {
        let _ = writeln!(table, "{name:<16}{:>10.2} ms", time.as_secs_f64() * 1000.0);
    }
    if let Progress { is_large: true, pieces, pieces_that_run_once, threads, .. } = progress {
        let _ = writeln!(
            table,
            "large program, split into parts; pieces: {pieces}, of which run once and get cheaper \
             passes: {pieces_that_run_once}\nthreads: {threads}; a stage's time is summed over them"
        );
    }
    table
}
