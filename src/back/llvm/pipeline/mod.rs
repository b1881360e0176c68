//! Pipelines: which of LLVM's passes run, and the guards around the faulty ones.

mod error;
mod faults;
mod levels;
mod rehearsal;
mod vectorizable;

use clap::ValueEnum;
use inkwell::module::Module;
use inkwell::passes::PassBuilderOptions;
use inkwell::targets::TargetMachine;

pub use error::PipelineError;
pub use faults::Fault;
pub(super) use rehearsal::{passes_of_llvms_own_o2, rehearse};
pub use vectorizable::ScalarLoop;

use super::{Level, Library, Switch, Switches, ir, library};

/// A list of passes in `opt`'s syntax, cut in front of each run of the loop vectorizer. If the
/// unroller comes before any, it is cut there too.
#[derive(Clone, Debug)]
pub struct Pipeline {
    /// Each stage but the first starts with one of those two passes.
    stages: Vec<String>,
    /// The faulty passes that run without their guard.
    unguarded: Vec<Fault>,
    /// LLVM's own pipelines must be told of these.
    switches: Switches,
}

/// What `default<O2>` and its kin stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Defaults {
    /// The lists in `levels`.
    #[default]
    WrittenOut,
    /// Whatever LLVM makes of them, which cannot be cut.
    LlvmsOwn,
}

impl Pipeline {
    pub fn new(text: &str, defaults: Defaults, switches: &Switches) -> Pipeline {
        let (stages, switches) = (vec![String::new()], switches.clone());
        let mut pipeline = Pipeline { stages, unguarded: Vec::new(), switches };
        let text = if text.trim().is_empty() { "no-op-module" } else { text };
        // An untested LLVM may not know the passes of the lists. It runs its own, and
        // `Loader::load` has turned the faulty passes off.
        let is_tested = library::loaded_version().is_tested();
        let writes_out = defaults == Defaults::WrittenOut && is_tested;
        let written_out = writes_out.then(|| with_defaults_written_out(text, &pipeline.switches));
        pipeline.append(written_out.as_deref().unwrap_or(text));
        pipeline.unguarded.retain(|fault| is_tested && fault.is_present());
        pipeline
    }

    /// Finds a pass that no level runs. Some of those write files.
    pub fn unusual_pass<'a>(text: &'a str, _loaded: &Library) -> Option<&'a str> {
        let usual = levels::standard(Level::O3, &Switches::default()) + ",default,module,dce";
        let is_usual = |name: &str| tokens(&usual).any(|(known, _)| base(known) == name);
        tokens(text).map(|(name, _)| base(name)).find(|name| !is_usual(name))
    }

    pub fn unguarded(&self) -> &[Fault] {
        &self.unguarded
    }

    /// Runs the passes, and returns the loops that were kept from the vectorizer.
    pub fn run(
        &self,
        module: &Module,
        machine: &TargetMachine,
    ) -> Result<Vec<ScalarLoop>, PipelineError> {
        let mut scalar_loops = Vec::new();
        for (index, stage) in self.stages.iter().enumerate() {
            if index > 0 {
                module.get_functions().for_each(ir::place_loops);
                if stage.contains(Fault::WrongVectors.pass()) {
                    scalar_loops.extend(vectorizable::mark_the_rest_scalar(module));
                }
            }
            let tuning = PassBuilderOptions::create();
            tuning.set_loop_vectorization(self.switches.allow(Switch::Vectorize));
            tuning.set_loop_unrolling(self.switches.allow(Switch::UnrollLoops));
            tuning.set_loop_interleaving(self.switches.allow(Switch::UnrollLoops));
            let done = module.run_passes(stage, machine, tuning);
            done.map_err(|error| PipelineError::Syntax(error.to_string()))?;
        }
        Ok(scalar_loops)
    }

    fn append(&mut self, text: &str) {
        let mut open_groups = Vec::new();
        for (name, punctuation) in tokens(text) {
            // Other groups, such as `cgscc(…)`, may run their passes more than once.
            let can_cut =
                || open_groups.iter().all(|&it| matches!(base(it), "module" | "function"));
            let starts_stage = base(name) == Fault::WrongVectors.pass()
                || base(name) == "loop-unroll" && self.stages.len() == 1;
            if starts_stage && can_cut() {
                self.cut(&open_groups);
            } else {
                let is_new =
                    |fault: &Fault| fault.is_run_by(name) && !self.unguarded.contains(fault);
                self.unguarded.extend(Vec::from_iter(Fault::ALL.into_iter().filter(is_new)));
            }
            self.push(&respelled(name));
            self.push(punctuation);
            match punctuation {
                "(" => open_groups.push(name),
                ")" => drop(open_groups.pop()),
                _ => {}
            }
        }
    }

    /// Ends a stage in the middle of `open_groups`, and opens them again in the next.
    fn cut(&mut self, open_groups: &[&str]) {
        // Both start with this pass, and tinyc must see the loops as they will.
        self.push("loop-simplify");
        self.push(&")".repeat(open_groups.len()));
        // No analysis outlives its stage, and a function pass cannot ask for this one.
        self.stages.push("require<globals-aa>,".into());
        open_groups.iter().for_each(|group| self.push(&format!("{group}(")));
    }

    fn push(&mut self, text: &str) {
        *self.stages.last_mut().expect("there is always a stage") += text;
    }
}

fn with_defaults_written_out(text: &str, switches: &Switches) -> String {
    let levels = Vec::from_iter(Level::value_variants().iter().map(|&it| (it.pipeline(), it)));
    let written_out = |(name, punctuation)| match levels.iter().find(|it| it.0 == name) {
        Some(&(_, level)) => format!("module({}){punctuation}", levels::standard(level, switches)),
        None => format!("{name}{punctuation}"),
    };
    tokens(text).map(written_out).collect()
}

fn respelled(name: &str) -> String {
    match name {
        // The bare name also checks that one round was enough, and aborts if it was not.
        "instcombine" => "instcombine<no-verify-fixpoint>".into(),
        // From LLVM 23 on, only the attributes `optsize` and `minsize` ask for small code.
        _ if library::loaded_version().major() >= 23 => {
            name.replace("<Os>", "<O2>").replace("<Oz>", "<O2>")
        }
        _ => name.into(),
    }
}

/// Each name in a pipeline, with the comma or parenthesis that follows it. A name may be empty.
fn tokens(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split_inclusive([',', '(', ')']).map(|token| {
        let name = token.trim_end_matches([',', '(', ')']);
        (name.trim(), &token[name.len()..])
    })
}

/// A pass's name without its `<parameters>`.
fn base(name: &str) -> &str {
    name.split_once('<').map_or(name, |(base, _)| base)
}
