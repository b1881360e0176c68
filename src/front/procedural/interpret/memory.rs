//! The memory holds the variables and the arrays of a run.

use la_arena::Idx;

use crate::base::os::memory;
use crate::front::procedural::typed::Program;

pub struct Memory {
    /// The globals come first, then [`Memory::total`], and then the locals of each active call.
    pub variables: Vec<i64>,
    /// The locals of the innermost call start at this position.
    pub frame: usize,
    /// The elements of all arrays lie in these two, according to their size.
    words: Vec<i64>,
    bytes: Vec<u8>,
    /// Each array starts at this position in `words` or in `bytes`.
    pub starts: Vec<usize>,
}

/// A slot is the position of a variable, among the globals or in the current frame.
#[derive(Clone, Copy)]
pub struct Slot {
    pub position: usize,
    pub is_local: bool,
}

#[derive(Clone, Copy)]
pub enum Address {
    Variable(Slot),
    Word(usize),
    Byte(usize),
}

impl Memory {
    /// Gives `None` if there is no room for the arrays.
    pub fn new(program: &Program) -> Option<Memory> {
        let mut words = 0;
        let mut bytes = 0;
        let mut starts = Vec::new();
        for array in program.arrays.values() {
            let used = if array.element.size() == 1 { &mut bytes } else { &mut words };
            starts.push(*used);
            *used += array.length() as usize;
        }
        let variables = vec![0; program.globals.len() + 1];
        memory::has_room_for(words * size_of::<i64>() + bytes).then(|| Memory {
            variables,
            frame: 0,
            words: vec![0; words],
            bytes: vec![0; bytes],
            starts,
        })
    }

    /// This extra global carries the value so far through a chain of operations.
    pub fn total(program: &Program) -> Slot {
        Slot { position: program.globals.len(), is_local: false }
    }

    #[inline(always)]
    pub fn variable(&mut self, slot: Slot) -> &mut i64 {
        &mut self.variables[slot.position + if slot.is_local { self.frame } else { 0 }]
    }

    #[inline(always)]
    pub fn load(&mut self, address: Address) -> i64 {
        match address {
            Address::Variable(slot) => *self.variable(slot),
            Address::Word(at) => self.words[at],
            Address::Byte(at) => self.bytes[at].into(),
        }
    }

    #[inline(always)]
    pub fn store(&mut self, address: Address, value: i64) {
        match address {
            Address::Variable(slot) => *self.variable(slot) = value,
            Address::Word(at) => self.words[at] = value,
            Address::Byte(at) => self.bytes[at] = value as u8,
        }
    }
}

pub fn position<T>(id: Idx<T>) -> usize {
    id.into_raw().into_u32() as usize
}
