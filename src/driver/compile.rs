//! A whole build, from source to outputs.

use super::outputs::{Kind, Outputs};
use super::session::{Input, Session, Subject};
use crate::back::llvm::{CodegenInput, DebugInfo, RemarkFilter};
use crate::back::{Build, BuildConfig, BuildInput, link};
use crate::base::diagnostic::{Color, Diagnostic, quote};
use crate::base::failure::Failure;
use crate::base::monitor::{Monitor, Stage};
use crate::front::CheckedProgram;
use crate::middle::passes::{Context, Log, debuggable};
use crate::middle::split;
use crate::tools::inspect::{self, Focus, Format, Style};

/// What to compile, and how.
pub struct Request<'a> {
    pub input: Input<'a>,
    pub config: BuildConfig,
    pub looks: Looks<'a>,
    /// Optimization remarks that match one of these are shown as notes.
    pub remarks: Vec<RemarkFilter>,
    /// Whether the executable is about to be run on this machine.
    pub is_run_here: bool,
}

/// How the outputs that people read should look.
#[derive(Clone, Copy, Default)]
pub struct Looks<'a> {
    pub format: Format,
    pub color: Color,
    /// Whether assembly has comments with the source lines, and on its loops, spills and cold blocks.
    pub verbose_asm: bool,
    /// They show only the function of this name.
    pub function: Option<&'a str>,
}

/// Takes a program through the stages, and stops as soon as all the wanted `outputs` are made.
pub fn compile(
    request: &Request,
    session: &mut Session,
    outputs: &mut Outputs,
) -> Result<(), Failure> {
    let Request { input, config, looks, .. } = request;
    let runtime = || link::runtime_object_for(&config.codegen.target).map(Vec::from);
    // A build that cannot end in an executable should fail before it takes any time.
    if outputs.wants(Kind::Exe) || outputs.wants(Kind::Runtime) {
        link::runtime_object_for(&config.codegen.target)?;
    }

    // The front end scans, parses and checks. The user's own IR or assembly has no need of it.
    let analysis = match session.read(input)? {
        Subject::Source(analysis) => analysis,
        Subject::Code(file, form) => {
            outputs.refuse_stages_before(form)?;
            let ir = session.check_code(file, form, &config.codegen, outputs.wants(Kind::Exe))?;
            outputs.offer(Kind::Runtime, runtime)?;
            let focus = Focus::of_symbols(ir.interface.names(), looks.function)?;
            let input = BuildInput::Ir(&ir, &session.sources);
            return back_end(input, &focus, request, session, outputs);
        }
    };
    let file = &session.sources[analysis.file];
    let program = analysis.program(&session.sources);
    let focus = match (program, looks.function) {
        (Some(program), Some(name)) => Focus::of_source(program, Some(name))?,
        _ => Focus::default(),
    };
    let style = Style { format: looks.format, color: looks.color, focus: &focus };
    // Even a rejected program has tokens to show.
    outputs.offer_views(|view| view.render(style, file, analysis.language, program))?;
    let program = program.ok_or(Failure::Rejected)?;
    // These two need no later stage: code for the stack machine, and the ready-made runtime.
    outputs.offer(Kind::Stack, || inspect::stack_listing(program))?;
    outputs.offer(Kind::Runtime, runtime)?;

    // The middle end turns the syntax tree into the core tree, which all the languages share.
    outputs.offer(Kind::Ranges, || inspect::ranges::render(program.lower(), style))?;
    if outputs.are_complete() {
        return Ok(());
    }
    let is_watched =
        outputs.wants(Kind::Passes) || outputs.wants(Kind::Remarks) || !request.remarks.is_empty();
    let core = lower(program, config, is_watched.then(Log::default), session.monitor);
    outputs.offer(Kind::Core, || inspect::core_tree(&core, style))?;
    if !outputs.are_complete() {
        back_end(BuildInput::Core(&core), &focus, request, session, outputs)?;
    }
    if let Some(name) = looks.function.filter(|_| outputs.has_empty()) {
        let message =
            format!("{} has no code of its own: it is inlined, or never called", quote(name));
        session.show(&Diagnostic::warning(message).help("add `-fno-inline` or `--keep-functions`"));
    }
    Ok(())
}

/// The back end generates LLVM IR, optimizes it, generates x86 code and links it.
fn back_end(
    input: BuildInput,
    focus: &Focus,
    Request { config, looks, remarks, is_run_here, .. }: &Request,
    session: &Session,
    outputs: &mut Outputs,
) -> Result<(), Failure> {
    let build = Build::new(input, config.clone(), session.llvm()?, session.monitor)?;
    inspect::remarks::matching(&build, remarks)?.iter().for_each(|it| session.show(&it.note()));
    if *is_run_here {
        build.check_for_this_machine()?;
    }
    let style = Style { format: looks.format, color: looks.color, focus };
    outputs.offer(Kind::Passes, || inspect::passes::render(&build, style))?;
    outputs.offer(Kind::Remarks, || inspect::remarks::render(&build, style))?;
    outputs.offer(Kind::MachinePasses, || inspect::passes::render_machine(&build, style))?;
    outputs.offer(Kind::Disassembly, || inspect::disassembly::render(&build, style))?;
    outputs.offer(Kind::LlvmIr, || inspect::ir(&build, focus))?;
    outputs.offer(Kind::LlvmBc, || build.bitcode())?;
    outputs.offer(Kind::Asm, || inspect::assembly::render(&build, focus, looks.verbose_asm))?;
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
        monitor.note_split(partitions.len(), partitions.iter().filter(|it| it.is_quick).count());
    }
    monitor.progress().notes = input.notes();
    input
}
