//! A whole build, from source to outputs.

use super::outputs::{Kind, Outputs};
use super::session::{Input, Session};
use crate::back::llvm::{CodegenInput, DebugInfo};
use crate::back::{Build, BuildConfig, link};
use crate::base::diagnostic::Color;
use crate::base::failure::Failure;
use crate::base::monitor::{Monitor, Stage};
use crate::front::CheckedProgram;
use crate::inspect::{self, Format};
use crate::middle::split;

/// What to compile, and how.
pub struct Request<'a> {
    pub input: Input<'a>,
    pub config: BuildConfig,
    pub style: Style,
}

/// How the outputs that people read should look.
#[derive(Clone, Copy, Default)]
pub struct Style {
    pub format: Format,
    pub color: Color,
    /// Whether assembly has each source line as a comment above its instructions.
    pub verbose_asm: bool,
}

/// Takes a program through the stages, and stops as soon as all the wanted `outputs` are made.
pub fn compile(
    Request { input, config, style }: &Request,
    session: &mut Session,
    outputs: &mut Outputs,
) -> Result<(), Failure> {
    // A build that cannot end in an executable should fail before it takes any time.
    if outputs.wants(Kind::Exe) || outputs.wants(Kind::Runtime) {
        link::runtime_for(config.codegen.target.platform)?;
    }

    // The front end scans, parses and checks. Even a rejected program has tokens to show.
    let analysis = session.analyze(input)?;
    let file = &session.sources[analysis.file];
    let program = analysis.program(&session.sources);
    outputs.offer_views(|view| view.render(style.format, file, analysis.language, program))?;
    let program = program.ok_or(Failure::Rejected)?;
    // These two need no later stage: code for the stack machine, and the ready-made runtime.
    outputs.offer(Kind::Stack, || inspect::stack_listing(program))?;
    outputs.offer(Kind::Runtime, || link::runtime_object_for(config.codegen.target.platform))?;
    if outputs.are_complete() {
        return Ok(());
    }

    // The middle end turns the syntax tree into the core tree, which all the languages share.
    let core = lower(program, config, session.monitor);
    outputs.offer(Kind::Core, || inspect::core_tree(&core, style.format))?;
    if outputs.are_complete() {
        return Ok(());
    }

    // The back end generates LLVM IR, optimizes it, generates x86 code and links it.
    let build = Build::new(&core, config.clone(), session.llvm()?, session.monitor)?;
    outputs.offer(Kind::Passes, || inspect::passes::render(&build, style.format, style.color))?;
    outputs.offer(Kind::LlvmIr, || build.ir())?;
    outputs.offer(Kind::LlvmBc, || build.bitcode())?;
    outputs.offer(Kind::Asm, || match style.verbose_asm {
        true => inspect::assembly::commented(&build),
        false => build.assembly(),
    })?;
    outputs.offer(Kind::Obj, || build.object())?;
    outputs.offer(Kind::Exe, || build.executable())
}

/// The middle end: lowers a program to the core tree, and runs the passes over that tree.
pub(super) fn lower<'a>(
    program: CheckedProgram<'a>,
    config: &BuildConfig,
    monitor: &Monitor,
) -> CodegenInput<'a> {
    monitor.time(Stage::Lower, || {
        let mut core = program.lower();
        // Peeling makes code larger, so it is for `-O2` and `-O3`.
        if config.codegen.trades_size_for_speed() {
            core.code.peel_base_cases();
        }
        if config.codegen.debug_info == DebugInfo::Full {
            core.make_steppable();
        }
        if config.codegen.lets_debugger_call() {
            core.make_callable();
        }
        // A very large program is cut into pieces that compile on their own. Others stay whole.
        let partition = split::divide(&mut core, config.split_above);
        if partition.is_large {
            let run_once = partition.pieces.iter().filter(|piece| piece.runs_once).count();
            monitor.note_split(partition.pieces.len(), run_once);
        }
        CodegenInput::new(core, partition, program.sources, program.file)
    })
}
