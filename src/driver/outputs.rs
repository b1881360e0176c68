//! The kinds of output that `--emit` can ask for, and the collection that a build fills.

use crate::back::llvm::IrForm;
use crate::back::target::Platform;
use crate::base::FlagValue;
use crate::base::failure::Failure;
use crate::tools::inspect::View;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, clap::ValueEnum)]
pub enum Kind {
    /// An executable: prog
    Exe,
    /// An object, without the runtime: prog.o
    Obj,
    /// Assembly: prog.s
    Asm,
    /// LLVM IR after the passes: prog.ll
    LlvmIr,
    /// LLVM bitcode: prog.bc
    LlvmBc,
    /// The runtime, to link with the object: prog.rt.o
    Runtime,
    /// Structured Tiny's stack-machine code: prog.stack
    Stack,
    /// A view of the tokens; views go to standard output
    Tokens,
    /// A view of the parse tree, in the course's grammar
    ParseTree,
    /// A view of the syntax tree
    Ast,
    /// A view of structured Tiny's attribute graph
    Attributes,
    /// A view of the control-flow graph
    Cfg,
    /// A view of the interval in which each variable, array and function result lies
    Ranges,
    /// A view of the core tree, as the level leaves it for LLVM
    Core,
    /// A view of the IR as a diff after each pass that changed it
    Passes,
    /// A view of what the optimizer did and did not do, and why, at the source lines
    Remarks,
    /// A view of the machine IR after each pass of the code generator that changed it
    MachinePasses,
    /// A view of the object: offsets, bytes and instructions
    Disassembly,
}

/// Each kind of output that is wanted, with its bytes once it has been made.
pub struct Outputs(Vec<(Kind, Option<Vec<u8>>)>);

impl Outputs {
    pub fn wanting(kinds: impl IntoIterator<Item = Kind>) -> Outputs {
        Outputs(kinds.into_iter().map(|kind| (kind, None)).collect())
    }

    pub(super) fn wants(&self, kind: Kind) -> bool {
        self.0.iter().any(|(wanted, _)| *wanted == kind)
    }

    /// Fails if an output is wanted from a stage that an input of this `form` has left behind.
    pub(super) fn refuse_stages_before(&self, form: IrForm) -> Result<(), Failure> {
        use Kind::*;
        let is_past = |(kind, _): &(Kind, _)| match kind {
            Exe | Obj | Asm | Runtime | Disassembly => false,
            LlvmIr | LlvmBc | Passes | Remarks | MachinePasses => form == IrForm::Assembly,
            _ => true,
        };
        match (self.0.iter().any(is_past), form) {
            (false, _) => Ok(()),
            (true, IrForm::Assembly) => Err(Failure::usage("assembly has no trees or IR to show")
                .help("its one view is `disassembly`")),
            (true, _) => Err(Failure::usage("LLVM IR has no tokens, trees or stack code to show")
                .help("its views are `passes`, `remarks`, `machine-passes` and `disassembly`")),
        }
    }

    /// Calls `make`, but only if this kind is wanted.
    pub(super) fn offer(
        &mut self,
        kind: Kind,
        make: impl FnOnce() -> Result<Vec<u8>, Failure>,
    ) -> Result<(), Failure> {
        if let Some(bytes) = self.slot(kind) {
            *bytes = Some(make()?);
        }
        Ok(())
    }

    /// Calls `render` for each wanted view of the front end. Errors may leave a view with no text.
    pub(super) fn offer_views(
        &mut self,
        render: impl Fn(View) -> Result<Option<String>, Failure>,
    ) -> Result<(), Failure> {
        for (kind, bytes) in &mut self.0 {
            if let Some(view) = kind.front_end_view() {
                *bytes = render(view)?.map(String::into_bytes);
            }
        }
        Ok(())
    }

    pub(super) fn are_complete(&self) -> bool {
        self.0.iter().all(|(_, bytes)| bytes.is_some())
    }

    pub(super) fn has_empty(&self) -> bool {
        self.0.iter().any(|(_, bytes)| bytes.as_ref().is_some_and(Vec::is_empty))
    }

    pub fn take(&mut self, kind: Kind) -> Option<Vec<u8>> {
        self.slot(kind)?.take()
    }

    fn slot(&mut self, kind: Kind) -> Option<&mut Option<Vec<u8>>> {
        self.0.iter_mut().find(|(wanted, _)| *wanted == kind).map(|(_, bytes)| bytes)
    }
}

impl Kind {
    pub fn suffix(self, platform: Platform) -> String {
        match self {
            Kind::Exe if platform.is_windows() => ".exe".into(),
            Kind::Exe => "".into(),
            Kind::Obj => ".o".into(),
            Kind::Asm => ".s".into(),
            Kind::LlvmIr => ".ll".into(),
            Kind::LlvmBc => ".bc".into(),
            Kind::Runtime => ".rt.o".into(),
            _ => format!(".{}", self.flag_value()),
        }
    }

    /// A view is for people to look at, so it goes to standard output and has a `--format`.
    pub fn is_view(self) -> bool {
        use Kind::{Core, Disassembly, MachinePasses, Passes, Ranges, Remarks};
        self.front_end_view().is_some()
            || matches!(self, Ranges | Core | Passes | Remarks | MachinePasses | Disassembly)
    }

    pub fn is_text(self) -> bool {
        !matches!(self, Kind::Exe | Kind::Obj | Kind::LlvmBc | Kind::Runtime)
    }

    fn front_end_view(self) -> Option<View> {
        match self {
            Kind::Tokens => Some(View::Tokens),
            Kind::ParseTree => Some(View::ParseTree),
            Kind::Ast => Some(View::Ast),
            Kind::Attributes => Some(View::Attributes),
            Kind::Cfg => Some(View::Cfg),
            _ => None,
        }
    }
}
