//! The stages that differ from build to build.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::gaps::{self, Gaps};
use super::output::{self, Execution};
use super::panel::{Heading, Look, Panel, Row, Stage, Style};
use super::{Page, glossary, optimizer};
use crate::back::llvm::{Budget, Detail, first_name};
use crate::back::{Build, Pending};
use crate::base::failure::Failure;
use crate::base::source::SourceFile;
use crate::front::CheckedProgram;
use crate::tools::inspect::assembly::{Assembly, Function, Line};
use crate::tools::inspect::escape::plain;
use crate::tools::inspect::passes::{Pipeline, Trace};
use crate::tools::inspect::{Focus, estimate, places, remarks, tokens};

/// A longer program is not built. The page needs each build several times over, and a pane could
/// show only the start of the result.
const MAX_TOKENS: usize = 200_000;

/// A pane could not show more than LLVM prints within these budgets.
const PASSES_BYTES: usize = 24 << 20;
const MACHINE_IR_BYTES: usize = 1 << 20;
const MAX_PARTITIONS: usize = 2;
const MAX_LOOPS: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum BuildStage {
    Ir,
    Passes,
    OptimizedIr,
    Remarks,
    MachineIr,
    Assembly,
    Loops,
    Output,
}

/// What one build makes of the program.
pub struct Listings {
    label: String,
    panels: FxHashMap<BuildStage, Panel>,
    /// Other processes are still making these.
    pending: Vec<(BuildStage, Pending<Panel>)>,
}

/// Makes panels, and keeps what several of them need.
struct Maker<'a> {
    build: &'a Build<'a>,
    focus: &'a Focus,
    file: &'a SourceFile,
    run: &'a dyn Fn() -> Execution,
    optimized_ir: OnceCell<String>,
    functions: OnceCell<Vec<Function>>,
}

impl BuildStage {
    pub const ALL: [BuildStage; 8] = {
        use BuildStage::*;
        [Ir, Passes, OptimizedIr, Remarks, MachineIr, Assembly, Loops, Output]
    };
    pub const OF_ASSEMBLY: [BuildStage; 3] =
        [BuildStage::Assembly, BuildStage::Loops, BuildStage::Output];

    pub fn title(self) -> &'static str {
        self.description().0
    }

    /// These take longest, and share nothing with the others.
    fn is_costly(self) -> bool {
        matches!(self, BuildStage::Passes | BuildStage::Remarks | BuildStage::MachineIr)
    }

    fn description(self) -> (&'static str, &'static str, Look) {
        use BuildStage::*;
        match self {
            Ir => ("LLVM IR", "Before optimizing", Look::Code),
            Passes => ("Passes", "Each pass that changed the program", Look::Diffs),
            OptimizedIr => ("Optimized IR", "After the passes", Look::Code),
            Remarks => ("Remarks", "What the optimizer did and did not do", Look::Prose),
            MachineIr => ("Machine IR", "After the code generator's main steps", Look::Diffs),
            Assembly => ("Assembly", "Without directives", Look::Code),
            Loops => ("Loops", "Cycles for an iteration, as llvm-mca estimates them", Look::Diffs),
            Output => ("Output", "What the program writes when it runs", Look::Wrapped),
        }
    }
}

impl Page {
    /// Each build has panels for those of the `stages` that are wanted.
    pub fn add_builds(&mut self, stages: &[BuildStage], mut builds: Vec<Listings>) {
        self.builds = builds.iter().map(|build| build.label.clone()).collect();
        for Listings { panels, pending, .. } in &mut builds {
            for (stage, wait) in pending.drain(..) {
                panels.insert(stage, wait().unwrap_or_else(Panel::of_note));
            }
        }
        for stage in stages {
            let (title, about, look) = stage.description();
            let panels = builds.iter_mut().filter_map(|build| build.panels.remove(stage)).collect();
            self.stages.push(Stage::per_build(title, about, look, panels));
        }
    }
}

impl Listings {
    pub fn new(
        label: &str,
        stages: &[BuildStage],
        build: &Build,
        focus: &Focus,
        run: &dyn Fn() -> Execution,
    ) -> Result<Listings, Failure> {
        let build = &build.with_lines()?;
        let file = &build.input.sources()[build.input.file()];
        let (optimized_ir, functions) = Default::default();
        let maker = Maker { build, focus, file, run, optimized_ir, functions };
        let panel =
            |stage| maker.panel(stage).unwrap_or_else(|failure| Panel::of_note(failure.summary()));
        let is_apart = |stage: &&BuildStage| stages.len() > 1 && stage.is_costly();
        let (apart, rest): (Vec<_>, Vec<_>) = stages.iter().partition(is_apart);
        let pending = apart.into_iter().map(|it| (it, build.in_background(|| panel(it)))).collect();
        let panels = rest.into_iter().map(|stage| (stage, panel(stage))).collect();
        Ok(Listings { label: label.to_owned(), panels, pending })
    }

    /// Stands for a build that was not made, and shows `note` in its place.
    pub fn absent(label: &str, stages: &[BuildStage], note: &str) -> Listings {
        let panels = stages.iter().map(|&stage| (stage, Panel::of_note(note))).collect();
        Listings { label: label.to_owned(), panels, pending: Vec::new() }
    }

    /// The note to show if the program is too long to be built for a page.
    pub fn refusal(program: CheckedProgram) -> Option<String> {
        (tokens::of_all_files(program).len() > MAX_TOKENS).then(|| {
            format!(
                "A program of more than {MAX_TOKENS} tokens is not built for this page. \
                 tinyc --emit shows its code."
            )
        })
    }
}

impl Maker<'_> {
    fn panel(&self, stage: BuildStage) -> Result<Panel, Failure> {
        let Maker { build, focus, file, .. } = *self;
        let sample = build.sample(MAX_PARTITIONS).filter(|_| stage.is_costly());
        let build = sample.as_ref().unwrap_or(build);
        let trace = |of, bytes| Trace::new(of, build, focus, Detail::Outline, Budget(bytes));
        let panel = match stage {
            BuildStage::Ir => {
                let ir = self.first_ir();
                Panel::of_rows(self.ir_rows(&ir)).with_gaps(self.gone_functions(&ir))
            }
            BuildStage::Passes => {
                let trace = trace(Pipeline::Optimizer, PASSES_BYTES)?;
                let opened = optimizer::most_saving(&trace);
                optimizer::steps(&trace, glossary::ir, opened).with_gaps(gaps::by_pass(&trace))
            }
            BuildStage::OptimizedIr => {
                Panel::of_rows(self.ir_rows(self.optimized_ir()?)).with_gaps(self.optimized_gaps()?)
            }
            BuildStage::Remarks => optimizer::remarks(&remarks::all(build)?, file),
            BuildStage::MachineIr => {
                let trace = trace(Pipeline::CodeGenerator, MACHINE_IR_BYTES)?;
                optimizer::steps(&trace, |_| None, Some(0))
            }
            BuildStage::Assembly => {
                let rows = Vec::from_iter(self.functions()?.iter().flat_map(|function| {
                    let heading = Row::new(&format!("{}:", function.name), Style::Heading, None);
                    let code = function.lines.iter().map(|line| assembly_row(line, file));
                    [heading].into_iter().chain(code).chain([Row::new("", Style::Plain, None)])
                }));
                let mut gaps = self.optimized_gaps()?;
                gaps.extend(gaps::in_assembly(&self.ir_rows(self.optimized_ir()?), &rows));
                Panel::of_rows(rows).with_gaps(gaps)
            }
            BuildStage::Loops => self.loops()?,
            BuildStage::Output => output::panel(&(self.run)(), file),
        };
        let note =
            "The program is large, so this covers only its first parts. tinyc --emit shows all.";
        Ok(panel.with_note(sample.map(|_| note.to_owned())))
    }

    fn first_ir(&self) -> String {
        self.build.unoptimized(|unit| unit.ir_with_places()).concat()
    }

    fn optimized_ir(&self) -> Result<&str, Failure> {
        let make = || Ok(String::from_utf8_lossy(&self.build.ir_with_places()?).into_owned());
        cached(&self.optimized_ir, make).map(String::as_str)
    }

    fn functions(&self) -> Result<&[Function], Failure> {
        let make = || Ok(Assembly::located(self.build)?.functions());
        cached(&self.functions, make).map(Vec::as_slice)
    }

    fn optimized_gaps(&self) -> Result<Gaps, Failure> {
        let after = self.optimized_ir()?;
        let mut gaps = gaps::after_passes(&self.ir_rows(&self.first_ir()), &self.ir_rows(after));
        gaps.extend(self.gone_functions(after));
        Ok(gaps)
    }

    /// The headings of the functions that `ir` does not define.
    fn gone_functions(&self, ir: &str) -> Gaps {
        let names = self.build.input.source_names();
        let symbols = ir.lines().filter(|line| line.starts_with("define ")).filter_map(first_name);
        let defined = FxHashSet::from_iter(symbols.filter_map(|symbol| names.get(symbol).copied()));
        let gone = self.focus.extents().iter().filter(|(_, name)| !defined.contains(&**name));
        gone.filter_map(|(span, _)| Some((self.file.line_of(*span)?, gaps::gone_function())))
            .collect()
    }

    /// The lines of a module, without its metadata.
    fn ir_rows(&self, ir: &str) -> Vec<Row> {
        let shown =
            ir.lines().filter(|it| !it.starts_with('!') && !it.trim_start().starts_with("#dbg_"));
        let row = |printed| {
            let (text, line) = places::split(printed, self.file);
            let style = match text.split(' ').next().unwrap_or_default() {
                "define" => Style::Heading,
                ";" | "source_filename" | "target" | "attributes" | "declare" => Style::Comment,
                label if label.ends_with(':') => Style::Keyword,
                _ => Style::Plain,
            };
            Row::new(&text, style, line).about(glossary::ir(&text))
        };
        shown.map(row).collect()
    }

    fn loops(&self) -> Result<Panel, Failure> {
        let estimates = estimate::loops(self.build, self.functions()?, self.focus, MAX_LOOPS)?;
        let mut panel = Panel::default();
        for it in &estimates {
            let cycles = it.cycles_per_pass.map(|_| format!("cycles: {}", it.figure()));
            let at_once = it.iterations_per_pass.filter(|&count| count > 1);
            let tally = cycles.unwrap_or_default()
                + &at_once.map(|it| format!(", {it} at once")).unwrap_or_default();
            let lead = if it.limited_by.is_some() { "Limited by" } else { "No estimate:" };
            let about = Some(format!("{lead} {}.", it.comment()));
            let heading =
                Heading { title: it.title(), tally, about, is_open: it.limited_by.is_some() };
            panel.section(Some(heading), it.code.iter().map(|line| assembly_row(line, self.file)));
        }
        Ok(panel.with_note(match estimates.len() {
            0 => Some("This build has no loops.".into()),
            MAX_LOOPS => Some(format!(
                "At most {MAX_LOOPS} loops are shown. tinyc compare --estimate has them all."
            )),
            _ => None,
        }))
    }
}

fn cached<T>(cell: &OnceCell<T>, make: impl FnOnce() -> Result<T, Failure>) -> Result<&T, Failure> {
    if cell.get().is_none() {
        _ = cell.set(make()?);
    }
    Ok(cell.get().expect("it has been made"))
}

fn assembly_row(line: &Line, file: &SourceFile) -> Row {
    let Line::Instruction { text, origin } = line else {
        return Row::new(line.text(), Style::Keyword, None);
    };
    let mut row = Row::new(&format!("  {text}"), Style::Plain, line.number_in(file));
    row.pieces
        .extend(origin.notes.iter().map(|note| (format!("  # {}", plain(note)), Style::Comment)));
    row.about(glossary::x86(text))
}
