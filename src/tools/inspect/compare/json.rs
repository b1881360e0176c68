//! A comparison as JSON. `docs/targets.md` lists the fields.

use serde_json::{Value, json};

use super::entry::{Entry, Run};
use super::timing::{Timing, Verdict};
use crate::base::source::SourceFile;
use crate::tools::inspect::assembly::{Function, Line};

/// Includes each build's code if there is a `file` to take its line numbers from.
pub fn json(entries: &[Entry], file: Option<&SourceFile>, outputs_agree: Option<bool>) -> String {
    let build = |entry: &Entry| {
        let (status, skipped) = match &entry.run {
            Some(Run::Ran { status }) => (Some(status), None),
            Some(Run::Skipped(reason)) => (None, Some(reason)),
            None => (None, None),
        };
        let timed = entry.timing.as_ref().zip(entry.verdict(entries));
        let code = |file| Vec::from_iter(entry.functions.iter().map(|it| function(it, file)));
        json!({
            "flags": entry.label,
            "code_bytes": entry.code_bytes,
            "instructions": entry.instructions(),
            "same_code_as": entry.same_code_as,
            "status": status,
            "skipped": skipped,
            "time": timed.map(|(timing, verdict)| time(timing, verdict)),
            "functions": file.map(code),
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
    let line = |line: &Line| match line {
        Line::Label(text) => json!({ "text": text, "line": null }),
        Line::Instruction { text, origin } => {
            json!({ "text": text, "line": origin.and_then(|origin| file.line_of(origin)) })
        }
    };
    json!({ "name": function.name, "code": Vec::from_iter(function.lines.iter().map(line)) })
}
