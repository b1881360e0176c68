//! The command line of `tinyc`.

use clap::{Parser, Subcommand, ValueHint};

use super::check::CheckArguments;
use super::compare::CompareArguments;
use super::compile::CompileArguments;
use super::console::ReportFlags;
use super::explore::ExploreArguments;
use super::generate::GenerateArguments;
use super::grade::GradeArguments;
use super::run::RunArguments;
use super::translate::TranslateArguments;
use crate::base::source::Origin;
use crate::cli::flags::{LanguageFlags, MessageFlags};

const EXAMPLES: &str = "\
As in clang, -target, -emit-llvm, -march and the other -m, -f and -R flags work with one dash.
Makefiles may also pass -g0 to -g3, -ggdb, -Og, -Wall and -static.

Examples:
  tinyc -O2 prog.tiny                    write the executable ./prog
  tinyc run -O2 prog.imp                 build and run, leaving no file
  tinyc -O2 -S -emit-llvm prog.tiny      write the LLVM IR to prog.ll
  tinyc -O2 -S -masm=intel -o - prog.imp show the assembly
  tinyc -m32 -march=i486 prog.tiny       build for a 486
  tinyc -O2 --emit=remarks prog.tiny     say what was optimized, what was not, and why
  tinyc run -O2 prog.ll                  build and run LLVM IR
  tinyc compare prog.imp --run           see and time four builds
  tinyc explore --serve prog.tiny        edit it in a browser, beside its code
  tinyc translate my.grammar prog        use a language of your own
  tinyc explain E0108                    say more about an error";

/// Compiles the three Tiny languages and Impcore to native x86 programs
#[derive(Parser)]
#[command(name = "tinyc", version, after_help = EXAMPLES, args_override_self = true)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
#[command(
    arg_required_else_help = true,
    disable_help_subcommand = true,
    disable_version_flag = true
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,

    /// The program, or LLVM IR (.ll, .bc) or assembly (.s); `-` is standard input
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    pub file: Option<Origin>,

    /// Print the version; with --verbose, also the host and the LLVM
    #[arg(short = 'V', long, conflicts_with = "file")]
    pub version: bool,

    #[command(flatten)]
    pub compile: CompileArguments,

    #[command(flatten)]
    pub messages: MessageFlags,
}

#[derive(Subcommand)]
pub enum Command {
    /// Build a program and run it, leaving no file
    Run(Box<RunArguments>),
    /// Report errors and warnings, and build nothing
    Check(CheckArguments),
    /// Show several builds side by side: their code, its size and its speed
    Compare(CompareArguments),
    /// Show every stage beside the source, on a web page
    Explore(ExploreArguments),
    /// Translate a source in a language that a grammar file defines
    Translate(TranslateArguments),
    /// Write random programs, with their inputs and right outputs
    Generate(GenerateArguments),
    /// Test another compiler or interpreter against the right answers
    Grade(GradeArguments),
    /// Serve an editor, by the Language Server Protocol on standard input and output
    Lsp {
        /// Changes nothing; many editors pass it
        #[arg(long = "stdio")]
        _stdio: bool,
        /// Some editors pass this too, but the server ends with its input anyway
        #[arg(long = "clientProcessId", hide = true)]
        _client_process: Option<String>,
        #[command(flatten)]
        language: LanguageFlags,
    },
    /// List the triples and CPUs, and what can be made for each
    Targets,
    /// Give the long form of an error or warning
    Explain {
        /// Its code, such as E0108
        code: String,
    },
    /// Write a script that completes tinyc's commands in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Arguments {
    /// `None` for a command that builds nothing, and so has no stages to report.
    pub fn report_flags(&self) -> Option<ReportFlags> {
        match &self.command {
            None => self.file.as_ref().map(|_| self.compile.report),
            Some(Command::Run(arguments)) => Some(arguments.report),
            Some(Command::Check(arguments)) => Some(arguments.report),
            Some(Command::Compare(arguments)) => Some(arguments.report),
            Some(Command::Explore(arguments)) => Some(arguments.report),
            Some(Command::Translate(arguments)) => Some(arguments.report),
            Some(Command::Generate(_) | Command::Grade(_) | Command::Lsp { .. }) => None,
            Some(Command::Targets | Command::Explain { .. } | Command::Completions { .. }) => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn clap_accepts_the_definitions() {
        Arguments::command().debug_assert();
    }
}
