//! The memory holds the variables and the arrays of a run.

use la_arena::Idx;

use crate::front::procedural::typed::{Array, Program, Variable};

pub struct Memory {
    /// The globals come first, and then the locals of each active call.
    pub variables: Vec<i64>,
    /// The locals of the innermost call start at this position.
    pub frame: usize,
    /// The elements of all arrays lie in these two, according to their size.
    words: Vec<i64>,
    bytes: Vec<u8>,
    /// Each array starts at one of these addresses.
    starts: Vec<Address>,
}

#[derive(Clone, Copy)]
pub enum Address {
    Variable(usize),
    Word(usize),
    Byte(usize),
}

impl Memory {
    pub fn new(program: &Program) -> Memory {
        let mut words = 0;
        let mut bytes = 0;
        let mut starts = Vec::new();
        for array in program.arrays.values() {
            let (start, used) = match array.element.size() {
                1 => (Address::Byte(bytes), &mut bytes),
                _ => (Address::Word(words), &mut words),
            };
            *used += array.length() as usize;
            starts.push(start);
        }
        let variables = vec![0; program.globals.len()];
        Memory { variables, frame: 0, words: vec![0; words], bytes: vec![0; bytes], starts }
    }

    pub fn global(&self, id: Idx<Variable>) -> Address {
        Address::Variable(position(id))
    }

    pub fn local(&self, id: Idx<Variable>) -> Address {
        Address::Variable(self.frame + position(id))
    }

    pub fn element(&self, id: Idx<Array>, offset: usize) -> Address {
        match self.starts[position(id)] {
            Address::Byte(start) => Address::Byte(start + offset),
            Address::Word(start) | Address::Variable(start) => Address::Word(start + offset),
        }
    }

    #[inline(always)]
    pub fn load(&self, address: Address) -> i64 {
        match address {
            Address::Variable(at) => self.variables[at],
            Address::Word(at) => self.words[at],
            Address::Byte(at) => self.bytes[at].into(),
        }
    }

    #[inline(always)]
    pub fn store(&mut self, address: Address, value: i64) {
        match address {
            Address::Variable(at) => self.variables[at] = value,
            Address::Word(at) => self.words[at] = value,
            Address::Byte(at) => self.bytes[at] = value as u8,
        }
    }
}

fn position<T>(id: Idx<T>) -> usize {
    id.into_raw().into_u32() as usize
}
