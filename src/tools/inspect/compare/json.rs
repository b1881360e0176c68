//! A comparison as JSON. `docs/targets.md` lists the fields.

use serde_json::{Value, json};

use super::entry::{Entry, Run};
use super::timing::{Timing, Verdict};
use crate::base::source::{SourceFile, Sources};
use crate::tools::inspect::assembly::{Function, Line};

pub fn json(
    entries: &[Entry],
    sources: &Sources,
    has_code: bool,
    outputs_agree: Option<bool>,
) -> String {
    let build = |entry: &Entry| {
        let (status, skipped) = match &entry.run {
            Some(Run::Ran { status }) => (Some(status), None),
            Some(Run::Skipped(reason)) => (None, Some(reason)),
            None => (None, None),
        };
        let timed = entry.timing.as_ref().zip(entry.verdict(entries));
        let file = &sources[entry.file];
        let code = || Vec::from_iter(entry.functions.iter().map(|it| function(it, file)));
        json!({
            "file": file.name(),
            "flags": entry.flags,
            "code_bytes": entry.code_bytes,
            "instructions": entry.instruction_count(),
            "same_code_as": entry.same_code_as,
            "status": status,
            "skipped": skipped,
            "time": timed.map(|(timing, verdict)| time(timing, verdict)),
            "functions": has_code.then(code),
            "loops": entry.loops,
        })
    };
    let builds: Vec<_> = entries.iter().map(build).collect();
    format!("{:#}\n", json!({ "builds": builds, "outputs_agree": outputs_agree }))
}

fn time(timing: &Timing, verdict: Verdict) -> Value {
    let (low, high) = timing.range();
    json!({
        "median_ms": timing.median(),
        "low_ms": low,
        "high_ms": high,
        "runs_ms": timing.times(),
        "ratio": verdict.ratio(),
        "no_ratio": verdict.reason(),
    })
}

fn function(function: &Function, file: &SourceFile) -> Value {
    let line = |line: &Line| json!({ "text": line.text(), "line": line.number_in(file) });
    json!({ "name": function.name, "code": Vec::from_iter(function.lines.iter().map(line)) })
}
