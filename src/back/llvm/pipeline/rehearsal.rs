//! Trying a pipeline that a user wrote.
//!
//! LLVM trusts whoever names its passes: some abort outside their usual place, and some add calls
//! to libraries. So a pipeline is rehearsed in a copy of the process before it is run.

use std::collections::BTreeSet;

use inkwell::context::Context;
use inkwell::module::{Linkage, Module};
use inkwell::passes::PassBuilderOptions;
use inkwell::targets::{FileType, TargetMachine};
use inkwell::values::{BasicValue, GlobalValue};

use super::{Defaults, Pipeline, PipelineError, tokens};
use crate::back::llvm::{Level, Library, Switches, isolate, machine, raw_options};
use crate::back::target::Target;
use crate::base::os::fork;

/// A stand-in for the program, with a variable, a loop and a call.
const SAMPLE: &str = "
    declare i1 @tiny_input()
    define i32 @main() nounwind {
      %slot = alloca i1
      br label %loop
    loop:
      %more = call i1 @tiny_input()
      store i1 %more, ptr %slot
      br i1 %more, label %loop, label %end
    end:
      ret i32 0
    }";

impl Pipeline {
    /// The user's own pipeline, once it has worked on a small program.
    pub fn tried(
        text: &str,
        defaults: Defaults,
        switches: &Switches,
        target: &Target,
        _loaded: &Library,
    ) -> Result<Pipeline, PipelineError> {
        if !fork::IS_SUPPORTED {
            return Err(PipelineError::CannotRehearse);
        }
        if let Some((name, _)) = tokens(text).find(|(name, _)| name.starts_with("view-")) {
            return Err(PipelineError::OpensWindow(name.to_owned()));
        }
        let pipeline = Pipeline::new(text, defaults, switches);
        let try_out =
            |pipeline| with_sample(target, |sample, machine| rehearse(pipeline, sample, machine));
        // An error should name the user's own passes, and not those that cutting adds.
        let uncut = Pipeline { stages: vec![text.to_owned()], ..pipeline.clone() };
        let is_cut = pipeline.stages.len() > 1;
        try_out(&pipeline)
            .or_else(|error| if is_cut { try_out(&uncut).and(Err(error)) } else { Err(error) })?;
        Ok(pipeline)
    }
}

/// The names of the passes in LLVM's own `default<O2>`, when LLVM has these options.
pub fn passes_of_llvms_own_o2(options: &[String], target: &Target) -> BTreeSet<String> {
    let run = isolate::in_copy(|| {
        raw_options::set(options);
        let logged = PassBuilderOptions::create();
        logged.set_debug_logging(true);
        let run = |sample: &Module, machine: &_| sample.run_passes("default<O2>", machine, logged);
        with_sample(target, run).is_ok()
    });
    let log = run.map(|run| run.printed).unwrap_or_default();
    let names = log.lines().map(str::trim_start).filter_map(|line| {
        let pass = line.strip_prefix("Running pass: ").or(line.strip_prefix("Skipping pass: "))?;
        Some(pass.split_once(" on ")?.0.to_owned())
    });
    names.collect()
}

fn with_sample<T>(target: &Target, work: impl FnOnce(&Module, &TargetMachine) -> T) -> T {
    let context = Context::create();
    let machine = machine::create(target, Level::O0);
    let sample = machine::parse_module(&context, SAMPLE.as_bytes()).expect("the sample is valid");
    machine::set_target(&sample, &machine);
    work(&sample, &machine)
}

/// Sees whether `module` would come through to an object that links. It is left as it is.
pub fn rehearse(
    pipeline: &Pipeline,
    module: &Module,
    machine: &TargetMachine,
) -> Result<(), PipelineError> {
    let rehearsal = isolate::in_copy(|| {
        // Some passes write files. In a folder that is removed at once, they leave none.
        let _ = tempfile::tempdir().map(std::env::set_current_dir);
        perform(pipeline, module, machine)
    });
    match rehearsal {
        Ok(finished) => finished.result,
        // A system that has no room for a copy is left to try the real thing.
        Err(isolate::Crash::NoCopy) => Ok(()),
        Err(crash) => Err(PipelineError::GaveUp(crash.reason().to_owned())),
    }
}

fn perform(
    pipeline: &Pipeline,
    module: &Module,
    machine: &TargetMachine,
) -> Result<(), PipelineError> {
    let (imported, had_main) = (imports(module), offers_main(module));
    pipeline.run(module, machine)?;
    module.verify().map_err(|_| PipelineError::GaveUp("it leaves invalid IR".into()))?;
    if let Some(symbol) = imports(module).into_iter().find(|name| !imported.contains(name)) {
        return Err(PipelineError::NeedsLibrary(symbol));
    }
    if had_main && !offers_main(module) {
        return Err(PipelineError::GaveUp("the program no longer offers `main`".into()));
    }
    machine::generate(machine, module, FileType::Object);
    Ok(())
}

fn imports(module: &Module) -> Vec<String> {
    let is_imported = |symbol: &GlobalValue| {
        let has_no_code =
            symbol.is_declaration() || symbol.get_linkage() == Linkage::AvailableExternally;
        has_no_code && symbol.as_pointer_value().get_first_use().is_some()
    };
    let symbols = machine::symbols(module).filter(is_imported);
    let names = symbols.map(|symbol| symbol.get_name().to_string_lossy().into_owned());
    names.filter(|name| !name.starts_with("llvm.")).collect()
}

fn offers_main(module: &Module) -> bool {
    let main = machine::symbols(module).find(|symbol| symbol.get_name() == c"main");
    main.is_some_and(|main| !main.is_declaration() && main.get_linkage() == Linkage::External)
}
