//! The IR after each pass that changes it.
//!
//! LLVM's C interface cannot watch passes. Its option `-print-changed` can, but it writes to
//! standard error and cannot be turned off, so the passes are watched in a copy of the process.

use std::ffi::CStr;
use std::io::BufRead;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::ir_input::first_name;
use super::pipeline::PipelineError;
use super::{Unit, global_state};

/// One run of a pass, in LLVM's words.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Pass {
    /// Such as `InstCombinePass`.
    pub name: String,
    /// The function, loop or module that the pass ran on.
    pub scope: Option<String>,
}

/// How many more bytes of IR may be printed. The cost of a full trace grows with the square of a
/// program's size.
pub struct Budget(pub usize);

/// How much of the IR a trace follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// All the text of the module.
    Module,
    /// Each function on its own, with its source positions and without the numbers of its metadata.
    /// That is much quicker.
    Functions,
    /// The same, but loop passes that follow each other make one step, and so do minor passes. Then
    /// the cost does not grow with the number of loops times the size of their function.
    Outline,
}

/// A part of a module that a pass has changed.
pub struct Change {
    /// `None` for the globals, or for all of the module.
    pub function: Option<String>,
    pub old: String,
    pub new: String,
}

/// The passes that change these languages' programs, but for those that only put loops in shape.
const MAIN_PASSES: &CStr =
    c"-filter-passes=adce,aggressive-instcombine,always-inline,argpromotion,\
    bdce,constraint-elimination,correlated-propagation,dce,deadargelim,div-rem-pairs,dse,early-cse,\
    globaldce,globalopt,gvn,indvars,inline,instcombine,instsimplify,ipsccp,jump-threading,licm,\
    loop-deletion,loop-idiom,loop-rotate,loop-unroll,loop-unroll-full,loop-vectorize,mem2reg,\
    reassociate,sccp,simple-loop-unswitch,simplifycfg,slp-vectorizer,sroa,tailcallelim";

/// The text of each function, and that of the globals.
type Parts = IndexMap<Option<String>, String>;

/// A line of the form `*** IR … ***`.
enum Heading {
    /// The module follows, as a stage of the pipeline gets it.
    Start,
    /// The module follows, as it was before a pass.
    Before,
    /// The module follows, as the pass left it.
    After(Pass),
    Unchanged,
    /// The pass removed the loop that it ran on. Nothing is printed.
    Removed(Pass),
    Other,
}

impl Unit<'_> {
    /// Optimizes the unit, and tells `changed` what each pass did. The pass is `None` for all those
    /// that ran after the budget was spent.
    pub fn trace(
        &self,
        detail: Detail,
        budget: &mut Budget,
        mut changed: impl FnMut(Option<Pass>, Vec<Change>),
    ) -> Result<(), PipelineError> {
        let text = || match detail {
            Detail::Module => String::from_utf8_lossy(&self.ir()).into_owned(),
            Detail::Functions | Detail::Outline => self.ir_with_places(),
        };
        let mut current = parts(&text(), detail);
        let mut last = String::new();
        let mut reach = |pass, ir: &str| {
            // Most passes start from what the one before has left.
            if ir == last {
                return;
            }
            last = ir.to_owned();
            let changes = update(&mut current, parts(ir, detail));
            if !changes.is_empty() {
                changed(pass, changes);
            }
        };
        let watched = global_state::isolated(|| {
            global_state::set_options(&[c"-print-changed", c"-print-before-changed"]);
            global_state::set_options(match detail {
                Detail::Module => &[c"-print-module-scope"],
                Detail::Functions => &[c"-print-inst-debug-locs", c"-print-loop-func-scope"],
                Detail::Outline => &[c"-print-inst-debug-locs"],
            });
            if detail == Detail::Outline {
                global_state::set_options(&[MAIN_PASSES]);
            }
            let _ = self.optimize();
        });
        let unprinted =
            watched.ok().and_then(|mut it| follow(&mut it.output, detail, budget, &mut reach));
        self.optimize()?;
        reach(unprinted, &text());
        Ok(())
    }
}

/// Reads LLVM's report. Returns the pass that made any last change which the report did not show,
/// or `None` if the budget ran out.
fn follow(
    report: impl BufRead,
    detail: Detail,
    budget: &mut Budget,
    mut reach: impl FnMut(Option<Pass>, &str),
) -> Option<Pass> {
    let mut lines = report.lines().map_while(Result::ok).peekable();
    let mut unprinted: Option<Pass> = None;
    let mut size = 0;
    // Between two passes, their manager removes the functions that the inliner left dead.
    let between =
        || Pass::named(if detail == Detail::Outline { "minor passes" } else { "PassManager" });
    // Between two stages, tinyc marks the loops that must stay scalar.
    let guard = || Pass::named("VectorizerGuard");
    while let Some(line) = lines.next() {
        let heading = Heading::parse(&line);
        let ir = match heading {
            Heading::Start | Heading::Before | Heading::After(_) => read_module(&mut lines),
            _ => String::new(),
        };
        let is_lone_loop = ir.trim_start().starts_with("; Preheader:");
        size = if ir.is_empty() { size } else { ir.len() };
        match heading {
            Heading::Other => continue,
            // LLVM has printed the IR twice, only to compare it.
            Heading::Unchanged => budget.spend(size)?,
            Heading::Before if is_lone_loop => {}
            Heading::After(pass) if is_lone_loop => unprinted = Some(pass.joined_to(unprinted)),
            Heading::Removed(pass) => unprinted = Some(pass.joined_to(unprinted)),
            Heading::Start => reach(Some(unprinted.take().unwrap_or_else(guard)), &ir),
            Heading::Before => reach(Some(unprinted.take().unwrap_or_else(between)), &ir),
            Heading::After(pass) => reach(Some(pass), &ir),
        }
        budget.spend(size)?;
    }
    unprinted.or_else(|| Some(between()))
}

/// Cuts printed IR into parts. Only a whole module has the part for the globals.
fn parts(ir: &str, detail: Detail) -> Parts {
    if detail == Detail::Module {
        return Parts::from([(None, ir.to_owned())]);
    }
    let mut parts = Parts::new();
    if ir.contains("\nsource_filename = ") {
        parts.insert(None, String::new());
    }
    let (mut function, mut text) = (None, String::new());
    for line in ir.lines() {
        if line.starts_with("define ") {
            function = first_name(line).map(str::to_owned);
        }
        if function.is_some() || line.starts_with('@') {
            push_without_numbers(&mut text, line);
        }
        if line == "}" || line.starts_with('@') {
            *parts.entry(function.take()).or_default() += &std::mem::take(&mut text);
        }
    }
    parts
}

/// Drops the numbers from `#1` and `!dbg !7`. They depend on how much of the module is printed.
fn push_without_numbers(part: &mut String, line: &str) {
    let end = memchr::memchr2(b'"', b';', line.as_bytes()).unwrap_or(line.len());
    let mut copied = 0;
    for mark in memchr::memchr2_iter(b'#', b'!', &line.as_bytes()[..end]) {
        let digits = line[mark + 1..].bytes().take_while(u8::is_ascii_digit).count();
        if digits > 0 {
            part.push_str(line[copied..mark].trim_end());
            copied = mark + 1 + digits;
        }
    }
    part.extend([&line[copied..], "\n"]);
}

/// Takes in newer parts, and lists those that differ. A whole module also shows what has gone.
fn update(current: &mut Parts, mut newer: Parts) -> Vec<Change> {
    if newer.contains_key(&None) {
        current.keys().for_each(|function| _ = newer.entry(function.clone()).or_default());
    }
    let changes = newer.into_iter().filter_map(|(function, new)| {
        let old = current.entry(function.clone()).or_default();
        (*old != new).then(|| Change { function, old: std::mem::replace(old, new.clone()), new })
    });
    changes.collect()
}

/// A module ends with its attributes and metadata. What follows may be a pass's own printing.
fn read_module(lines: &mut std::iter::Peekable<impl Iterator<Item = String>>) -> String {
    let (mut ir, mut is_ending) = (String::new(), false);
    let ends_module = |line: &str| line.starts_with("attributes #") || line.starts_with('!');
    while let Some(line) = lines.next_if(|line| {
        !line.starts_with("*** IR ") && (!is_ending || line.is_empty() || ends_module(line))
    }) {
        is_ending |= ends_module(&line);
        ir.extend([&line, "\n"]);
    }
    ir.trim_end().to_owned() + "\n"
}

impl Budget {
    pub fn is_spent(&self) -> bool {
        self.0 == 0
    }

    pub(super) fn spend(&mut self, bytes: usize) -> Option<()> {
        self.0 = self.0.saturating_sub(bytes);
        (!self.is_spent()).then_some(())
    }
}

impl Heading {
    fn parse(line: &str) -> Heading {
        let text = line.strip_prefix("*** IR ").and_then(|line| line.strip_suffix(" ***"));
        let text = text.unwrap_or_default();
        if text.ends_with(" omitted because no change") {
            Heading::Unchanged
        } else if text == "Dump At Start" {
            Heading::Start
        } else if text.starts_with("Dump Before ") {
            Heading::Before
        } else if let Some(pass) = text.strip_prefix("Dump After ") {
            Heading::After(Pass::parse(pass))
        } else if let Some(pass) = text.strip_prefix("Pass ")
            && let Some(pass) = pass.strip_suffix(" invalidated")
            // The managers of a pass that removed a loop report it too.
            && !["PassManager", "PassAdaptor"].iter().any(|manager| pass.contains(manager))
        {
            Heading::Removed(Pass::parse(pass))
        } else {
            Heading::Other
        }
    }
}

impl Pass {
    pub(super) fn parse(text: &str) -> Pass {
        let (name, scope) = text.split_once(" on ").unwrap_or((text, ""));
        let scope = scope.trim_matches(['(', ')']).replace("[module]", "the module");
        Pass { name: name.to_owned(), scope: Some(scope).filter(|scope| !scope.is_empty()) }
    }

    fn named(name: &str) -> Pass {
        Pass { name: name.into(), scope: None }
    }

    /// Makes one entry of two passes whose changes cannot be told apart.
    fn joined_to(self, earlier: Option<Pass>) -> Pass {
        match earlier {
            Some(earlier) if earlier.name.contains(&self.name) => earlier,
            Some(earlier) => {
                let function = self.scope.as_deref().and_then(|it| it.rsplit(' ').next());
                let name = format!("{} and {}", earlier.name.replace(" and ", ", "), self.name);
                Pass { name, scope: function.map(str::to_owned) }
            }
            None => self,
        }
    }
}
