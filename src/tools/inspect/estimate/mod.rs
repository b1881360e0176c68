//! Estimates of the cycles that an iteration of each innermost loop takes, on any processor.

mod mca;

use std::cmp::Reverse;
use std::str::FromStr;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::Focus;
use super::assembly::{Flow, Function, Line, Loop, Place, innermost_loops};
use super::escape::plain;
use super::remarks::{self, Remark};
use crate::back::llvm::{RemarkFilter, RemarkKind};
use crate::back::{Build, BuildInput};
use crate::base::failure::Failure;
use crate::base::source::Span;

/// The numbers in a remark that starts so multiply to the count of iterations that were joined.
const JOINING_REMARKS: [&str; 3] = ["vectorized loop", "interleaved loop", "unrolled "];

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
    let most_copies = most_copies(build, found)?;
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
            iterations_per_pass: iterations_per_pass(found.place, build, &most_copies),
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
            let offset = |it: Place| (it.line.start + it.column.saturating_sub(1)).min(it.line.end);
            let start = found.place.map(offset);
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

/// For each line, the most iterations that the optimizer says it has joined in a loop there.
fn most_copies(build: &Build, loops: &[(String, Loop)]) -> Result<FxHashMap<u32, u32>, Failure> {
    let is_plain = loops.iter().all(|(_, it)| it.place.is_some_and(|place| place.copies == 1));
    if loops.is_empty() || is_plain && matches!(build.input, BuildInput::Core(_)) {
        return Ok(FxHashMap::default());
    }
    let sources = build.input.sources();
    let mut factors: FxHashMap<u32, FxHashMap<String, u32>> = FxHashMap::default();
    let filter = RemarkFilter::everything(RemarkKind::Passed)?;
    for Remark { pass, message, span, .. } in remarks::matching(build, &[filter])? {
        if JOINING_REMARKS.iter().any(|start| message.starts_with(start))
            && let Some(span) = span
            && let Some(line) = sources.containing(span).line_span(sources.line(span))
        {
            let numbers = message.split(|it: char| !it.is_ascii_digit()).flat_map(u32::from_str);
            let factor = factors.entry(line.start).or_default().entry(pass).or_insert(1);
            *factor = numbers.product::<u32>().max(*factor);
        }
    }
    Ok(factors.into_iter().map(|(line, by_pass)| (line, by_pass.values().product())).collect())
}

/// The line table tells the factor. But a loop also inherits that of an outer loop which was
/// unrolled completely, so the remarks must bear it out.
fn iterations_per_pass(
    place: Option<Place>,
    build: &Build,
    most_copies: &FxHashMap<u32, u32>,
) -> Option<u32> {
    let Some(Place { line, copies, .. }) = place else {
        let is_assembly = matches!(build.input, BuildInput::Ir(ir, _) if ir.is_assembly());
        return is_assembly.then_some(1);
    };
    match most_copies.get(&line.start) {
        None => Some(1),
        Some(&most) => (2..=most).contains(&copies).then_some(copies),
    }
}
