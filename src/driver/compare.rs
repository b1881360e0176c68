//! Building programs in several ways, and running each build.

use std::io;

use super::measure::{self, Behaviour};
use super::session::{Input, Session, Subject};
use super::variant::{Runnable, Variant};
use crate::back::BuildInput;
use crate::base::failure::Failure;
use crate::base::monitor::Stage;
use crate::base::os::process::{Executable, file_in_memory};
use crate::base::runtime::LACKS_INSTRUCTION;
use crate::tools::inspect::Focus;
use crate::tools::inspect::compare::{Entry, Run, Timing};
use crate::tools::inspect::escape::plain;

/// What to find out about each build, beside its code.
pub struct Questions<'a> {
    /// The builds are run only if there is an input to give them.
    pub input: Option<&'a [u8]>,
    pub estimates: bool,
    /// Only the function of this name is shown and counted.
    pub function: Option<&'a str>,
}

#[derive(Default)]
pub struct Comparison {
    pub entries: Vec<Entry>,
    /// The label of each build that ran, and what the run did.
    pub behaviours: Vec<(String, Behaviour)>,
}

/// Builds each source with each variant.
pub fn compare(
    sources: &[Input],
    variants: &[Variant],
    &Questions { input, estimates, function }: &Questions,
    session: &mut Session,
) -> Result<Comparison, Failure> {
    let mut comparison = Comparison::default();
    let mut executables = Vec::new();
    for source in sources {
        let subject = session.read(source)?;
        let program = match &subject {
            Subject::Source(analysis) => analysis.program(&session.sources),
            Subject::Code(..) => None,
        };
        for variant in variants {
            variant.build(&subject, session, None, input.is_some(), |build| {
                let focus = match build.input {
                    BuildInput::Ir(ir, _) => Focus::of_symbols(ir.interface.names(), function)?,
                    BuildInput::Core(_) => {
                        Focus::of_source(program.ok_or(Failure::Rejected)?, function)?
                    }
                };
                let mut entry =
                    Entry::new(&variant.label, build, &focus, estimates, &comparison.entries)?;
                if sources.len() > 1 {
                    entry.label = format!("{} {}", plain(&source.origin.to_string()), entry.label);
                }
                match input.map(|_| Runnable::new(build)).transpose()? {
                    Some(Runnable::Yes(it)) => executables.push((comparison.entries.len(), it)),
                    Some(Runnable::No(reason)) => entry.run = Some(Run::Skipped(reason)),
                    None => {}
                }
                comparison.entries.push(entry);
                Ok(())
            })?;
        }
    }
    if let Some(input) = input.filter(|_| !executables.is_empty()) {
        let ran = session.monitor.time(Stage::Run, || comparison.run(&executables, input));
        ran.map_err(|error| Failure::error(format!("cannot run the builds: {error}")))?;
    }
    Ok(comparison)
}

impl Comparison {
    /// Each executable comes with the index of its entry. All run once to show what they do, and
    /// then those with distinct code are timed.
    fn run(&mut self, executables: &[(usize, Executable)], input: &[u8]) -> io::Result<()> {
        let input = file_in_memory(input)?;
        let mut timed = Vec::new();
        for &(index, ref executable) in executables {
            let behaviour = measure::run(executable, &input)?;
            if behaviour.last_message.ends_with(LACKS_INSTRUCTION) {
                let reason = "this machine lacks an instruction that it uses";
                self.entries[index].run = Some(Run::Skipped(reason.into()));
                continue;
            }
            let twin = self.entries[index].same_code_as.map(|twin| &self.entries[twin].run);
            if !matches!(twin, Some(Some(Run::Ran { .. }))) {
                timed.push((index, executable));
            }
            self.entries[index].run = Some(Run::Ran { status: behaviour.status });
            self.behaviours.push((self.entries[index].label.clone(), behaviour));
        }
        let (indices, timed): (Vec<_>, Vec<_>) = timed.into_iter().unzip();
        for (index, times) in indices.into_iter().zip(measure::interleaved(&timed, &input)?) {
            self.entries[index].timing = Some(Timing::new(times));
        }
        Ok(())
    }
}
