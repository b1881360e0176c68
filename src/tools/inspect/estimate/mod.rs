//! Estimates of the cycles that an iteration of each innermost loop takes, on any processor.

mod mca;
mod width;

use std::cmp::Reverse;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::Focus;
use super::assembly::{Flow, Function, Line, Loop, Place, innermost_loops};
use super::escape::plain;
use crate::back::Build;
use crate::base::failure::Failure;
use crate::base::source::Span;
use width::Widths;

/// `docs/targets.md` describes the fields.
#[derive(Serialize)]
pub struct Estimate {
    pub function: String,
    pub line: Option<usize>,
    pub cycles_per_iteration: Option<f64>,
    /// A pass is once round the machine's loop, which may do several iterations of the source's.
    pub iterations_per_pass: Option<u32>,
    pub cycles_per_pass: Option<f64>,
    pub limited_by: Option<String>,
    pub note: Option<String>,
    /// Tells apart loops on one line, or without one.
    #[serde(skip)]
    pub ordinal: usize,
    #[serde(skip)]
    pub code: Vec<Line>,
}

/// One estimate for each loop of the source, up to a `limit`, in the order of the source.
pub fn loops(
    build: &Build,
    functions: &[Function],
    focus: &Focus,
    limit: usize,
) -> Result<Vec<Estimate>, Failure> {
    let found = main_loops(build, functions, focus);
    let found = &found[..limit.min(found.len())];
    let widths = Widths::of(build, found.iter().map(|(_, it)| it))?;
    let file = &build.input.sources()[build.input.file()];
    let mut ordinals = FxHashMap::default();
    let mut estimates = Vec::from_iter(found.iter().map(|(function, found)| {
        let line = found.place.and_then(|place| file.line_of(place.line));
        let note = match callee(&found.path) {
            Some(name) => Some(format!("it calls {}, whose time is not known", plain(name))),
            None => found.has_other_paths.then(|| "this is one of its paths".into()),
        };
        Estimate {
            function: plain(function),
            line,
            cycles_per_iteration: None,
            iterations_per_pass: widths.iterations_per_pass(found),
            cycles_per_pass: None,
            limited_by: None,
            note,
            ordinal: *ordinals.entry((function, line)).and_modify(|it| *it += 1).or_insert(1),
            code: found.path.clone(),
        }
    }));

    let simulated = Vec::from_iter(estimates.iter_mut().filter(|it| callee(&it.code).is_none()));
    if simulated.is_empty() {
        return Ok(estimates);
    }
    let bodies = Vec::from_iter(simulated.iter().map(|it| Vec::from_iter(instructions(&it.code))));
    match mca::simulate(&bodies, &build.config.codegen)? {
        Ok(results) => simulated.into_iter().zip(results).for_each(|(it, by)| it.fill_in(by)),
        Err(reason) => simulated.into_iter().for_each(|it| it.note = Some(reason.clone())),
    }
    Ok(estimates)
}

impl Estimate {
    fn fill_in(&mut self, mca::Simulation { cycles, limit }: mca::Simulation) {
        let rounded = |cycles: f64| (cycles * 1000.0).round() / 1000.0;
        self.cycles_per_pass = Some(rounded(cycles));
        self.cycles_per_iteration =
            self.iterations_per_pass.map(|it| rounded(cycles / f64::from(it)));
        self.limited_by = Some(limit);
        if self.iterations_per_pass.is_none() {
            self.note = Some("it is not known how many iterations a pass does".into());
        }
    }

    /// Names the loop.
    pub fn title(&self) -> String {
        match (self.line, self.ordinal) {
            (Some(line), 1) => format!("{}, line {line}", self.function),
            (Some(line), ordinal) => format!("{}, line {line}, loop {ordinal}", self.function),
            (None, ordinal) => format!("{}, loop {ordinal}", self.function),
        }
    }

    /// The cycles, or nothing if there is no estimate.
    pub fn figure(&self) -> String {
        match (self.cycles_per_iteration, self.cycles_per_pass) {
            (Some(cycles), _) => format!("{cycles:.2}"),
            (None, Some(cycles)) => format!("{cycles:.2} for a pass"),
            (None, None) => String::new(),
        }
    }

    /// What limits the loop, and what else a reader should know.
    pub fn comment(&self) -> String {
        Vec::from_iter(self.limited_by.iter().chain(&self.note).map(String::as_str)).join("; ")
    }
}

fn instructions(code: &[Line]) -> impl Iterator<Item = &str> {
    code.iter().filter(|line| matches!(line, Line::Instruction { .. })).map(Line::text)
}

/// The first function that the code calls.
fn callee(code: &[Line]) -> Option<&str> {
    instructions(code)
        .find_map(|it| if let Flow::Call(name) = Flow::of(it) { Some(name) } else { None })
}

/// A loop of the source may have become several: a wide one and its remainder, versions with and
/// without checks, and inlined copies. The widest stands for them all, and of those the shortest.
fn main_loops(build: &Build, functions: &[Function], focus: &Focus) -> Vec<(String, Loop)> {
    let names = build.input.source_names();
    let mut by_place: IndexMap<_, Vec<_>> = IndexMap::new();
    for function in functions {
        for found in innermost_loops(function) {
            let start = found.place.map(Place::offset);
            let name = start.and_then(|start| focus.function_at(Span::new(start, start)));
            let name = name.or(names.get(&*function.name).copied()).unwrap_or(&function.name);
            if focus.has_name(name) {
                // A loop that has no place gets a key of its own.
                let key = start.ok_or(by_place.len());
                by_place.entry(key).or_default().push((name.to_owned(), found));
            }
        }
    }
    by_place.sort_keys();
    let rank = |(_, it): &(String, Loop)| (Reverse(it.place.map(|it| it.copies)), it.path.len());
    by_place.into_values().filter_map(|copies| copies.into_iter().min_by_key(rank)).collect()
}
