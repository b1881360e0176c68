//! What each type of relocation computes, as the System V ABI for x86 defines it.

use std::ops::RangeInclusive;

use object::elf::*;
use object::{Object, Relocation, RelocationFlags};

use super::{Input, LinkError};

/// A relocation fills a field with `target + addend - origin`.
pub struct Formula {
    pub name: &'static str,
    pub target: Target,
    pub origin: Origin,
    pub bytes: usize,
    /// The values that the field can hold.
    pub range: RangeInclusive<i128>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    /// The symbol's address. A static executable has no procedure linkage table to go through.
    Symbol,
    /// The address of the symbol's slot in the global offset table.
    Slot,
    /// The address of that table.
    Table,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Zero,
    Field,
    Table,
}

impl Formula {
    pub fn of(relocation: &Relocation, input: &Input) -> Result<Formula, LinkError> {
        let RelocationFlags::Elf { r_type } = relocation.flags() else {
            unreachable!("objects for Linux are ELF")
        };
        let (names, parts) = match input.is_64() {
            true => (&NAMES_R_X86_64, x86_64(r_type)),
            false => (&NAMES_R_386, i386(r_type)),
        };
        let name = names.name(r_type).unwrap_or("of an unknown type");
        let unsupported = || LinkError::Unsupported(format!("the relocation {name}"));
        let (target, origin, bytes) = parts.ok_or_else(unsupported)?;
        let values = 1_i128 << (8 * bytes);
        let range = match (input.is_64(), bytes, origin) {
            // A field as wide as an address wraps round, as addresses do.
            (_, 0 | 8, _) | (false, 4, _) => i128::MIN..=i128::MAX,
            (true, ..) if r_type == R_X86_64_32 => 0..=values - 1,
            (_, 1 | 2, Origin::Zero) => -values / 2..=values - 1,
            _ => -values / 2..=values / 2 - 1,
        };
        Ok(Formula { name, target, origin, bytes, range })
    }
}

fn x86_64(r_type: RelocationType) -> Option<(Target, Origin, usize)> {
    Some(match r_type {
        R_X86_64_NONE => (Target::Symbol, Origin::Zero, 0),
        R_X86_64_8 => (Target::Symbol, Origin::Zero, 1),
        R_X86_64_16 => (Target::Symbol, Origin::Zero, 2),
        R_X86_64_32 | R_X86_64_32S => (Target::Symbol, Origin::Zero, 4),
        R_X86_64_64 => (Target::Symbol, Origin::Zero, 8),
        R_X86_64_PC8 => (Target::Symbol, Origin::Field, 1),
        R_X86_64_PC16 => (Target::Symbol, Origin::Field, 2),
        R_X86_64_PC32 | R_X86_64_PLT32 => (Target::Symbol, Origin::Field, 4),
        R_X86_64_PC64 => (Target::Symbol, Origin::Field, 8),
        R_X86_64_GOTOFF64 | R_X86_64_PLTOFF64 => (Target::Symbol, Origin::Table, 8),
        R_X86_64_GOT32 => (Target::Slot, Origin::Table, 4),
        R_X86_64_GOT64 => (Target::Slot, Origin::Table, 8),
        R_X86_64_GOTPCREL
        | R_X86_64_GOTPCRELX
        | R_X86_64_REX_GOTPCRELX
        | R_X86_64_CODE_4_GOTPCRELX => (Target::Slot, Origin::Field, 4),
        R_X86_64_GOTPCREL64 => (Target::Slot, Origin::Field, 8),
        R_X86_64_GOTPC32 => (Target::Table, Origin::Field, 4),
        R_X86_64_GOTPC64 => (Target::Table, Origin::Field, 8),
        _ => return None,
    })
}

fn i386(r_type: RelocationType) -> Option<(Target, Origin, usize)> {
    Some(match r_type {
        R_386_NONE => (Target::Symbol, Origin::Zero, 0),
        R_386_8 => (Target::Symbol, Origin::Zero, 1),
        R_386_16 => (Target::Symbol, Origin::Zero, 2),
        R_386_32 => (Target::Symbol, Origin::Zero, 4),
        R_386_PC8 => (Target::Symbol, Origin::Field, 1),
        R_386_PC16 => (Target::Symbol, Origin::Field, 2),
        R_386_PC32 | R_386_PLT32 => (Target::Symbol, Origin::Field, 4),
        R_386_GOTOFF => (Target::Symbol, Origin::Table, 4),
        R_386_GOT32 | R_386_GOT32X => (Target::Slot, Origin::Table, 4),
        R_386_GOTPC => (Target::Table, Origin::Field, 4),
        _ => return None,
    })
}
