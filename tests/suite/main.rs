//! The integration tests, with a module for each layer. `docs/testing.md` describes them.

// A test that is in no list would never run.
#![deny(dead_code)]

mod harness;
pub mod support;

mod assembly;
mod attribute;
mod axioms;
mod basis;
mod class;
mod code_flags;
mod command_line;
mod compare;
mod core_tree;
mod debugger;
mod derivations;
mod diagnostics;
mod dialogue;
mod documentation;
mod emitted;
mod encodings;
mod estimates;
mod examples;
mod explanations;
mod explorer;
mod flex;
mod generate;
mod grade;
mod grammars;
mod hosted;
mod hosts;
mod ir_input;
mod layering;
mod limits;
mod linker;
mod llvm_faults;
mod llvm_loading;
mod lsp;
mod machine_code;
mod mistakes;
mod nesting;
mod optimizer;
mod outputs;
mod passes;
mod places;
mod programs;
mod random_grammars;
mod released;
mod remarks;
mod repl;
mod runtime;
mod self_check;
mod serve;
mod slips;
mod stack_machine;
mod streams;
mod surroundings;
mod targets;
mod translate;
mod views;

fn main() -> std::process::ExitCode {
    harness::run(vec![
        ("assembly", assembly::tests()),
        ("attribute", attribute::tests()),
        ("axioms", axioms::tests()),
        ("basis", basis::tests()),
        ("code_flags", code_flags::tests()),
        ("command_line", command_line::tests()),
        ("compare", compare::tests()),
        ("core_tree", core_tree::tests()),
        ("debugger", debugger::tests()),
        ("derivations", derivations::tests()),
        ("diagnostics", diagnostics::tests()),
        ("dialogue", dialogue::tests()),
        ("documentation", documentation::tests()),
        ("emitted", emitted::tests()),
        ("encodings", encodings::tests()),
        ("estimates", estimates::tests()),
        ("examples", examples::tests()),
        ("explanations", explanations::tests()),
        ("explorer", explorer::tests()),
        ("generate", generate::tests()),
        ("grade", grade::tests()),
        ("class", class::tests()),
        ("flex", flex::tests()),
        ("grammars", grammars::tests()),
        ("hosted", hosted::tests()),
        ("hosts", hosts::tests()),
        ("ir_input", ir_input::tests()),
        ("layering", layering::tests()),
        ("limits", limits::tests()),
        ("linker", linker::tests()),
        ("llvm_faults", llvm_faults::tests()),
        ("llvm_loading", llvm_loading::tests()),
        ("lsp", lsp::tests()),
        ("machine_code", machine_code::tests()),
        ("mistakes", mistakes::tests()),
        ("nesting", nesting::tests()),
        ("optimizer", optimizer::tests()),
        ("outputs", outputs::tests()),
        ("passes", passes::tests()),
        ("places", places::tests()),
        ("programs", programs::tests()),
        ("random_grammars", random_grammars::tests()),
        ("released", released::tests()),
        ("remarks", remarks::tests()),
        ("repl", repl::tests()),
        ("runtime", runtime::tests()),
        ("self_check", self_check::tests()),
        ("serve", serve::tests()),
        ("slips", slips::tests()),
        ("stack_machine", stack_machine::tests()),
        ("streams", streams::tests()),
        ("surroundings", surroundings::tests()),
        ("targets", targets::tests()),
        ("translate", translate::tests()),
        ("views", views::tests()),
    ])
}
