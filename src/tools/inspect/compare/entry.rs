//! The measurements of one build in a comparison.

use std::hash::{DefaultHasher, Hash, Hasher};

use object::{Object, ObjectSection, ObjectSymbol, RelocationTarget, SectionKind};
use rustc_hash::FxHashMap;

use super::timing::{Timing, Verdict};
use crate::back::Build;
use crate::base::failure::Failure;
use crate::base::source::FileId;
use crate::tools::inspect::assembly::{Assembly, Function};
use crate::tools::inspect::escape::plain;
use crate::tools::inspect::estimate::{self, Estimate};
use crate::tools::inspect::{Focus, disassembly};

pub struct Entry {
    /// The flags, after the file's name if several files are compared.
    pub label: String,
    pub(super) flags: String,
    pub(super) file: FileId,
    /// The size of the program's machine code, without the runtime.
    pub(super) code_bytes: u64,
    pub(super) functions: Vec<Function>,
    /// `None` if no estimates were asked for.
    pub loops: Option<Vec<Estimate>>,
    fingerprint: u64,
    /// The index of the first entry that has the same code and data, if that is another.
    pub same_code_as: Option<usize>,
    /// `None` if no run was asked for.
    pub run: Option<Run>,
    /// Code that was timed as another build is not timed again.
    pub timing: Option<Timing>,
}

pub enum Run {
    Ran {
        status: i32,
    },
    /// The build was not run, for the reason given.
    Skipped(String),
}

impl Entry {
    pub fn new(
        flags: &str,
        build: &Build,
        focus: &Focus,
        estimates: bool,
        earlier: &[Entry],
    ) -> Result<Entry, Failure> {
        let object = build.object()?;
        let object = object::File::parse(&*object).expect("the build has checked its object");
        let mut functions = Assembly::new(build)?.functions();
        let loops = estimates.then(|| estimate::loops(build, &functions, focus, usize::MAX));
        let is_shown = focus.symbols(build.input);
        functions.retain(|function| is_shown(&function.name));
        let fingerprint = fingerprint(&object);
        Ok(Entry {
            label: plain(flags),
            flags: plain(flags),
            file: build.input.file(),
            code_bytes: disassembly::code_bytes(&object, &is_shown),
            functions,
            loops: loops.transpose()?,
            fingerprint,
            same_code_as: earlier.iter().position(|entry| entry.fingerprint == fingerprint),
            run: None,
            timing: None,
        })
    }

    pub(super) fn by_name(&self) -> FxHashMap<&str, &Function> {
        self.functions.iter().map(|function| (&*function.name, function)).collect()
    }

    pub(super) fn instruction_count(&self) -> usize {
        self.functions.iter().map(Function::instruction_count).sum()
    }

    /// Compares this time with that of the first of `all` that was timed.
    pub(super) fn verdict(&self, all: &[Entry]) -> Option<Verdict> {
        Some(self.timing.as_ref()?.against(all.iter().find_map(|entry| entry.timing.as_ref())?))
    }
}

/// Hashes all that a run can depend on: the code, the data, and what the linker is to fill in.
/// Debug information and the tables for unwinding the stack are left out.
fn fingerprint(object: &object::File) -> u64 {
    use SectionKind::*;
    let mut hasher = DefaultHasher::new();
    (object.format(), object.architecture()).hash(&mut hasher);
    for section in object.sections() {
        let name = section.name().unwrap_or_default();
        let is_loaded = matches!(
            section.kind(),
            Text | Data | ReadOnlyData | ReadOnlyDataWithRel | ReadOnlyString | UninitializedData
        );
        let is_unwinding = ["eh_frame", ".pdata", ".xdata"].iter().any(|it| name.ends_with(it));
        if !is_loaded || is_unwinding || name.starts_with(".debug") {
            continue;
        }
        (name, section.size(), section.data().ok()).hash(&mut hasher);
        for (offset, relocation) in section.relocations() {
            let symbol = match relocation.target() {
                RelocationTarget::Symbol(index) => object.symbol_by_index(index).ok(),
                _ => None,
            };
            // A symbol that stands for a whole section has no name of its own.
            let place = symbol.map(|symbol| {
                let home = symbol.section_index().and_then(|it| object.section_by_index(it).ok());
                (symbol.name().ok(), home.and_then(|it| it.name().ok()), symbol.address())
            });
            (offset, relocation.flags(), relocation.addend(), place).hash(&mut hasher);
        }
    }
    hasher.finish()
}
