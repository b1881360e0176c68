//! What a program is compiled for: a platform, a processor, and that processor's features.

mod names;
mod platform;

use std::fmt;

pub use platform::{Bits, Platform, Runtime};

use crate::base::diagnostic::{closest, quote};
use crate::base::failure::Failure;
use crate::base::os;

/// A combination that LLVM will accept.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Target {
    pub platform: Platform,
    pub cpu: Cpu,
    pub features: Vec<Feature>,
    /// Tune for this processor, but use only the instructions of `cpu`.
    pub tune: Option<Cpu>,
    /// `None` leaves it to the output: an executable is static, and other code is not.
    pub relocation: Option<Relocation>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relocation {
    /// The linker fixes every address.
    Static,
    /// The code may be loaded anywhere. On 32 bits, each function must first find out where it is.
    PositionIndependent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cpu {
    Named(&'static str),
    /// This machine's processor, with the features that it reports.
    Native,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Feature {
    pub name: &'static str,
    pub is_enabled: bool,
}

/// A target as the command line describes it. What is left out has its default.
#[derive(Clone, Copy, Debug, Default)]
pub struct Request<'a> {
    pub triple: Option<&'a str>,
    pub bits: Option<Bits>,
    pub cpu: Option<&'a str>,
    pub features: &'a [String],
    pub tune: Option<&'a str>,
    pub relocation: Option<Relocation>,
}

impl Target {
    pub fn new(request: Request) -> Result<Target, Failure> {
        let mut platform = request.triple.map_or(Ok(Platform::DEFAULT), Platform::parse)?;
        if let Some(bits) = request.bits {
            platform = platform.with_bits(bits)?;
        }
        let cpu = Cpu::parse(request.cpu.unwrap_or(platform.baseline_cpu()))?;
        cpu.check_width(platform)?;
        let tune = request.tune.map(Cpu::parse).transpose()?;
        let features = request.features.iter().filter(|text| !text.trim().is_empty());
        let features =
            features.map(|text| Feature::parse(text.trim())).collect::<Result<_, _>>()?;
        Ok(Target { platform, cpu, features, tune, relocation: request.relocation })
    }

    /// An executable is static unless `-fPIC` says otherwise.
    pub fn aim_at_executable(&mut self) {
        self.relocation.get_or_insert(Relocation::Static);
    }
}

/// Lists the processors whose widest mode is `bits`.
pub fn cpus(bits: Bits) -> impl Iterator<Item = &'static str> + Clone {
    match bits {
        Bits::ThirtyTwo => names::CPUS_32_BIT_ONLY.split(' '),
        Bits::SixtyFour => names::CPUS_64_BIT.split(' '),
    }
}

pub fn features() -> impl Iterator<Item = &'static str> + Clone {
    names::FEATURES.split(' ')
}

impl Cpu {
    fn parse(text: &str) -> Result<Cpu, Failure> {
        if text == "native" {
            return os::IS_X86.then_some(Cpu::Native).ok_or_else(|| {
                Failure::usage("`native` means this machine's processor, which is not an x86")
                    .help("name one, as in `-march=x86-64-v3`; `tinyc targets` lists them all")
            });
        }
        let all = cpus(Bits::SixtyFour).chain(cpus(Bits::ThirtyTwo));
        let Some(name) = all.clone().find(|&name| name == text) else {
            return Err(unknown("CPU", text, closest(text, all.chain(["native"]))));
        };
        Ok(Cpu::Named(name))
    }

    fn check_width(self, platform: Platform) -> Result<(), Failure> {
        let needs_64_bits = platform.architecture.bits() == Bits::SixtyFour;
        if let Cpu::Named(name) = self
            && needs_64_bits
            && cpus(Bits::ThirtyTwo).any(|old| old == name)
        {
            return Err(Failure::usage(format!(
                "`{name}` is a 32-bit CPU, but `{platform}` is a 64-bit target"
            ))
            .help("add `-m32`, or choose a 64-bit CPU such as `x86-64`"));
        }
        Ok(())
    }
}

impl Feature {
    /// Reads `+name` or `-name`. A bare name is turned on.
    fn parse(text: &str) -> Result<Feature, Failure> {
        let wanted = text.strip_prefix(['+', '-']).unwrap_or(text);
        match features().find(|&name| name == wanted) {
            Some(name) => Ok(Feature { name, is_enabled: !text.starts_with('-') }),
            None => Err(unknown("feature", wanted, closest(wanted, features()))),
        }
    }
}

impl fmt::Display for Feature {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}", if self.is_enabled { '+' } else { '-' }, self.name)
    }
}

fn unknown(kind: &str, text: &str, near: Option<&str>) -> Failure {
    refusal(format!("unknown {kind} {}", quote(text)), near)
}

fn refusal(message: String, near: Option<&str>) -> Failure {
    let guess = near.map_or(String::new(), |near| format!("did you mean `{near}`? "));
    Failure::usage(message).help(format!("{guess}`tinyc targets` lists them all"))
}
