use crate::back::link::LinkError;
use crate::back::llvm::PipelineError;
use crate::back::target::Platform;
use crate::base::diagnostic::Diagnostic;
use crate::base::os::HOST;
use crate::base::status::Status;

/// Why a correct program could not be built.
#[derive(Debug)]
pub enum BuildError {
    /// The platform has objects and assembly, but no executables.
    NoRuntime(Platform),
    /// This machine is not x86-64 Linux, so it makes no executables at all.
    ForeignHost,
    Pipeline(PipelineError),
    Link(LinkError),
}

impl BuildError {
    pub fn status(&self) -> Status {
        match self {
            BuildError::NoRuntime(_) | BuildError::ForeignHost | BuildError::Pipeline(_) => {
                Status::Usage
            }
            BuildError::Link(_) => Status::Failure,
        }
    }
}

impl From<BuildError> for Diagnostic {
    fn from(error: BuildError) -> Diagnostic {
        let plain = Diagnostic::error;
        match error {
            BuildError::NoRuntime(platform) => plain(format!(
                "cannot make an executable for `{platform}`: it has no runtime"
            ))
            .help(
                "it can have an object (`-c`), assembly (`-S`) or LLVM IR (`--emit=llvm-ir`); \
                     `tinyc targets` lists the targets with executables",
            ),
            BuildError::ForeignHost => {
                plain(format!("executables are made and run only on x86-64 Linux, not on {HOST}"))
                    .help(
                        "`tiny FILE` runs a program here, with the same result. `tinyc check` and \
                         the views work too, and with an LLVM so do `-S`, `-c` and `--emit=llvm-ir`",
                    )
            }
            BuildError::Pipeline(error) => error.into(),
            BuildError::Link(error) => error.into(),
        }
    }
}

impl From<PipelineError> for BuildError {
    fn from(error: PipelineError) -> BuildError {
        BuildError::Pipeline(error)
    }
}

impl From<LinkError> for BuildError {
    fn from(error: LinkError) -> BuildError {
        BuildError::Link(error)
    }
}
