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
    relocation: Option<Relocation>,
    runtime: Option<RuntimeKind>,
    /// Whether no flag has chosen a system, or a processor of another kind than the host's.
    is_default: bool,
    /// Whether the code is that of an executable, which need not be position-independent.
    is_in_executable: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum RuntimeKind {
    /// Needs no library, and tinyc links it; for x86 Linux and Windows
    Static,
    /// Stands on this machine's C library, and `cc` links it
    Hosted,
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
    pub runtime: Option<RuntimeKind>,
}

impl Target {
    pub fn new(request: Request) -> Result<Target, Failure> {
        let Request { triple, bits, relocation, runtime, .. } = request;
        let host = Platform::HOST.filter(|host| host.is_arm() && request.cpu == Some("native"));
        let mut platform = triple.map_or(Ok(host.unwrap_or(Platform::DEFAULT)), Platform::parse)?;
        if let Some(bits) = bits {
            platform = platform.with_bits(bits)?;
        }
        let cpu = Cpu::parse(request.cpu.unwrap_or(platform.baseline_cpu()), platform)?;
        cpu.check_width(platform)?;
        let tune = request.tune.map(|name| Cpu::parse(name, platform)).transpose()?;
        let features = request.features.iter().filter(|text| !text.trim().is_empty());
        let features: Vec<_> =
            features.map(|text| Feature::parse(text.trim())).collect::<Result<_, _>>()?;
        if let Some(Feature { name, .. }) = features.first().filter(|_| platform.is_arm()) {
            return Err(Failure::usage(format!(
                "`{name}` is a feature of x86, but `{platform}` is ARM"
            )));
        }
        let names_processor = request.cpu.or(request.tune).is_some() || !features.is_empty();
        let suits_host = !names_processor || Platform::HOST.is_some_and(|host| !host.is_arm());
        let is_default = triple.is_none() && bits != Some(Bits::ThirtyTwo) && suits_host;
        let is_in_executable = false;
        Ok(Target {
            platform,
            cpu,
            features,
            tune,
            relocation,
            runtime,
            is_default,
            is_in_executable,
        })
    }

    /// The same platform, with its code as an executable would have it.
    pub fn as_in_executable(&self) -> Target {
        Target { is_in_executable: true, ..self.clone() }
    }

    /// What an executable is built for. Unlike other outputs, it is for this machine by default.
    pub fn for_executable(&self) -> Target {
        let mut target = self.as_in_executable();
        if let Some(host) = Platform::HOST.filter(|_| self.is_default) {
            target.platform = host;
            if host.is_arm() {
                target.cpu = Cpu::Named(host.baseline_cpu());
            }
        }
        target
    }

    /// Unless a flag says otherwise, only a static executable has fixed addresses.
    pub fn relocation(&self) -> Relocation {
        let is_static = self.runtime != Some(RuntimeKind::Hosted) && !self.platform.is_arm();
        let usual = if self.is_in_executable && is_static {
            Relocation::Static
        } else {
            Relocation::PositionIndependent
        };
        self.relocation.unwrap_or(usual)
    }

    /// The runtime for an executable of this target. The error says what can be made instead.
    pub fn runtime(&self) -> Result<Runtime, Failure> {
        let platform = self.platform;
        let Some(host) = Platform::HOST else {
            return Err(Failure::usage(match os::IS_WINDOWS {
                true => "on Windows, executables are made under WSL, which `wsl --install` sets up"
                    .into(),
                false => format!("executables are made on Linux and macOS, not on {}", os::HOST),
            })
            .help("`tiny FILE` runs a program here, with the same result"));
        };
        let (runtime, reason) = match self.runtime {
            None => (platform.runtime(), "it has no runtime on this host".into()),
            Some(RuntimeKind::Hosted) => (
                platform.is_host().then_some(Runtime::Hosted),
                format!("the hosted runtime is for `{host}`"),
            ),
            Some(RuntimeKind::Static) => (
                platform.runtime().filter(|&it| it != Runtime::Hosted),
                "it has no static runtime on this host".into(),
            ),
        };
        runtime.ok_or_else(|| {
            Failure::usage(format!("cannot make an executable for `{platform}`: {reason}")).help(
                "it can have an object (`-c`), assembly (`-S`) or LLVM IR (`--emit=llvm-ir`); \
                 `tinyc targets` lists the targets with executables",
            )
        })
    }
}

pub fn arm_cpus() -> impl Iterator<Item = &'static str> + Clone {
    names::CPUS_ARM.split(' ')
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
    fn parse(text: &str, platform: Platform) -> Result<Cpu, Failure> {
        if text == "native" {
            let is_own_kind =
                platform.is_arm() == cfg!(target_arch = "aarch64") && os::CAN_LOAD_LLVM;
            return is_own_kind.then_some(Cpu::Native).ok_or_else(|| {
                Failure::usage(format!(
                    "`native` means this machine's processor, which `{platform}` is not for"
                ))
                .help("name one; `tinyc targets` lists them all")
            });
        }
        let all = match platform.is_arm() {
            true => Vec::from_iter(arm_cpus()),
            false => cpus(Bits::SixtyFour).chain(cpus(Bits::ThirtyTwo)).collect(),
        };
        let Some(name) = all.iter().find(|&&name| name == text) else {
            let kind = if platform.is_arm() { "ARM CPU" } else { "CPU" };
            return Err(unknown(kind, text, closest(text, all.into_iter().chain(["native"]))));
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
