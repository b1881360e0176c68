//! The line that shows progress while a long build runs.

use std::io::IsTerminal;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::base::monitor::{Monitor, Progress, Split, Stage};
use crate::base::os::streams::print_error;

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
        let monitor = monitor.clone();
        ProgressLine::showing(move |elapsed| describe(&monitor.progress(), elapsed))
    }

    /// `text` is given the time since the start.
    pub fn showing(text: impl Fn(Duration) -> Option<String> + Send + 'static) -> ProgressLine {
        let this = ProgressLine::default();
        if !std::io::stderr().is_terminal() {
            return this;
        }
        let line = ProgressLine(this.0.clone());
        let start = Instant::now();
        // The build does not depend on this thread, so it goes on if the system refuses one.
        let _ = thread::Builder::new().spawn(move || {
            thread::sleep(QUIET_FOR);
            while line.redraw(|| text(start.elapsed())) {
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

    /// Returns false once the line has been stopped.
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

pub fn bar(done: usize, total: usize) -> String {
    const WIDTH: usize = 24;
    format!("[{:WIDTH$}] {done}/{total}", "=".repeat(WIDTH * done / total))
}

/// There is nothing to say while the source is read: someone may be typing it.
fn describe(progress: &Progress, elapsed: Duration) -> Option<String> {
    let stage = progress.stage.filter(|&stage| stage != Stage::Read)?;
    let done = progress.finished_partitions;
    let seconds = elapsed.as_secs();
    Some(
        if let Some(Split { partitions, .. }) = progress.split
            && done < partitions
        {
            format!("compiling {} partitions, {seconds} s", bar(done, partitions))
        } else if stage == Stage::Run {
            format!("running, {seconds} s")
        } else {
            format!("compiling: {}, {seconds} s", stage.name())
        },
    )
}
