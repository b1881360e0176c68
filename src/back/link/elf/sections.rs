//! Which section of the executable takes each section of an object.

use object::{ObjectSection, SectionFlags, elf};

use super::LinkError;
use crate::base::diagnostic::quote;

/// The sections of the executable lie in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Code,
    Constants,
    Data,
    /// Zeroed data, which takes no room in the file.
    Zeros,
    /// Not loaded.
    Debug,
}

/// A section of the executable.
pub type Output<'a> = (Kind, &'a str);

pub const GOT: Output = (Kind::Data, ".got");
pub const BSS: Output = (Kind::Zeros, ".bss");
pub const EH_FRAME: Output = (Kind::Constants, ".eh_frame");
pub const EH_FRAME_HDR: Output = (Kind::Constants, ".eh_frame_hdr");

/// `None` for a section that is dropped, such as `.comment`.
pub fn output_for<'a>(section: &object::Section<'a, '_>) -> Result<Option<Output<'a>>, LinkError> {
    let name = section.name()?;
    let SectionFlags::Elf { sh_type, sh_flags } = section.flags() else { return Ok(None) };
    if !sh_flags.contains(elf::SHF_ALLOC) {
        return Ok(name.starts_with(".debug_").then_some((Kind::Debug, name)));
    }
    let refuse = |why| Err(LinkError::Unsupported(format!("the section {}, {why}", quote(name))));
    let kind = match (sh_flags.contains(elf::SHF_EXECINSTR), sh_flags.contains(elf::SHF_WRITE)) {
        (true, true) => return refuse("which is both writable and executable"),
        (true, false) => Kind::Code,
        (false, false) => Kind::Constants,
        (false, true) => Kind::Data,
    };
    // `.init_array.101` is of the family `.init_array`.
    let family = name.match_indices('.').nth(1).map_or(name, |(dot, _)| &name[..dot]);
    Ok(Some(match (kind, family) {
        (_, ".ctors" | ".dtors") => return refuse("an old form of `.init_array` or `.fini_array`"),
        (_, ".preinit_array" | ".init_array" | ".fini_array") => (Kind::Data, family),
        (_, ".eh_frame") => EH_FRAME,
        // A section that the user has named stays whole, between `__start_NAME` and `__stop_NAME`.
        _ if !name.starts_with('.') => (kind, name),
        (Kind::Code, _) => (kind, ".text"),
        (Kind::Constants, _) => (kind, ".rodata"),
        _ if sh_type != elf::SHT_NOBITS => (kind, ".data"),
        // Large variables come last, which leaves the others within reach of 32-bit addresses.
        (_, ".lbss") => (Kind::Zeros, family),
        _ => BSS,
    }))
}

/// Orders the tables of constructors and destructors. Those without a number come last.
pub fn priority(name: &str) -> u32 {
    let number = name.strip_prefix(".init_array.").or(name.strip_prefix(".fini_array."));
    number.and_then(|number| number.parse().ok()).unwrap_or(u32::MAX)
}
