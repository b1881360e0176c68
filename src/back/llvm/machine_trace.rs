//! The machine IR after each pass of the code generator that changes it.
//!
//! As for the optimizer's passes, `-print-changed` watches them in a copy of the process.

use std::ffi::CStr;
use std::io::BufRead;

use rustc_hash::FxHashMap;

use super::{Budget, Change, Detail, Pass, Unit, global_state, isolate};
use crate::base::failure::Failure;

/// Instruction selection, register allocation and the making of the stack frame.
const MAIN_PASSES: &CStr =
    c"-filter-passes=x86-isel,aarch64-isel,virtregrewriter,regallocfast,prologepilog,prolog-epilog";

impl Unit<'_> {
    /// Optimizes the unit and generates its code. Tells `changed` of a function's machine IR before
    /// and after each pass, until the budget is spent. Before instruction selection there is none.
    pub fn trace_machine(
        self,
        detail: Detail,
        budget: &mut Budget,
        changed: impl FnMut(Option<Pass>, Vec<Change>),
    ) -> Result<(), Failure> {
        isolate::require_copies("`--emit=machine-passes`")?;
        self.optimize()?;
        let mut unit = Some(self);
        let watched = global_state::isolated(|| {
            global_state::set_options(&[c"-print-changed=quiet"]);
            if detail == Detail::Outline {
                global_state::set_options(&[MAIN_PASSES]);
            }
            unit.take().map(Unit::object);
        });
        let mut copy = watched.map_err(|error| Failure::error(format!("cannot fork: {error}")))?;
        follow(&mut copy.output, budget, changed);
        // If the code generator crashed in the copy, this brings the crash to light.
        unit.filter(|_| detail != Detail::Outline).map(Unit::object);
        Ok(())
    }
}

fn follow(
    report: impl BufRead,
    budget: &mut Budget,
    mut changed: impl FnMut(Option<Pass>, Vec<Change>),
) {
    let mut latest: FxHashMap<Option<String>, String> = FxHashMap::default();
    let mut lines = report.lines().map_while(Result::ok);
    while let Some(line) = lines.next() {
        let heading =
            line.strip_prefix("*** IR Dump After ").and_then(|it| it.strip_suffix(" ***"));
        let Some(pass) = heading.map(Pass::parse) else { continue };
        // The first few passes still work on LLVM IR. For the others, this line lists properties
        // such as `IsSSA`, a change to which is not worth a step.
        if !lines.next().is_some_and(|line| line.starts_with("# Machine code")) {
            continue;
        }
        let body = lines.by_ref().take_while(|it| !it.starts_with("# End machine code"));
        let new: String = body.map(|line| without_register_mask(&line) + "\n").collect();
        let new = new.trim_matches('\n').to_owned() + "\n";
        if budget.spend(new.len()).is_none() {
            return;
        }
        let old = latest.entry(pass.scope.clone()).or_default();
        if *old != new {
            let (function, old) = (pass.scope.clone(), std::mem::replace(old, new.clone()));
            changed(Some(pass), vec![Change { function, old, new }]);
        }
    }
}

/// Each call lists the dozens of registers that it preserves, which buries the rest of its line.
fn without_register_mask(line: &str) -> String {
    let shortened = line
        .split_once("<regmask ")
        .and_then(|(before, rest)| Some(format!("{before}<regmask>{}", rest.split_once('>')?.1)));
    shortened.as_deref().unwrap_or(line).trim_end().to_owned()
}
