//! `tinyc translate`: makes a translator from a grammar file, and runs it on a source.

use std::io::{BufWriter, Write};

use clap::{Args, ValueEnum, ValueHint};

use super::console::{Console, ReportFlags};
use super::output::{self, Destination};
use crate::attribute::Evaluator;
use crate::base::FlagValue;
use crate::base::failure::Failure;
use crate::base::monitor;

use crate::base::os::streams::Stdout;
use crate::base::source::Origin;
use crate::driver::Session;
use crate::tools::inspect::Format;
use crate::tools::inspect::translation::{Stage, Stop, Viewer};
use crate::tools::translator::Translator;

const EXAMPLES: &str = "\
Examples:
  echo 10.1 | tinyc translate binary -              print 2.5
  tinyc translate tiny prog.tiny -o prog.stack      translate for the stack machine
  tinyc translate my.grammar prog --emit=tree       show the tree in the course's format
  tinyc translate tiny --emit=grammar > my.grammar  start from a built-in grammar
  tinyc check my.grammar                            report a grammar's own mistakes";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct TranslateArguments {
    /// The grammar file, or one of the built-in grammars `binary` and `tiny`
    #[arg(value_name = "GRAMMAR", value_hint = ValueHint::FilePath)]
    grammar: Origin,

    /// The source; `-` is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    file: Option<Origin>,

    /// What to show; by default, the last stage that the grammar has
    #[arg(long, value_name = "STAGES", value_delimiter = ',')]
    emit: Vec<Stage>,

    /// The form of a stage; only the tree and the attributes can be drawn
    #[arg(long, value_name = "FORMAT")]
    format: Option<Format>,

    /// How to evaluate the attributes; lazy by default, but data-flow when they are shown
    #[arg(long, value_name = "EVALUATOR")]
    evaluate: Option<Evaluation>,

    /// Write to this file, in place of standard output
    #[arg(short, value_name = "PATH", value_hint = ValueHint::FilePath)]
    output: Option<Destination>,

    #[command(flatten)]
    pub report: ReportFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Evaluation {
    /// Start from the root, and evaluate only what it needs
    Lazy,
    /// Start from the constants, and evaluate everything
    DataFlow,
}

pub fn translate(
    arguments: &TranslateArguments,
    session: &mut Session,
    console: &Console,
) -> Result<(), Failure> {
    let origin = arguments.source()?;
    let (grammar, translator) = session.generate(&arguments.grammar)?;
    let (stages, format) = arguments.stages(&translator)?;
    let file = origin.map(|it| session.load(it)).transpose()?.unwrap_or(grammar);
    let evaluator = match arguments.evaluate {
        Some(Evaluation::DataFlow) => Evaluator::DataFlow,
        None if stages.contains(&Stage::Attributes) => Evaluator::DataFlow,
        Some(Evaluation::Lazy) | None => Evaluator::Lazy,
    };
    let (grammar, file) = (&session.sources[grammar], &session.sources[file]);
    let viewer = Viewer { translator: &translator, grammar, file, evaluator, format };

    console.stop_progress();
    let mut bytes = Vec::new();
    let verdict = session.monitor.time(monitor::Stage::Translate, || match arguments.output {
        Some(Destination::File(_)) => show_all(&viewer, &stages, &mut bytes),
        // The text of a deep tree is far larger than the tree, so it is not kept.
        _ => show_all(&viewer, &stages, &mut BufWriter::with_capacity(64 << 10, Stdout)),
    });
    if let Some(destination @ Destination::File(_)) = arguments.output.clone()
        && (verdict.is_ok() || !bytes.is_empty())
    {
        destination.warn_if_misnamed(format, session);
        destination.write(bytes, &session.sources)?;
    }
    match verdict {
        Ok(()) => return Ok(()),
        Err(Stop::Write(error)) => return output::printed(Err(error)),
        Err(Stop::Rejected(diagnostic)) => session.show(&diagnostic),
        Err(Stop::Errors(lines)) => console.remark(lines.strip_suffix('\n').unwrap_or(&lines)),
    }
    Err(Failure::Rejected)
}

/// Shows each stage, also after one has failed: the trace may tell why there is no tree.
fn show_all(viewer: &Viewer, stages: &[Stage], out: &mut impl Write) -> Result<(), Stop> {
    let verdicts: Vec<_> = stages.iter().map(|&stage| viewer.show(stage, out)).collect();
    let flushed = out.flush();
    verdicts.into_iter().collect::<Result<(), _>>()?;
    Ok(flushed?)
}

impl TranslateArguments {
    /// Only `--emit=grammar` needs no source.
    fn source(&self) -> Result<Option<&Origin>, Failure> {
        match (&self.grammar, &self.file) {
            (_, None) if self.emit != [Stage::Grammar] => {
                Err(Failure::usage("there is no source to translate")
                    .help("name it after the grammar; `-` is standard input"))
            }
            (Origin::StandardInput, Some(Origin::StandardInput)) => {
                Err(Failure::usage("the grammar and the source cannot both be standard input"))
            }
            (_, file) => Ok(file.as_ref()),
        }
    }

    /// Without `--format`, the stages take the one that the output is named for, if they have it.
    fn stages(&self, translator: &Translator) -> Result<(Vec<Stage>, Format), Failure> {
        let stages =
            if self.emit.is_empty() { vec![Stage::last_of(translator)] } else { self.emit.clone() };
        let named = self.output.as_ref().and_then(Destination::format);
        let named = named.filter(|&format| stages.iter().all(|stage| stage.has_format(format)));
        let format = self.format.or(named).unwrap_or_default();
        for &stage in &stages {
            let name = stage.flag_value();
            if !stage.is_in(translator) {
                let help =
                    "the rules follow a line `%%`, and the attribute grammar follows another";
                let message = format!("the grammar has too few parts for `--emit={name}`");
                return Err(Failure::usage(message).help(help));
            } else if !stage.has_format(format) {
                let help = "`--emit=tree` and `--emit=attributes` have every format";
                let message = format!("the stage `{name}` has no format `{}`", format.flag_value());
                return Err(Failure::usage(message).help(help));
            }
        }
        Ok((stages, format))
    }
}
