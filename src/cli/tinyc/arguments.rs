//! The command line of `tinyc`.

use std::num::NonZero;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueHint};

use super::compare::CompareArguments;
use super::compile::CompileArguments;
use super::explore::ExploreArguments;
use super::failure::Failure;
use super::session::Session;
use crate::back::llvm::{CodegenOptions, DebugInfo, Level, Pipeline, Syntax};
use crate::back::target::{Bits, Request, Target};
use crate::base::source::Origin;
use crate::cli::flags::{LanguageFlags, MessageFlags};
use crate::driver::BuildConfig;
use crate::middle::split;

const EXAMPLES: &str = "\
As in clang, -m32, -m64, -march, -masm, -target, -fverbose-asm and -emit-llvm work with one dash.

Examples:
  tinyc -O2 prog.tiny                    write the executable ./prog
  tinyc run -O2 prog.imp                 build and run, leaving no file
  tinyc -O2 -S -emit-llvm prog.tiny      write the LLVM IR to prog.ll
  tinyc -O2 -S -masm=intel -o - prog.imp show the assembly
  tinyc -m32 -march=i486 prog.tiny       build for a 486
  tinyc compare prog.imp --run           see and time four builds
  tinyc explain E0108                    say more about an error";

/// Compiles calculator TINY, structured Tiny and Impcore to native x86 programs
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

    /// The program; `-` is standard input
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
    Run {
        /// The program; `-` is standard input
        #[arg(value_hint = ValueHint::FilePath)]
        file: Origin,
        #[command(flatten)]
        build: BuildFlags,
        #[command(flatten)]
        language: LanguageFlags,
        #[command(flatten)]
        report: ReportFlags,
    },
    /// Report errors and warnings, and build nothing
    Check {
        /// The programs; `-` is standard input
        #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
        files: Vec<Origin>,
        #[command(flatten)]
        language: LanguageFlags,
        #[command(flatten)]
        report: ReportFlags,
    },
    /// Show several builds side by side: their code, its size and its speed
    Compare(CompareArguments),
    /// Write a web page that shows every stage beside the source
    Explore(ExploreArguments),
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

/// The flags that change the code but not its meaning.
#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Code")]
pub struct BuildFlags {
    /// The optimization level
    #[arg(short = 'O', value_name = "LEVEL", default_value = "0")]
    level: Level,

    /// An LLVM pipeline in opt's syntax, in place of the level's
    #[arg(long, value_name = "PIPELINE")]
    passes: Option<String>,

    /// Add debug information: lines, functions and variables
    #[arg(short = 'g')]
    debug: bool,

    /// The target triple; x86-64 Linux by default
    #[arg(long, value_name = "TRIPLE")]
    target: Option<String>,

    /// Make 32-bit code
    #[arg(long, overrides_with = "m64")]
    m32: bool,

    /// Make 64-bit code
    #[arg(long)]
    m64: bool,

    /// The processor, or `native`; the target's baseline by default
    #[arg(long, visible_alias = "march", value_name = "CPU")]
    cpu: Option<String>,

    /// Processor features to add or remove, as in +bmi2,-sse
    #[arg(long, value_name = "LIST", value_delimiter = ',', allow_hyphen_values = true)]
    features: Vec<String>,

    /// The syntax of assembly
    #[arg(long, value_name = "SYNTAX", default_value = "att")]
    masm: Syntax,

    /// Compile a program of more nodes than this in pieces; a statement has about four
    #[arg(long, value_name = "NODES", default_value_t = split::DEFAULT_LIMIT)]
    split_above: usize,

    /// Threads for a large program; all cores by default
    #[arg(short = 'j', long = "jobs", value_name = "N")]
    threads: Option<NonZero<usize>>,

    /// A linker that takes GNU ld's flags
    #[arg(long, value_name = "PATH")]
    linker: Option<PathBuf>,
}

#[derive(Args, Clone, Copy, Debug, Default)]
#[command(next_help_heading = "Messages")]
pub struct ReportFlags {
    /// Show the time that each stage took
    #[arg(long)]
    pub timings: bool,

    /// Show the commands that were run
    #[arg(short, long)]
    pub verbose: bool,
}

impl BuildFlags {
    pub fn config(&self, session: &Session) -> Result<BuildConfig, Failure> {
        let target = Target::new(Request {
            triple: self.target.as_deref(),
            bits: self.m32.then_some(Bits::ThirtyTwo).or(self.m64.then_some(Bits::SixtyFour)),
            cpu: self.cpu.as_deref(),
            features: &self.features,
        })?;
        if self.passes.is_some() {
            session.llvm()?;
        }
        let passes = self.passes.as_ref().map(|text| Pipeline::new(text, &target)).transpose()?;
        let codegen = CodegenOptions {
            target,
            level: self.level,
            passes,
            debug_info: if self.debug { DebugInfo::Full } else { DebugInfo::None },
            syntax: self.masm,
        };
        let BuildFlags { split_above, threads, .. } = *self;
        Ok(BuildConfig { codegen, split_above, threads, linker: self.linker.clone() })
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
