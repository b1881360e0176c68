//! Keeping LLVM's crashes away from tinyc.
//!
//! tinyc's own IR, under its own options, never stops LLVM. The user's IR may, and so may the
//! options of `-mllvm`. A build that has either does LLVM's work in a copy of the process.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::llvm::{Crash, in_copy, set_raw_options, start_copy};
use super::{Build, BuildInput};
use crate::base::diagnostic::{clip, quote};
use crate::base::failure::Failure;
use crate::base::os::streams::print_error;

const MAX_REASON_CHARACTERS: usize = 300;

/// Waits for a result, or for the reason why there is none.
pub type Pending<T> = Box<dyn FnOnce() -> Result<T, String>>;

impl Build<'_> {
    /// Runs `work`, which calls LLVM. All that runs passes or generates code must come through here.
    pub fn guarded<T: Serialize + DeserializeOwned>(
        &self,
        work: impl FnOnce() -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let options = self.config.codegen.raw_options.words();
        if options.is_empty() && matches!(self.input, BuildInput::Core(_)) {
            return work();
        }
        // If the thread that shows progress held this lock, the copy would wait for it for ever.
        let lock = self.monitor.progress();
        let finished = in_copy(|| {
            drop(lock);
            set_raw_options(options);
            let result = work().map_err(|failure| failure.message().to_owned());
            (result, self.monitor.progress().clone())
        });
        let finished = finished.map_err(|crash: Crash| self.gave_up(crash.reason()))?;
        // Some options, such as `-print-after=sroa`, are given for what they print.
        print_error(&finished.printed);
        let (result, progress) = finished.result;
        *self.monitor.progress() = progress;
        result.map_err(|reason| self.gave_up(&reason))
    }

    /// Starts `work` beside whatever comes next. Threads would not do, since the views set options
    /// of the whole process.
    pub fn in_background<T: Serialize + DeserializeOwned + 'static>(
        &self,
        work: impl FnOnce() -> T,
    ) -> Pending<T> {
        let lock = self.monitor.progress();
        let wait = start_copy(|| {
            drop(lock);
            work()
        });
        Box::new(|| wait().map(|it| it.result).map_err(|crash| crash.reason().to_owned()))
    }

    /// An option such as `-stop-after` ends the code generator before it has made an object.
    pub(super) fn whole(&self, object: Vec<u8>) -> Result<Vec<u8>, Failure> {
        match object::File::parse(&*object) {
            Ok(_) => Ok(object),
            Err(_) => Err(self.gave_up("it makes no object")),
        }
    }

    fn gave_up(&self, reason: &str) -> Failure {
        let reason = clip(reason.chars(), MAX_REASON_CHARACTERS);
        let name = quote(self.input.sources()[self.input.file()].name());
        match self.config.codegen.raw_options.words() {
            [] => Failure::error(format!("LLVM cannot compile {name}: {reason}"))
                .help("if the IR needs a certain processor, choose it with `-march`"),
            options => {
                let options = quote(&format!("-mllvm {}", options.join(" -mllvm ")));
                Failure::usage(format!("LLVM cannot compile {name} with {options}: {reason}"))
                    .help("LLVM's options are made for its developers, and not every value works")
            }
        }
    }
}
