//! Step two: finding the one definition of each name that the objects share.

use indexmap::IndexMap;
use object::{Object, ObjectSymbol, SymbolFlags, SymbolKind, SymbolSection};
use rustc_hash::FxBuildHasher;

use super::layout::Layout;
use super::sections::{BSS, GOT, Kind};
use super::{Input, LinkError};
use crate::base::diagnostic::quote;

#[derive(Default)]
pub struct Symbols<'a> {
    /// Only debuggers have a use for these.
    pub locals: Vec<Definition<'a>>,
    pub globals: IndexMap<&'a str, Definition<'a>, FxBuildHasher>,
}

pub struct Definition<'a> {
    pub name: &'a str,
    /// Index into `Layout::sections`. An absolute symbol is in no section.
    pub section: Option<usize>,
    pub address: u64,
    pub size: u64,
    /// The symbol's type and binding, in ELF's own form.
    pub info: object::elf::SymbolInfo,
    /// A weak definition gives way to any other.
    is_weak: bool,
}

impl<'a> Symbols<'a> {
    pub fn resolve(inputs: &[Input<'a>], layout: &Layout) -> Result<Symbols<'a>, LinkError> {
        let mut symbols = Symbols::default();
        for (number, input) in inputs.iter().enumerate() {
            let is_named = |kind| !matches!(kind, SymbolKind::Section | SymbolKind::File);
            for symbol in input.symbols().filter(|symbol| is_named(symbol.kind())) {
                let (Some((section, address)), SymbolFlags::Elf { st_info: info, .. }) =
                    (own_definition(&symbol, number, layout), symbol.flags())
                else {
                    continue;
                };
                let (name, size) = (symbol.name()?, symbol.size());
                let is_weak = symbol.is_weak() || symbol.is_common();
                let definition = Definition { name, section, address, size, info, is_weak };
                if symbol.is_global() {
                    symbols.define(definition)?;
                } else if !name.starts_with(".L") {
                    symbols.locals.push(definition);
                }
            }
        }
        Ok(symbols)
    }

    /// The address of a symbol of the input with this `number`.
    pub fn address(
        &self,
        symbol: &object::Symbol,
        number: usize,
        layout: &Layout,
    ) -> Result<u64, LinkError> {
        let name = symbol.name()?;
        let address = match symbol.is_local() {
            true => own_definition(symbol, number, layout).map(|(_, address)| address),
            false => self.global(name, layout),
        };
        match address {
            Some(address) => Ok(address),
            None if !symbol.is_undefined() => {
                let what = format!("{}, whose section is not loaded", quote(name));
                Err(LinkError::Unsupported(what))
            }
            None if symbol.is_weak() => Ok(0),
            None => Err(LinkError::Undefined(name.to_owned())),
        }
    }

    pub fn global(&self, name: &str, layout: &Layout) -> Option<u64> {
        let defined = self.globals.get(name).map(|definition| definition.address);
        defined.or_else(|| provided(name, layout))
    }

    fn define(&mut self, new: Definition<'a>) -> Result<(), LinkError> {
        match self.globals.get(new.name) {
            Some(_) if new.is_weak => {}
            Some(old) if !old.is_weak => return Err(LinkError::DefinedTwice(new.name.to_owned())),
            _ => drop(self.globals.insert(new.name, new)),
        }
        Ok(())
    }
}

/// The section and the address at which a symbol's own object defines it, if it does.
fn own_definition(
    symbol: &object::Symbol,
    number: usize,
    layout: &Layout,
) -> Option<(Option<usize>, u64)> {
    if symbol.section() == SymbolSection::Absolute {
        return Some((None, symbol.address()));
    }
    let place = layout.place_of_symbol(number, symbol)?;
    Some((Some(place.section), layout.address(place)))
}

/// The address of a name that the linker defines itself, at one end of a section.
fn provided(name: &str, layout: &Layout) -> Option<u64> {
    let section = |name| layout.sections.iter().find(|section| section.name == name);
    let start = |name| section(name).map(|section| section.address);
    let end = |name| section(name).map(|section| section.address + section.size);
    match name {
        "_GLOBAL_OFFSET_TABLE_" => Some(layout.section(GOT).address),
        "__bss_start" => Some(layout.section(BSS).address),
        "_end" => Some(layout.end_of(Kind::Zeros)),
        // Both ends of a table that no object has are 0.
        "__preinit_array_start" => start(".preinit_array").or(Some(0)),
        "__preinit_array_end" => end(".preinit_array").or(Some(0)),
        "__init_array_start" => start(".init_array").or(Some(0)),
        "__init_array_end" => end(".init_array").or(Some(0)),
        "__fini_array_start" => start(".fini_array").or(Some(0)),
        "__fini_array_end" => end(".fini_array").or(Some(0)),
        _ if name.starts_with("__start_") => start(&name["__start_".len()..]),
        _ => end(name.strip_prefix("__stop_")?),
    }
}
