//! Step two: finding the one definition of each name that the objects share.

use std::collections::BTreeMap;

use object::{Object, ObjectSymbol, SymbolFlags, SymbolKind};

use super::LinkError;
use super::input::Input;
use super::layout::{BSS, GOT, Layout, Place};

pub struct Symbols<'a> {
    /// Only debuggers have a use for these.
    pub locals: Vec<Definition<'a>>,
    pub globals: BTreeMap<&'a str, Definition<'a>>,
    bss_bytes: u64,
}

pub struct Definition<'a> {
    pub name: &'a str,
    pub place: Place,
    pub size: u64,
    /// This holds the symbol's type and binding, in ELF's own form.
    pub info: object::elf::SymbolInfo,
    /// A weak definition gives way to any other.
    is_weak: bool,
}

impl<'a> Symbols<'a> {
    pub fn resolve(inputs: &[Input<'a>], layout: &Layout) -> Result<Symbols<'a>, LinkError> {
        let bss_bytes = layout.sections[BSS].size;
        let mut symbols = Symbols { locals: Vec::new(), globals: BTreeMap::new(), bss_bytes };
        for (number, input) in inputs.iter().enumerate() {
            for symbol in input.symbols().filter(|it| it.kind() != SymbolKind::Section) {
                let (Some(place), SymbolFlags::Elf { st_info: info, .. }) =
                    (own_place(&symbol, number, layout), symbol.flags())
                else {
                    continue;
                };
                let name = symbol.name()?;
                let size = symbol.size();
                let definition = Definition { name, place, size, info, is_weak: symbol.is_weak() };
                if symbol.is_global() {
                    symbols.define(definition)?;
                } else if !name.starts_with(".L") {
                    symbols.locals.push(definition);
                }
            }
        }
        Ok(symbols)
    }

    /// Gives the place that a symbol of the input with this `number` stands for.
    pub fn place(
        &self,
        symbol: &object::Symbol,
        number: usize,
        layout: &Layout,
    ) -> Result<Place, LinkError> {
        match own_place(symbol, number, layout) {
            Some(place) if symbol.is_local() => Ok(place),
            _ => self.global(symbol.name()?),
        }
    }

    pub fn global(&self, name: &str) -> Result<Place, LinkError> {
        // The linker defines a few names itself.
        match (self.globals.get(name), name) {
            (Some(definition), _) => Ok(definition.place),
            (None, "_GLOBAL_OFFSET_TABLE_") => Ok(Place { section: GOT, offset: 0 }),
            (None, "__bss_start") => Ok(Place { section: BSS, offset: 0 }),
            (None, "_end") => Ok(Place { section: BSS, offset: self.bss_bytes }),
            (None, _) => Err(LinkError::Undefined(name.to_owned())),
        }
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

/// Says where a symbol's own object defines it, if it does.
fn own_place(symbol: &object::Symbol, number: usize, layout: &Layout) -> Option<Place> {
    let section = layout.place_of(number, symbol.section_index()?)?;
    Some(Place { offset: section.offset + symbol.address(), ..section })
}
