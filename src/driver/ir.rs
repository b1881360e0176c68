//! Reading and checking a file of LLVM IR or assembly, which takes the place of the front end.

use super::session::{Input, Session};
use crate::back::link;
use crate::back::llvm::{self, CodegenOptions, IrForm, IrInput};
use crate::base::diagnostic::Diagnostic;
use crate::base::failure::Failure;
use crate::base::monitor::Stage;
use crate::base::source::{FileId, Origin};
use crate::front::common::encoding;

impl Input<'_> {
    /// A file holds IR or assembly if its name says so, unless `--lang` says otherwise.
    pub fn ir_form(&self) -> Option<IrForm> {
        let path = self.origin.path().filter(|_| self.language.is_none())?;
        IrForm::of(path.as_os_str().to_ascii_lowercase().as_ref())
    }
}

impl Session<'_> {
    pub(super) fn read_code(&mut self, origin: &Origin, form: IrForm) -> Result<FileId, Failure> {
        let mut bytes = self.monitor.time(Stage::Read, || self.sources.read(origin))?;
        if form == IrForm::Bitcode {
            bytes = llvm::bitcode_as_text(&bytes, self.llvm()?)
                .map_err(|reason| Failure::error(format!("cannot read `{origin}`: {reason}")))?;
        }
        Ok(self.sources.add_from(origin, bytes)?)
    }

    /// Parses and verifies the file, and shows what is wrong with it. If it `is_linked`, it must
    /// suit the runtime too.
    pub fn check_code(
        &self,
        file: FileId,
        form: IrForm,
        options: &CodegenOptions,
        is_linked: bool,
    ) -> Result<IrInput, Failure> {
        let target =
            if is_linked { options.target.for_executable() } else { options.target.clone() };
        let options = &CodegenOptions { target, ..options.clone() };
        let (source, platform) = (&self.sources[file], options.target.platform);
        let reject = |errors: Vec<_>| {
            errors.iter().for_each(|error| self.show(error));
            Failure::Rejected
        };
        let comment = if form == IrForm::Assembly { b'#' } else { b';' };
        if let Some(error) = encoding::error(source, || encoding::words(source, comment)) {
            return Err(reject(vec![error]));
        }
        let library = self.llvm()?;
        let checked = self.monitor.time(Stage::Analyze, || match form {
            IrForm::Assembly => IrInput::assemble(&self.sources, file, options, library),
            _ => IrInput::check(&self.sources, file, library),
        });
        let ir = checked.map_err(|error| reject(vec![encoding::blame_space(*error, source)]))?;
        // Each build of a comparison checks the file again.
        for warning in ir.interface.target_warning(platform, source).iter().chain(&ir.warnings) {
            let is_same =
                |it: &Diagnostic| it.message == warning.message && it.span() == warning.span();
            if !self.shown().iter().any(is_same) {
                self.show(warning);
            }
        }
        let errors = match is_linked {
            true => ir.interface.link_errors(&link::runtime_symbols(&options.target)?, source),
            false => Vec::new(),
        };
        if errors.is_empty() { Ok(ir) } else { Err(reject(errors)) }
    }
}
