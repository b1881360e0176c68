//! Pipelines that a user wrote.
//!
//! LLVM trusts whoever names its passes: some abort outside their usual place, and some add calls
//! to libraries. So a pipeline is rehearsed in a copy of the process before it is run.

mod error;
mod names;

use std::io::Read;

use inkwell::context::Context;
use inkwell::module::{Linkage, Module};
use inkwell::passes::PassBuilderOptions;
use inkwell::targets::{FileType, TargetMachine};
use inkwell::values::{BasicValue, GlobalValue};

pub use error::PipelineError;

use super::{Level, Library, global_state, library, machine};
use crate::back::target::Target;
use crate::base::os::{fork, streams};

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

/// This mark precedes the verdict of a rehearsal, after whatever the passes print.
const VERDICT: &str = "\0verdict:";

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
    let copy = global_state::isolated(|| {
        // Some passes write files. In a folder that is removed at once, they leave none.
        let _ = tempfile::tempdir().map(std::env::set_current_dir);
        let verdict = perform(pipeline, module, machine).err().map(|error| error.encode());
        streams::print_error(&format!("{VERDICT}{}", verdict.unwrap_or_default()));
    });
    // If the system has no room for a copy, the pipeline must run unrehearsed.
    let Ok(mut copy) = copy else { return Ok(()) };
    let mut output = Vec::new();
    let _ = copy.output.read_to_end(&mut output);
    let output = String::from_utf8_lossy(&output);
    match output.rsplit_once(VERDICT) {
        Some((_, verdict)) => PipelineError::decode(verdict).map_or(Ok(()), Err),
        None => Err(PipelineError::from_last_words(&output)),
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
    let mut names = symbols(module, |symbol| {
        let has_no_code = symbol.get_linkage() == Linkage::AvailableExternally;
        (symbol.is_declaration() || has_no_code) && is_used(symbol)
    });
    names.retain(|name| !name.starts_with("llvm."));
    names
}

fn exports(module: &Module) -> Vec<String> {
    symbols(module, |symbol| !symbol.is_declaration() && symbol.get_linkage() == Linkage::External)
}

fn symbols(module: &Module, wanted: impl Fn(&GlobalValue) -> bool) -> Vec<String> {
    let functions = module.get_functions().map(|function| function.as_global_value());
    let symbols = functions.chain(module.get_globals()).filter(wanted);
    symbols.map(|symbol| symbol.get_name().to_string_lossy().into_owned()).collect()
}
