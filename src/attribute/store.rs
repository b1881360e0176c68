//! Storage for the registers' values. Each attribute has a column of its own type, with two cells
//! for each node: one inherited and one synthesized.

use std::any::Any;
use std::fmt::Display;

use super::register::Register;

pub struct Store {
    columns: Vec<Box<dyn Column>>,
}

/// Makes the column of one attribute, with the given number of empty cells.
pub type NewColumn = fn(usize) -> Box<dyn Column>;

/// A `Vec<Option<T>>` with `T` erased.
pub trait Column: Any {
    fn get(&self, cell: usize) -> Option<&dyn Display>;

    fn copy(&mut self, from: usize, to: usize);
}

pub fn new_column<T: Clone + Display + 'static>(cells: usize) -> Box<dyn Column> {
    Box::new(vec![None::<T>; cells])
}

impl<T: Clone + Display + 'static> Column for Vec<Option<T>> {
    fn get(&self, cell: usize) -> Option<&dyn Display> {
        self[cell].as_ref().map(|value| value as _)
    }

    fn copy(&mut self, from: usize, to: usize) {
        self[to] = self[from].clone();
    }
}

const FOREIGN: &str = "the attribute belongs to another grammar";

impl Store {
    pub(super) fn new(columns: impl Iterator<Item = NewColumn>, nodes: usize) -> Store {
        Store { columns: columns.map(|new| new(nodes * 2)).collect() }
    }

    pub(super) fn get<T: 'static>(&self, register: Register) -> Option<&T> {
        let column: &dyn Any = &*self.columns[register.decoration.attribute()];
        column.downcast_ref::<Vec<Option<T>>>().expect(FOREIGN)[cell(register)].as_ref()
    }

    pub(super) fn set<T: 'static>(&mut self, register: Register, value: T) {
        let column: &mut dyn Any = &mut *self.columns[register.decoration.attribute()];
        column.downcast_mut::<Vec<Option<T>>>().expect(FOREIGN)[cell(register)] = Some(value);
    }

    pub(super) fn display(&self, register: Register) -> Option<&dyn Display> {
        self.columns[register.decoration.attribute()].get(cell(register))
    }

    pub(super) fn copy(&mut self, from: Register, to: Register) {
        self.columns[to.decoration.attribute()].copy(cell(from), cell(to));
    }
}

fn cell(register: Register) -> usize {
    register.node.index() * 2 + register.direction() as usize
}
