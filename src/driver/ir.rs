//! Reading and checking a file of LLVM IR, which takes the place of the front end.

use super::session::{Input, Session};
use crate::back::link;
use crate::back::llvm::{self, IrForm, IrInput};
use crate::back::target::Platform;
use crate::base::failure::Failure;
use crate::base::monitor::Stage;
use crate::base::source::Origin;
use crate::front::common::encoding;

impl Input<'_> {
    /// A file holds IR if its name says so, unless `--lang` says otherwise.
    pub fn ir_form(&self) -> Option<IrForm> {
        let path = self.origin.path().filter(|_| self.language.is_none())?;
        IrForm::of(path.as_os_str().to_ascii_lowercase().as_ref())
    }
}

impl Session<'_> {
    /// Reads, parses and verifies the IR, and shows what is wrong with it.
    pub fn read_ir(&mut self, origin: &Origin, form: IrForm) -> Result<IrInput, Failure> {
        let mut bytes = self.monitor.time(Stage::Read, || self.sources.read(origin))?;
        if form == IrForm::Bitcode {
            bytes = llvm::bitcode_as_text(&bytes, self.llvm()?)
                .map_err(|reason| Failure::error(format!("cannot read `{origin}`: {reason}")))?;
        }
        let file = self.sources.add_from(origin, bytes)?;
        let source = &self.sources[file];
        if let Some(error) = encoding::error(source, || encoding::words(source, b';')) {
            self.show(&error);
            return Err(Failure::Rejected);
        }
        let library = self.llvm()?;
        let ir = self.monitor.time(Stage::Analyze, || IrInput::check(&self.sources, file, library));
        ir.inspect_err(|error| self.show(error)).map_err(|_| Failure::Rejected)
    }

    /// Shows what does not suit the platform. If the IR `is_linked`, it must suit the runtime too.
    pub(super) fn check_ir_for(
        &self,
        ir: &IrInput,
        platform: Platform,
        is_linked: bool,
    ) -> Result<(), Failure> {
        let file = &self.sources[ir.file];
        ir.interface.target_warning(platform, file).iter().for_each(|warning| self.show(warning));
        if !is_linked {
            return Ok(());
        }
        let errors = ir.interface.link_errors(&link::runtime_symbols(platform)?, file);
        errors.iter().for_each(|error| self.show(error));
        if errors.is_empty() { Ok(()) } else { Err(Failure::Rejected) }
    }
}
