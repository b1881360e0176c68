//! `-mllvm`: options that go to LLVM's own command line.
//!
//! Such an option holds for the whole process and cannot be taken back, and some values crash
//! LLVM. So they are set only in a copy of the process.

use std::ffi::CString;

use super::isolate::{self, Crash};
use super::pipeline::{Defaults, Fault, passes_of_llvms_own_o2};
use super::{Library, global_state};
use crate::back::target::Target;
use crate::base::diagnostic::{closest, quote};
use crate::base::failure::Failure;

const LIST: &str = "LLVM's `opt --help-hidden` lists the options; write a value after `=`, as in \
                    `-mllvm -unroll-count=4`";

/// Options that LLVM knows, with values that it can read.
#[derive(Clone, Debug, Default)]
pub struct RawOptions {
    words: Vec<String>,
    defaults: Defaults,
}

impl RawOptions {
    pub fn new(
        words: &[String],
        target: &Target,
        _loaded: &Library,
    ) -> Result<RawOptions, Failure> {
        isolate::require_copies("`-mllvm`")?;
        // LLVM's C interface passes over an unknown option in silence, so we look in its help.
        let help = complaint("-help-list-hidden")?.unwrap_or_default();
        let known: Vec<_> = help.lines().filter_map(|line| name(line.trim_start())).collect();
        words.iter().try_for_each(|word| check(word, &known))?;
        // An option such as `-enable-loopinterchange` adds a pass to LLVM's own pipelines, and
        // would do nothing to tinyc's lists.
        // Bisection only skips passes, and does so in any pipeline.
        let others = Vec::from_iter(words.iter().filter(|it| !it.contains("opt-bisect")).cloned());
        let [with, without] = [&others[..], &[]].map(|it| passes_of_llvms_own_o2(it, target));
        let defaults = if with == without { Defaults::WrittenOut } else { Defaults::LlvmsOwn };
        let mut words = words.to_vec();
        // LLVM's own pipelines can still do without `indvars`, unless that would end a bisection.
        if defaults == Defaults::LlvmsOwn
            && Fault::DroppedExit.is_present()
            && others.len() == words.len()
        {
            words.push(format!("-opt-disable={}", Fault::DroppedExit.pass()));
        }
        Ok(RawOptions { words, defaults })
    }

    pub fn words(&self) -> &[String] {
        &self.words
    }

    pub fn disables(&self, pass: &str) -> bool {
        let lists = self.words.iter().filter_map(|word| word.split_once("opt-disable="));
        lists.flat_map(|(_, list)| list.split(',')).any(|it| it == pass)
    }

    pub fn defaults(&self) -> Defaults {
        self.defaults
    }
}

/// Sets options for good. Only a copy of the process may do this.
pub fn set(words: &[String]) {
    let words: Vec<_> = words.iter().filter_map(|word| CString::new(&**word).ok()).collect();
    global_state::set_options(&Vec::from_iter(words.iter().map(CString::as_c_str)));
}

/// What LLVM prints when it is given this option. It says nothing of a right one.
pub(super) fn complaint(word: &str) -> Result<Option<String>, Failure> {
    match isolate::in_copy(|| set(&[word.to_owned()])) {
        Ok(finished) => Ok(Some(finished.printed).filter(|printed| !printed.is_empty())),
        Err(Crash::Stopped(printed)) => Ok(Some(printed)),
        Err(crash @ Crash::NoCopy) => Err(Failure::error(crash.reason())),
    }
}

fn check(word: &str, known: &[&str]) -> Result<(), Failure> {
    let wrong = |reason| Failure::usage(format!("cannot give LLVM {}: {reason}", quote(word)));
    let name = name(word).ok_or_else(|| wrong("an option starts with a dash").help(LIST))?;
    if !known.contains(&name) {
        let guess = closest(name, known.iter().copied());
        let help = guess.map_or(LIST.into(), |near| format!("did you mean `-{near}`?"));
        return Err(wrong("it has no such option").help(help));
    }
    if name.starts_with("view-") {
        return Err(wrong("it would open a window").help("`--emit=cfg --format=svg` draws a graph"));
    }
    let Some(complaint) = complaint(word)? else { return Ok(()) };
    // The form is: tinyc: for the --name option: 'x' value invalid for uint argument!
    let mut reasons = [" option: ", "LLVM ERROR: "].into_iter();
    let reason = reasons.find_map(|mark| complaint.split_once(mark)?.1.lines().next());
    Err(wrong(reason.unwrap_or("it stops LLVM from compiling").trim_end_matches('!')).help(LIST))
}

/// The `name` of `-name`, `--name=value`, or a line of help that starts so.
fn name(word: &str) -> Option<&str> {
    let word = word.strip_prefix("--").or(word.strip_prefix('-'))?;
    word.split(['=', ' ', '[']).next()
}
