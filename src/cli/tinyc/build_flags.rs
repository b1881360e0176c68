//! The flags that say how to build a program.

use std::num::NonZero;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use crate::back::BuildConfig;
use crate::back::llvm::{
    CodegenOptions, DebugInfo, Level, Pipeline, RawOptions, RemarkFilter, RemarkKind, Switch,
    Switches, Syntax, VectorWidth,
};
use crate::back::target::{Bits, Relocation, Request, RuntimeKind, Target};
use crate::base::FlagValue;
use crate::base::diagnostic::{closest, quote};
use crate::base::failure::Failure;
use crate::driver::Session;
use crate::middle::analysis::cost::{self, Cost};
use crate::middle::passes::{self, Pass};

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

    /// Which of tinyc's own passes run, or `none`; all of them at -O2 and -O3
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    core_passes: Option<Vec<String>>,

    /// Add debug information: lines, functions and variables
    #[arg(short = 'g', overrides_with = "debug_info")]
    debug: bool,

    /// How much debug information to add; -g0, -g1 and -g2 say the same
    #[arg(long, value_name = "AMOUNT", default_value = "none")]
    debug_info: DebugInfo,

    /// The target triple; by default this machine for executables, and otherwise x86-64 Linux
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

    /// Processor features to add or remove, as in +bmi2,-sse; -mbmi2 -mno-sse says the same
    #[arg(long, value_name = "LIST", value_delimiter = ',', allow_hyphen_values = true)]
    features: Vec<String>,

    /// The processor to make the code fast for, without using more instructions than --cpu has
    #[arg(long, value_name = "CPU")]
    mtune: Option<String>,

    /// The widest vectors that the optimizer should use; `none` leaves it to the processor
    #[arg(long, value_name = "BITS", default_value = "none")]
    mprefer_vector_width: VectorWidth,

    /// Make position-independent code; the default for all but executables
    #[arg(long = "fPIC", overrides_with = "fno_pic")]
    fpic: bool,

    /// Make code for fixed addresses; the default for executables
    #[arg(long)]
    fno_pic: bool,

    /// -fNAME turns one of these on, and -fno-NAME off: vectorize, slp-vectorize, unroll-loops,
    /// inline, omit-frame-pointer, asynchronous-unwind-tables, jump-tables, optimize-sibling-calls
    #[arg(short = 'f', value_name = "NAME", value_parser = switch)]
    switches: Vec<(Switch, bool)>,

    /// Keep every function in the output, also when it is inlined everywhere
    #[arg(long)]
    keep_functions: bool,

    /// An option for LLVM itself, as in -mllvm -unroll-count=4
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true)]
    mllvm: Vec<String>,

    /// The syntax of assembly
    #[arg(long, value_name = "SYNTAX", default_value = "att")]
    masm: Syntax,

    /// Split a program that costs more than this; a simple statement costs about five
    #[arg(long, value_name = "COST", default_value_t = cost::MAX_PROGRAM)]
    split_above: Cost,

    /// Threads for a large program; all cores by default
    #[arg(short = 'j', long = "jobs", value_name = "N")]
    threads: Option<NonZero<usize>>,

    /// The runtime of an executable; the static one wherever there is one
    #[arg(long, value_name = "KIND")]
    runtime: Option<RuntimeKind>,

    /// A linker that takes GNU ld's flags or, for the hosted runtime, a C compiler
    #[arg(long, value_name = "PATH")]
    linker: Option<PathBuf>,

    /// Executables are static by default, so this is taken only for the sake of Makefiles
    #[arg(long = "static", hide = true)]
    _static: bool,
}

impl BuildFlags {
    pub fn config(&self, session: &Session) -> Result<BuildConfig, Failure> {
        let target = Target::new(Request {
            triple: self.target.as_deref(),
            bits: self.m32.then_some(Bits::ThirtyTwo).or(self.m64.then_some(Bits::SixtyFour)),
            cpu: self.cpu.as_deref(),
            features: &self.features,
            tune: self.mtune.as_deref(),
            runtime: self.runtime,
            relocation: (self.fpic.then_some(Relocation::PositionIndependent))
                .or(self.fno_pic.then_some(Relocation::Static)),
        })?;
        let raw_options = match &self.mllvm[..] {
            [] => RawOptions::default(),
            words => RawOptions::new(words, &target, session.llvm()?)?,
        };
        let (defaults, switches) = (raw_options.defaults(), Switches(self.switches.clone()));
        let passes = match &self.passes {
            Some(text) => {
                Some(Pipeline::tried(text, defaults, &switches, &target, session.llvm()?)?)
            }
            None => None,
        };
        let syntax = if target.platform.is_arm() { Syntax::Att } else { self.masm };
        let codegen = CodegenOptions {
            target,
            level: self.level,
            passes,
            debug_info: if self.debug { DebugInfo::Full } else { self.debug_info },
            syntax,
            vector_width: self.mprefer_vector_width,
            keeps_functions: self.keep_functions,
            switches,
            raw_options,
        };
        codegen.warnings().iter().for_each(|warning| session.show(warning));
        let BuildFlags { split_above, threads, .. } = *self;
        let (core_passes, linker) = (self.core_passes(&codegen.switches)?, self.linker.clone());
        Ok(BuildConfig { codegen, core_passes, split_above, threads, linker })
    }

    /// Finds a flag with which a build could start a program or write a file.
    pub fn outside_effect(&self, session: &Session) -> Result<Option<String>, Failure> {
        let pass = match &self.passes {
            Some(text) => Pipeline::unusual_pass(text, session.llvm()?),
            None => None,
        };
        Ok((self.linker.as_ref().map(|_| "`--linker`".to_owned()))
            .or(self.mllvm.first().map(|_| "`-mllvm`".to_owned()))
            .or(pass.map(|name| format!("the pass {}", quote(name)))))
    }

    fn core_passes(&self, switches: &Switches) -> Result<Vec<&'static Pass>, Failure> {
        let all = || passes::ALL.iter();
        let Some(chosen) = &self.core_passes else {
            // The passes make code larger, and peeling is a kind of inlining.
            let wants_speed = matches!(self.level, Level::O2 | Level::O3);
            let may_inline = switches.allow(Switch::Inline);
            let names = passes::optimizations()
                .filter(|&name| wants_speed && (may_inline || !matches!(name, "peel" | "inline")));
            return Ok(names.filter_map(passes::named).collect());
        };
        let names = Vec::from_iter(all().map(|pass| pass.name));
        match chosen.iter().find(|it| *it != "none" && !names.contains(&it.as_str())) {
            Some(unknown) => Err(Failure::usage(format!("tinyc has no pass {}", quote(unknown)))
                .help(format!("`--core-passes` takes `none`, or any of {}", names.join(", ")))),
            None => Ok(all().filter(|pass| chosen.iter().any(|it| it == pass.name)).collect()),
        }
    }
}

/// Reads what follows `-f`.
fn switch(word: &str) -> Result<(Switch, bool), String> {
    let name = word.strip_prefix("no-").unwrap_or(word);
    Switch::from_str(name, false).map(|switch| (switch, name == word)).map_err(|_| {
        let known = Vec::from_iter(Switch::value_variants().iter().map(FlagValue::flag_value));
        match closest(name, known.iter().map(String::as_str)) {
            Some(near) => format!("did you mean '-f{}'?", word.replace(name, near)),
            None => format!("-f and -fno- take {}", known.join(", ")),
        }
    })
}

// `-Rpass` and its kin show some of the optimizer's remarks during a build.
#[derive(Args)]
#[command(next_help_heading = "Remarks")]
pub struct RemarkFlags {
    /// Say what the passes with matching names did, as in -Rpass=inline
    #[arg(long = "Rpass", value_name = "REGEX")]
    passed: Option<String>,

    /// Say what they tried and did not do
    #[arg(long = "Rpass-missed", value_name = "REGEX")]
    missed: Option<String>,

    /// Say what they found out, such as why a loop is not vectorized
    #[arg(long = "Rpass-analysis", value_name = "REGEX")]
    analysis: Option<String>,
}

impl RemarkFlags {
    pub fn filters(&self, session: &Session) -> Result<Vec<RemarkFilter>, Failure> {
        let patterns =
            RemarkKind::ALL.into_iter().zip([&self.passed, &self.missed, &self.analysis]);
        let given = patterns.filter_map(|(kind, pattern)| Some((kind, pattern.as_deref()?)));
        given.map(|(kind, pattern)| RemarkFilter::new(kind, pattern, session.llvm()?)).collect()
    }
}
