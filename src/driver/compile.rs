//! A whole build, from source to outputs.

use super::outputs::{Kind, Outputs};
use super::session::{Input, Session};
use crate::back::llvm::{CodegenInput, DebugInfo, IrForm, RemarkFilter};
use crate::back::{Build, BuildConfig, BuildInput, link};
use crate::base::diagnostic::Color;
use crate::base::failure::Failure;
use crate::base::monitor::{Monitor, Stage};
use crate::front::CheckedProgram;
use crate::middle::passes::{Context, Log, debuggable};
use crate::middle::split;
use crate::tools::inspect::{self, Format};

/// What to compile, and how.
pub struct Request<'a> {
    pub input: Input<'a>,
    pub config: BuildConfig,
    pub style: Style,
    /// Optimization remarks that match one of these are shown as notes.
    pub remarks: Vec<RemarkFilter>,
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
    request: &Request,
    session: &mut Session,
    outputs: &mut Outputs,
) -> Result<(), Failure> {
    let Request { input, config, style, .. } = request;
    // A build that cannot end in an executable should fail before it takes any time.
    if outputs.wants(Kind::Exe) || outputs.wants(Kind::Runtime) {
        link::runtime_for(config.codegen.target.platform)?;
    }

    if let Some(form) = input.ir_form() {
        return compile_ir(form, request, session, outputs);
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
    outputs.offer(Kind::Ranges, || inspect::ranges::render(program.lower(), style.format))?;
    if outputs.are_complete() {
        return Ok(());
    }
    let is_watched =
        outputs.wants(Kind::Passes) || outputs.wants(Kind::Remarks) || !request.remarks.is_empty();
    let core = lower(program, config, is_watched.then(Log::default), session.monitor);
    outputs.offer(Kind::Core, || inspect::core_tree(&core, style.format))?;
    if outputs.are_complete() {
        return Ok(());
    }

    back_end(BuildInput::Core(&core), request, session, outputs)
}

/// The user's own IR goes straight to the back end.
fn compile_ir(
    form: IrForm,
    request: &Request,
    session: &mut Session,
    outputs: &mut Outputs,
) -> Result<(), Failure> {
    if outputs.wants_early_stage() {
        return Err(Failure::usage("LLVM IR has no tokens, trees or stack code to show")
            .help("its views are `passes`, `remarks`, `machine-passes` and `disassembly`"));
    }
    let platform = request.config.codegen.target.platform;
    let ir = session.read_ir(request.input.origin, form)?;
    session.check_ir_for(&ir, platform, outputs.wants(Kind::Exe))?;
    outputs.offer(Kind::Runtime, || link::runtime_object_for(platform))?;
    back_end(BuildInput::Ir(&ir, &session.sources), request, session, outputs)
}

/// The back end generates LLVM IR, optimizes it, generates x86 code and links it.
fn back_end(
    input: BuildInput,
    Request { config, style, remarks, .. }: &Request,
    session: &Session,
    outputs: &mut Outputs,
) -> Result<(), Failure> {
    let build = Build::new(input, config.clone(), session.llvm()?, session.monitor)?;
    inspect::remarks::matching(&build, remarks)?.iter().for_each(|it| session.show(&it.note()));
    let Style { format, color, .. } = *style;
    outputs.offer(Kind::Passes, || inspect::passes::render(&build, format, color))?;
    outputs.offer(Kind::Remarks, || inspect::remarks::render(&build, format, color))?;
    outputs
        .offer(Kind::MachinePasses, || inspect::passes::render_machine(&build, format, color))?;
    outputs.offer(Kind::Disassembly, || inspect::disassembly::render(&build, format, color))?;
    outputs.offer(Kind::LlvmIr, || build.ir())?;
    outputs.offer(Kind::LlvmBc, || build.bitcode())?;
    outputs.offer(Kind::Asm, || match style.verbose_asm {
        true => inspect::assembly::commented(&build),
        false => build.assembly(),
    })?;
    outputs.offer(Kind::Obj, || build.object())?;
    outputs.offer(Kind::Exe, || build.executable())
}

/// The middle end: lowers a program to the core tree, and runs the passes over that tree. They
/// fill the `log`, if there is one.
pub(super) fn lower<'a>(
    program: CheckedProgram<'a>,
    config: &BuildConfig,
    mut log: Option<Log>,
    monitor: &Monitor,
) -> CodegenInput<'a> {
    let options = &config.codegen;
    let mut core = monitor.time(Stage::Lower, || program.lower());
    core.code.verify_after("lowering");
    let plan = split::Plan::new(&core, config.split_above, options.goal());
    let mut passes =
        if plan.is_worth_passes(&core) { config.core_passes.clone() } else { Vec::new() };
    if !passes.is_empty() {
        // Only those that changed something are worth a word to the user.
        monitor.time(Stage::OptimizeCore, || {
            let mut context = Context::new(&mut core, options.callers(), log.as_mut());
            passes.retain(|pass| context.run(pass));
        });
    }
    let mut input = monitor.time(Stage::Lower, || {
        if options.debug_info == DebugInfo::Full {
            debuggable::make_steppable(&mut core);
        }
        if options.lets_debugger_call() {
            debuggable::make_callable(&mut core);
        }
        // A large program is cut into partitions that compile on their own. Others stay whole.
        let partitioning = plan.carry_out(&mut core);
        CodegenInput::new(core, passes, partitioning, program.sources, program.file)
    });
    input.log = log.unwrap_or_default();
    if input.partitioning.is_large {
        let partitions = &input.partitioning.partitions;
        monitor.note_split(
            partitions.len(),
            partitions.iter().filter(|partition| partition.is_quick).count(),
        );
    }
    monitor.progress().notes = input.notes();
    input
}
