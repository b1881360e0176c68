//! The IR after each pass that changes it.
//!
//! LLVM's C interface cannot watch passes. Its option `-print-changed` can, but it writes to
//! standard error and cannot be turned off, so the passes are watched in a copy of the process.

use std::io::BufRead;

use serde::{Deserialize, Serialize};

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

/// How many more bytes of IR may be printed. LLVM prints the whole module around each pass on each
/// function, so the cost of a full trace grows with the square of a program's size.
pub struct Budget(pub usize);

/// A line of the form `*** IR … ***`.
enum Heading {
    /// The module follows, as a stage of the pipeline gets it.
    Start,
    /// The module follows, as it was before a pass.
    Before,
    /// The module follows, as the pass left it.
    After(Pass),
    Unchanged,
    /// The pass removed the loop that it ran on. The module is not printed.
    Removed(Pass),
    Other,
}

impl Unit<'_> {
    /// Optimizes the unit, and tells `changed` of each new state of its IR. The pass is `None` for
    /// all those that ran after the budget was spent.
    pub fn trace(
        &self,
        budget: &mut Budget,
        mut changed: impl FnMut(Option<Pass>, &str, &str),
    ) -> Result<(), PipelineError> {
        let text = || String::from_utf8_lossy(&self.ir()).into_owned();
        let mut current = text();
        let size = current.len();
        let mut reach = |pass, ir: String| {
            if ir != current {
                changed(pass, &current, &ir);
                current = ir;
            }
        };
        let watched = global_state::isolated(|| {
            global_state::set_options(&[
                c"-print-changed",
                c"-print-before-changed",
                c"-print-module-scope",
            ]);
            let _ = self.optimize();
        });
        let unprinted =
            watched.ok().and_then(|mut copy| follow(&mut copy.output, size, budget, &mut reach));
        self.optimize()?;
        reach(unprinted, text());
        Ok(())
    }
}

/// Reads LLVM's report on a module of `size` bytes. Returns the pass that made any last change which
/// the report did not show, or `None` if the budget ran out.
fn follow(
    report: impl BufRead,
    mut size: usize,
    budget: &mut Budget,
    mut reach: impl FnMut(Option<Pass>, String),
) -> Option<Pass> {
    let mut lines = report.lines().map_while(Result::ok).peekable();
    let mut unprinted: Option<Pass> = None;
    while let Some(line) = lines.next() {
        let pass = match Heading::parse(&line) {
            Heading::Other => continue,
            Heading::Unchanged => {
                budget.spend(2 * size)?;
                continue;
            }
            Heading::Removed(pass) => {
                unprinted = Some(pass.joined_to(unprinted));
                continue;
            }
            Heading::Start => Some(unprinted.take().unwrap_or_else(Pass::guard)),
            Heading::Before => Some(unprinted.take().unwrap_or_else(Pass::manager)),
            Heading::After(pass) => Some(pass),
        };
        let ir = read_module(&mut lines);
        size = ir.len();
        reach(pass, ir);
        budget.spend(size)?;
    }
    unprinted.or_else(|| Some(Pass::manager()))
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

    /// The pass manager runs the passes. Between them, it removes the functions that the inliner left dead.
    fn manager() -> Pass {
        Pass { name: "PassManager".into(), scope: None }
    }

    /// Between two stages, tinyc marks the loops that must stay scalar.
    fn guard() -> Pass {
        Pass { name: "VectorizerGuard".into(), scope: None }
    }

    /// Makes one entry of two passes whose changes cannot be told apart.
    fn joined_to(self, earlier: Option<Pass>) -> Pass {
        match earlier {
            Some(earlier) if earlier.name.contains(&self.name) => earlier,
            Some(earlier) => Pass { name: format!("{} and {}", earlier.name, self.name), ..self },
            None => self,
        }
    }
}
