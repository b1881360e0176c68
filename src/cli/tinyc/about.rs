//! The commands that describe tinyc itself: `--version`, `targets`, `explain` and `completions`.

use clap::CommandFactory;

use super::arguments::Arguments;
use super::output;
use crate::back::link;
use crate::back::llvm::LoadError;
use crate::back::target::{self, Bits, Platform};
use crate::base::diagnostic::{Code, Diagnostic, Severity, quote};
use crate::base::failure::Failure;
use crate::base::os;
use crate::driver::Session;
use crate::front::{self, listing};
use crate::tools::translator;

pub fn version() -> Result<(), Failure> {
    output::print(concat!("tinyc ", env!("CARGO_PKG_VERSION"), "\n").as_bytes())
}

/// Adds the host, what can be made on it, and the LLVM that a build would use.
pub fn verbose_version(session: &Session) -> Result<(), Failure> {
    version()?;
    let line = |text: String| output::print((text + "\n").as_bytes());
    line(format!("host: {}", os::HOST))?;
    for (runtime, reason) in link::missing_runtimes() {
        line(format!("no executables for {runtime}: {reason}"))?;
    }
    match session.llvm() {
        Ok(library) => line(format!("LLVM: {library}")),
        Err(error @ LoadError::Chosen(..)) => Err(error.into()),
        // Having none is a fact about this machine, and no failure of this command.
        Err(error) => {
            line("LLVM: none".into())?;
            session.show(&Diagnostic { severity: Severity::Note, ..error.into() });
            Ok(())
        }
    }
}

pub fn targets() -> Result<(), Failure> {
    let mut text = format!("{:<28}{:<14}what can be made\n", "--target", "baseline CPU");
    for platform in Platform::ALL {
        let made = match platform.runtime().filter(|&it| link::runtime_object(it).is_ok()) {
            Some(_) if platform.runs_here() => "IR, assembly, object, executable; runs here",
            Some(_) => "IR, assembly, object, executable",
            None => "IR, assembly, object",
        };
        text += &format!("{:<28}{:<14}{made}\n", platform.to_string(), platform.baseline_cpu());
    }
    let any_target = std::iter::once("native").chain(target::cpus(Bits::SixtyFour));
    text += &paragraph("-march, for any x86 target", any_target);
    text += &paragraph("-march, for 32-bit targets only", target::cpus(Bits::ThirtyTwo));
    text += &paragraph("--features, each with + or -", target::features());
    text += &paragraph("-march, for ARM targets", target::arm_cpus());
    output::print(text.as_bytes())
}

fn paragraph<'a>(heading: &str, words: impl Iterator<Item = &'a str>) -> String {
    const WIDTH: usize = 96;
    let mut lines = vec![format!("\n{heading}:"), " ".to_owned()];
    for word in words {
        match lines.last_mut().filter(|line| line.len() + word.len() < WIDTH) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(format!("  {word}")),
        }
    }
    lines.join("\n") + "\n"
}

pub fn explain(code: &str) -> Result<(), Failure> {
    let find = |code| front::explain(code).or(listing::explain(code)).or(translator::explain(code));
    let explanation = Code::parse(code).and_then(find).ok_or_else(|| {
        Failure::usage(format!("no error or warning has the code {}", quote(code)))
            .help("a message shows its code in brackets, as in `error[E0108]`")
    })?;
    output::print(format!("{explanation}\n").as_bytes())
}

pub fn completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "tinyc", &mut script);
    output::print(&script)
}
