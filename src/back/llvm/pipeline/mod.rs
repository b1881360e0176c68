//! Pipelines that a user wrote.
//!
//! LLVM trusts whoever names its passes: some abort outside their usual place, and some add calls
//! to libraries. So a pipeline is rehearsed in a copy of the process before it is run.

mod error;
mod names;

use inkwell::context::Context;
use inkwell::module::{Linkage, Module};
use inkwell::passes::PassBuilderOptions;
use inkwell::targets::{FileType, TargetMachine};
use inkwell::values::{BasicValue, GlobalValue};

pub use error::PipelineError;

use super::{Level, Library, isolate, library, machine};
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

/// A pipeline in `opt`'s syntax that has worked on a small program.
#[derive(Clone, Debug)]
pub struct Pipeline(String);

impl Pipeline {
    pub fn new(text: &str, target: &Target, _loaded: &Library) -> Result<Pipeline, PipelineError> {
        if !fork::IS_SUPPORTED {
            return Err(PipelineError::CannotRehearse);
        }
        let mut pipeline = String::new();
        for piece in text.split_inclusive([',', '(', ')']) {
            let name = piece.trim_end_matches([',', '(', ')']);
            pipeline += match name.trim() {
                name if name.starts_with("view-") => {
                    return Err(PipelineError::OpensWindow(name.to_owned()));
                }
                // Alone, this name asks for a test of LLVM that may abort on a correct program.
                "instcombine" => "instcombine<no-verify-fixpoint>",
                name => name,
            };
            pipeline += &piece[name.len()..];
        }
        if pipeline.is_empty() {
            pipeline += "no-op-module";
        }

        let context = Context::create();
        let machine = machine::create(target, Level::O0);
        let sample =
            machine::parse_module(&context, SAMPLE.as_bytes()).expect("the sample is valid");
        machine::set_target(&sample, &machine);
        rehearse(&pipeline, &sample, &machine)?;
        Ok(Pipeline(pipeline))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

pub(super) fn run(
    pipeline: &str,
    module: &Module,
    machine: &TargetMachine,
) -> Result<(), PipelineError> {
    // From LLVM 23 on, the attributes `optsize` and `minsize` alone ask for small code.
    let pipeline = match library::loaded_version().major() {
        ..23 => pipeline.to_owned(),
        23.. => pipeline.replace("<Os>", "<O2>").replace("<Oz>", "<O2>"),
    };
    let done = module.run_passes(&pipeline, machine, PassBuilderOptions::create());
    done.map_err(|error| PipelineError::Syntax(error.to_string()))
}

/// Sees whether `module` would come through to an object that links. It is left as it is.
pub(super) fn rehearse(
    pipeline: &str,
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

fn perform(pipeline: &str, module: &Module, machine: &TargetMachine) -> Result<(), PipelineError> {
    let imported = imports(module);
    let exported = exports(module);
    run(pipeline, module, machine)?;
    module.verify().map_err(|_| PipelineError::GaveUp("it leaves invalid IR".into()))?;
    if let Some(symbol) = imports(module).into_iter().find(|name| !imported.contains(name)) {
        return Err(PipelineError::NeedsLibrary(symbol));
    }
    let main = "main".to_owned();
    if exported.contains(&main) && !exports(module).contains(&main) {
        return Err(PipelineError::GaveUp("the program no longer offers `main`".into()));
    }
    machine::generate(machine, module, FileType::Object);
    Ok(())
}

fn imports(module: &Module) -> Vec<String> {
    let is_used = |symbol: &GlobalValue| symbol.as_pointer_value().get_first_use().is_some();
    let mut names = names_of(module, |symbol| {
        let has_no_code = symbol.get_linkage() == Linkage::AvailableExternally;
        (symbol.is_declaration() || has_no_code) && is_used(symbol)
    });
    names.retain(|name| !name.starts_with("llvm."));
    names
}

fn exports(module: &Module) -> Vec<String> {
    names_of(module, |symbol| !symbol.is_declaration() && symbol.get_linkage() == Linkage::External)
}

fn names_of(module: &Module, wanted: impl Fn(&GlobalValue) -> bool) -> Vec<String> {
    let symbols = machine::symbols(module).filter(wanted);
    symbols.map(|symbol| symbol.get_name().to_string_lossy().into_owned()).collect()
}
