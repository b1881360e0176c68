//! The languages, each with its generator and the engines that its programs run on.

use tinyc::tools::generate::{Dice, Style, calc, impcore, structured};
use tinyc::tools::reduce::Test;

use crate::aimed;
use crate::case::Case;
use crate::support::Engine;

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    Calc,
    Structured,
    Procedural,
    Impcore,
}

/// How each program is built.
#[derive(Clone, Copy)]
pub enum Builds {
    OneOfEachKind,
    OneOptimized,
    Arm,
}

impl Language {
    pub const ALL: [Language; 4] =
        [Language::Calc, Language::Structured, Language::Procedural, Language::Impcore];

    /// Program number `index` of those that `seed` gives.
    pub fn generate(self, seed: u32, index: u32, builds: Builds) -> Case {
        let name = format!("random_{seed}_{index}");
        let dice = &mut Dice::new(seed, index, Style::ROUGH);
        let content = match self {
            Language::Calc => calc::generate(dice),
            Language::Structured => structured::generate(dice),
            Language::Procedural => aimed::generate(dice),
            Language::Impcore => impcore::generate(dice, &name),
        };
        Case {
            language: self,
            name,
            engines: match builds {
                Builds::OneOfEachKind => self.engines(dice),
                Builds::OneOptimized => vec![optimized(dice)],
                Builds::Arm => {
                    let other = dice.pick(&["-O3 -march=apple-m1", "-Os", "-O0", "-O1"]);
                    ["-O2", other].map(|flags| Engine::Arm(flags.into())).into()
                }
            },
            test: Test { program: content.program.to_string(), input: content.input.to_string() },
            flags: content.flags,
            libraries: content
                .libraries
                .into_iter()
                .map(|(path, text)| (path, text.to_string()))
                .collect(),
        }
    }

    fn engines(self, dice: &mut Dice) -> Vec<Engine> {
        // A low threshold sends a small program down the path of a large one.
        let split =
            format!("--split-above={}", dice.pick(&[8, 30, 60, 120, 250, 500, 1_000, 2_000]));
        // Building takes most of the time, so each program gets only one of the rarer builds.
        let extra = match dice.roll() {
            0..30 => format!("-O0 {split}"),
            30..70 => format!("-O2 {split}"),
            70..80 => format!("-O2 -m32 {split}"),
            80..84 => format!("-O1 -g {split}"),
            _ => dice.pick(&["-O1", "-Os", "-Oz", "-O0 -g", "-O2 -g"]).to_owned(),
        };
        let wide = format!("-O3 -march={}", dice.pick(&runnable_cpus()));
        let level = dice.pick(&["-O0", "-O2", "-Oz", "-Oz"]);
        let cpu = dice.pick(&["", "", "-march=i386", "-march=i586", "-march=native"]);
        let narrow = format!("-m32 {level} {cpu}");
        // At `-O0`, LLVM hides no mistake of tinyc's own passes.
        let asserted = format!("-O0 {}", some_passes_asserted(dice));
        let builds = ["-O0".into(), asserted, "-O2".into(), wide, narrow, extra];
        let stack_machine = (self == Language::Structured).then_some(Engine::StackMachine);
        builds.into_iter().map(Engine::Native).chain(stack_machine).collect()
    }

    pub fn name(self) -> &'static str {
        match self {
            Language::Calc => "calc",
            Language::Structured => "structured",
            Language::Procedural => "procedural",
            Language::Impcore => "impcore",
        }
    }

    pub fn extension(self) -> &'static str {
        if self == Language::Impcore { "imp" } else { "tiny" }
    }

    pub fn comment_mark(self) -> char {
        if self == Language::Impcore { ';' } else { '#' }
    }
}

fn optimized(dice: &mut Dice) -> Engine {
    let mut flags = dice.pick(&["-O1", "-O2", "-O2", "-O3", "-Os"]).to_owned();
    if dice.percent(25) {
        flags += &format!(" {}", some_passes_asserted(dice));
    }
    let cpus = runnable_cpus();
    let target = match dice.roll() {
        0..15 => "-m32",
        15..30 => "--runtime=hosted",
        30..50 if cpus.contains(&"x86-64-v3") => "-march=x86-64-v3",
        50..65 if cpus.contains(&"x86-64-v4") => "-march=x86-64-v4",
        50..65 => return Engine::OptimizedOnly(flags + " -march=x86-64-v4"),
        _ => "",
    };
    Engine::Native(format!("{flags} {target}"))
}

/// Some of tinyc's own passes, and checks of all that the analysis claims of their result.
fn some_passes_asserted(dice: &mut Dice) -> String {
    let chance = dice.pick(&[50, 90, 100]);
    let chosen = tinyc::optimizations().filter(|_| dice.percent(chance)).chain(["assert"]);
    format!("--core-passes={}", Vec::from_iter(chosen).join(","))
}

/// The 64-bit CPUs whose code this machine can run.
fn runnable_cpus() -> Vec<&'static str> {
    let mut cpus = vec!["x86-64", "native"];
    #[cfg(target_arch = "x86_64")]
    {
        cpus.extend(is_x86_feature_detected!("sse4.2").then_some("x86-64-v2"));
        cpus.extend(is_x86_feature_detected!("avx2").then_some("x86-64-v3"));
        cpus.extend(is_x86_feature_detected!("avx512vl").then_some("x86-64-v4"));
    }
    cpus
}
