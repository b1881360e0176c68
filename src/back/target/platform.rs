//! Architectures and operating systems, and the triples that name them.

use std::fmt;

use target_lexicon::{
    self as lexicon, Aarch64Architecture, DeploymentTarget, Environment, OperatingSystem, Triple,
    X86_32Architecture,
};

use super::{refusal, unknown};
use crate::base::diagnostic::{closest, quote};
use crate::base::failure::Failure;

/// A platform is shown as the triple that LLVM is given, which may differ from the one that was typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Platform {
    pub architecture: Architecture,
    pub system: System,
    /// A triple for macOS may name the oldest version that the code is for.
    macos_version: Option<DeploymentTarget>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Architecture {
    X86_64,
    /// x86-64's instructions with 32-bit pointers.
    X32,
    I386,
    I486,
    I586,
    I686,
    Arm64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Linux,
    WindowsGnu,
    WindowsMsvc,
    MacOs,
    FreeBsd,
    /// ELF objects for no operating system, as for a kernel.
    Bare,
}

/// The width of the processor's registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bits {
    ThirtyTwo,
    SixtyFour,
}

/// The builds of the runtime. Only a platform that has one can have executables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Runtime {
    Linux64,
    Linux32,
    Windows,
    /// For the host alone, on its C library. The others are static, and need none.
    Hosted,
}

impl Platform {
    /// The default on every host, so that the same flags give the same code everywhere.
    pub const DEFAULT: Platform = Platform::new(Architecture::X86_64, System::Linux);

    pub const ALL: [Platform; 17] = [
        Platform::DEFAULT,
        Platform::new(Architecture::I686, System::Linux),
        Platform::new(Architecture::I586, System::Linux),
        Platform::new(Architecture::I486, System::Linux),
        Platform::new(Architecture::I386, System::Linux),
        Platform::new(Architecture::X86_64, System::WindowsGnu),
        Platform::new(Architecture::X86_64, System::WindowsMsvc),
        Platform::new(Architecture::X32, System::Linux),
        Platform::new(Architecture::I686, System::WindowsGnu),
        Platform::new(Architecture::I686, System::WindowsMsvc),
        Platform::new(Architecture::X86_64, System::MacOs),
        Platform::new(Architecture::X86_64, System::FreeBsd),
        Platform::new(Architecture::I686, System::FreeBsd),
        Platform::new(Architecture::X86_64, System::Bare),
        Platform::new(Architecture::I686, System::Bare),
        Platform::new(Architecture::Arm64, System::Linux),
        Platform::new(Architecture::Arm64, System::MacOs),
    ];

    /// The platform that tinyc runs on, if it can make executables for it.
    pub const HOST: Option<Platform> = {
        let processor =
            if cfg!(target_arch = "aarch64") { Architecture::Arm64 } else { Architecture::X86_64 };
        let system = if cfg!(target_os = "macos") { System::MacOs } else { System::Linux };
        if cfg!(has_hosted_runtime) { Some(Platform::new(processor, system)) } else { None }
    };

    const fn new(architecture: Architecture, system: System) -> Platform {
        Platform { architecture, system, macos_version: None }
    }

    pub(super) fn parse(text: &str) -> Result<Platform, Failure> {
        Platform::recognize(text).filter(Platform::is_known).ok_or_else(|| {
            let triples = Platform::ALL.map(|platform| platform.to_string());
            let short = triples.iter().map(|triple| triple.replace("-unknown", ""));
            let triples: Vec<_> = short.chain(triples.clone()).collect();
            let near = closest(text, triples.iter().map(String::as_str));
            if text.parse::<Triple>().is_err() {
                return unknown("target", text, near);
            }
            let targets = "the targets are x86 Linux, Windows, macOS, FreeBSD and bare ELF, and ARM64 Linux and macOS";
            refusal(format!("cannot compile for {}: {targets}", quote(text)), near)
        })
    }

    fn recognize(text: &str) -> Option<Platform> {
        // target-lexicon does not know the 486, GCC's name for Windows, or `macos` without its `x`.
        // It takes no version of FreeBSD either, which makes no difference to the code.
        let spelling = text.split_inclusive("freebsd").next()?.replace("i486", "i386");
        let spelling = spelling.replace("w64-mingw32", "pc-windows-gnu");
        let spelling = spelling.replace("macosx", "macos").replace("macos", "macosx");
        let spelling = spelling.replace("amd64", "x86_64").replace("arm64", "aarch64");
        let triple: Triple = spelling.parse().ok()?;
        let architecture = match (triple.architecture, triple.environment) {
            (lexicon::Architecture::X86_64, Environment::Gnux32) => Architecture::X32,
            (lexicon::Architecture::X86_64, _) => Architecture::X86_64,
            (_, Environment::Gnux32) => return None,
            (lexicon::Architecture::Aarch64(Aarch64Architecture::Aarch64), _) => {
                Architecture::Arm64
            }
            _ if text.starts_with("i486") => Architecture::I486,
            (lexicon::Architecture::X86_32(X86_32Architecture::I386), _) => Architecture::I386,
            (lexicon::Architecture::X86_32(X86_32Architecture::I586), _) => Architecture::I586,
            (lexicon::Architecture::X86_32(X86_32Architecture::I686), _) => Architecture::I686,
            _ => return None,
        };
        let system = match (triple.operating_system, triple.environment) {
            (
                OperatingSystem::Linux,
                Environment::Unknown | Environment::Gnu | Environment::Gnux32 | Environment::Musl,
            ) => System::Linux,
            (OperatingSystem::Windows, Environment::Gnu | Environment::GnuLlvm) => {
                System::WindowsGnu
            }
            (OperatingSystem::Windows, Environment::Msvc | Environment::Unknown) => {
                System::WindowsMsvc
            }
            (OperatingSystem::Darwin(_) | OperatingSystem::MacOSX(_), Environment::Unknown) => {
                System::MacOs
            }
            (OperatingSystem::Freebsd, _) => System::FreeBsd,
            (OperatingSystem::None_, Environment::Unknown) => System::Bare,
            (OperatingSystem::Unknown, _) if text.ends_with("-elf") => System::Bare,
            _ => return None,
        };
        let macos_version = match triple.operating_system {
            OperatingSystem::MacOSX(Some(version)) if version.major >= 10 => Some(version),
            OperatingSystem::Darwin(Some(kernel)) => Some(macos_with_kernel(kernel.major)?),
            OperatingSystem::MacOSX(Some(_)) => return None,
            _ => None,
        };
        Some(Platform { architecture, system, macos_version })
    }

    fn is_known(&self) -> bool {
        let is_old_x86 = self.architecture.bits() == Bits::ThirtyTwo;
        is_old_x86 && matches!(self.system, System::FreeBsd | System::Bare)
            || Platform::ALL.contains(&Platform::new(self.architecture, self.system))
    }

    /// The same system with another width, as `-m32` and `-m64` ask.
    pub(super) fn with_bits(self, bits: Bits) -> Result<Platform, Failure> {
        let architecture = match bits {
            Bits::SixtyFour if self.is_arm() => self.architecture,
            Bits::SixtyFour => Architecture::X86_64,
            Bits::ThirtyTwo if self.architecture.bits() == bits => self.architecture,
            Bits::ThirtyTwo => Architecture::I686,
        };
        let platform = Platform { architecture, ..self };
        Some(platform).filter(|it| it.is_known() && it.is_arm() == self.is_arm()).ok_or_else(|| {
            Failure::usage(format!("`{self}` has no 32-bit form")).help("leave out `-m32`")
        })
    }

    pub fn baseline_cpu(self) -> &'static str {
        match self.architecture {
            Architecture::X86_64 | Architecture::X32 => "x86-64",
            Architecture::Arm64 if self.system == System::MacOs => "apple-m1",
            Architecture::Arm64 => "generic",
            old => old.name(),
        }
    }

    /// What the object format puts before the name of each symbol.
    pub fn symbol_prefix(self) -> &'static str {
        let is_win32 = self.is_windows() && self.architecture.bits() == Bits::ThirtyTwo;
        if is_win32 || self.system == System::MacOs { "_" } else { "" }
    }

    /// The runtime that its executables get on this host, unless another is asked for.
    pub fn runtime(self) -> Option<Runtime> {
        // The static runtimes are made from x86-64 Linux's own `core` library.
        let is_static = Platform::HOST == Some(Platform::DEFAULT);
        self.static_runtime().filter(|_| is_static).or(self.is_host().then_some(Runtime::Hosted))
    }

    fn static_runtime(self) -> Option<Runtime> {
        match (self.architecture, self.system) {
            (Architecture::X32 | Architecture::Arm64, _) => None,
            (Architecture::X86_64, System::Linux) => Some(Runtime::Linux64),
            (_, System::Linux) => Some(Runtime::Linux32),
            (Architecture::X86_64, _) if self.is_windows() => Some(Runtime::Windows),
            _ => None,
        }
    }

    pub fn is_host(self) -> bool {
        Platform::HOST == Some(Platform::new(self.architecture, self.system))
    }

    pub fn runs_here(self) -> bool {
        self.runtime().is_some_and(|runtime| runtime != Runtime::Windows)
    }

    pub fn is_arm(self) -> bool {
        self.architecture == Architecture::Arm64
    }

    /// Whether types have the same sizes and alignments here as under another triple.
    pub fn has_layout_of(self, triple: &str) -> bool {
        let layout = |it: Platform| {
            (it.architecture.bits(), it.architecture == Architecture::X32, it.system)
        };
        Platform::recognize(triple).is_some_and(|other| layout(other) == layout(self))
    }

    pub fn is_linux(self) -> bool {
        self.system == System::Linux
    }

    pub fn is_windows(self) -> bool {
        matches!(self.system, System::WindowsGnu | System::WindowsMsvc)
    }
}

/// `darwin23` names macOS by the version of its kernel. That has risen steadily, while Apple has
/// twice changed how it numbers macOS.
fn macos_with_kernel(kernel: u16) -> Option<DeploymentTarget> {
    let (major, minor) = match kernel {
        ..4 => return None,
        4..20 => (10, kernel as u8 - 4),
        20..25 => (kernel - 9, 0),
        25.. => (kernel.checked_add(1)?, 0),
    };
    Some(DeploymentTarget { major, minor, patch: 0 })
}

impl Runtime {
    pub const ALL: [Runtime; 4] =
        [Runtime::Linux64, Runtime::Linux32, Runtime::Windows, Runtime::Hosted];
}

impl fmt::Display for Runtime {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Runtime::Linux64 => "x86-64 Linux",
            Runtime::Linux32 => "32-bit Linux",
            Runtime::Windows => "Windows",
            Runtime::Hosted => "this host",
        })
    }
}

impl Architecture {
    pub fn bits(self) -> Bits {
        match self {
            Architecture::X86_64 | Architecture::X32 | Architecture::Arm64 => Bits::SixtyFour,
            _ => Bits::ThirtyTwo,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Architecture::X86_64 | Architecture::X32 => "x86_64",
            Architecture::I386 => "i386",
            Architecture::I486 => "i486",
            Architecture::I586 => "i586",
            Architecture::I686 => "i686",
            Architecture::Arm64 => "aarch64",
        }
    }
}

impl fmt::Display for Platform {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let rest = match self.system {
            System::Linux if self.architecture == Architecture::X32 => "unknown-linux-gnux32",
            System::Linux => "unknown-linux-gnu",
            System::WindowsGnu => "pc-windows-gnu",
            System::WindowsMsvc => "pc-windows-msvc",
            System::FreeBsd => "unknown-freebsd",
            System::Bare => "unknown-none-elf",
            // Without a version, Apple's linker warns that the object names no platform.
            System::MacOs => match self.macos_version {
                None if self.is_arm() => "apple-macosx11.0.0",
                None => "apple-macosx10.15.0",
                Some(DeploymentTarget { major, minor, patch }) => {
                    &format!("apple-macosx{major}.{minor}.{patch}")
                }
            },
        };
        let is_apples_arm = self.is_arm() && self.system == System::MacOs;
        write!(f, "{}-{rest}", if is_apples_arm { "arm64" } else { self.architecture.name() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_platform_reads_back_from_its_triple() {
        for platform in Platform::ALL {
            assert_eq!(
                Platform::parse(&platform.to_string()).unwrap().to_string(),
                platform.to_string()
            );
        }
    }

    #[test]
    fn common_spellings_are_understood() {
        for (typed, meant) in [
            ("x86_64-linux-gnu", "x86_64-unknown-linux-gnu"),
            ("x86_64-unknown-linux-musl", "x86_64-unknown-linux-gnu"),
            ("i486-pc-linux-gnu", "i486-unknown-linux-gnu"),
            ("x86_64-w64-mingw32", "x86_64-pc-windows-gnu"),
            ("amd64-unknown-freebsd14.1", "x86_64-unknown-freebsd"),
            ("aarch64-apple-darwin", "arm64-apple-macosx11.0.0"),
            ("arm64-linux-gnu", "aarch64-unknown-linux-gnu"),
            ("i386-elf", "i386-unknown-none-elf"),
            ("x86_64-unknown-none", "x86_64-unknown-none-elf"),
            ("x86_64-apple-darwin", "x86_64-apple-macosx10.15.0"),
            ("x86_64-apple-macos14.2", "x86_64-apple-macosx14.2.0"),
            ("x86_64-apple-darwin19", "x86_64-apple-macosx10.15.0"),
            ("x86_64-apple-darwin23.1.0", "x86_64-apple-macosx14.0.0"),
        ] {
            assert_eq!(Platform::parse(typed).unwrap().to_string(), meant);
        }
    }
}
