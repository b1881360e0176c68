//! Attributes, their occurrences in a production, and the axioms (semantic rules) that relate them.

use std::marker::PhantomData;

use super::place::Place;
use super::register::{Decoration, Direction, Register};
use super::store::Store;

/// An attribute whose values have the type `T`. A symbol may inherit it, synthesize it, or both.
pub struct Attribute<T> {
    pub(super) index: u32,
    pub(super) values: PhantomData<fn() -> T>,
}

/// An attribute at one position of a production, such as `code↑(2)`.
pub struct Occurrence<T> {
    place: Place,
    values: PhantomData<fn() -> T>,
}

/// An equation `target = function(inputs)` of one production.
pub struct Axiom<Token> {
    pub(super) target: Place,
    pub(super) inputs: Vec<Place>,
    pub(super) function: Function<Token>,
}

/// An axiom's function reads the registers of its inputs, and writes the register of its target.
type Function<Token> = Box<dyn Fn(&Token, &mut Store, &[Register], Register)>;

/// An axiom's inputs are `()`, one [`Occurrence`], or a tuple of up to five occurrences.
pub trait Inputs {
    /// The values have the same shape as the inputs, with a value in place of each occurrence.
    type Values;

    #[doc(hidden)]
    fn places(&self) -> Vec<Place>;

    #[doc(hidden)]
    fn fetch(store: &Store, registers: &[Register]) -> Self::Values;
}

impl<T> Attribute<T> {
    /// The entry for [`Grammar::symbol`](crate::attribute::Grammar::symbol) that makes a symbol
    /// inherit this attribute.
    pub fn inherited(self) -> Decoration {
        Decoration { attribute: self.index, direction: Direction::Inherited }
    }

    /// The entry for [`Grammar::symbol`](crate::attribute::Grammar::symbol) that makes a symbol
    /// synthesize this attribute.
    pub fn synthesized(self) -> Decoration {
        Decoration { attribute: self.index, direction: Direction::Synthesized }
    }

    /// The inherited occurrence `a↓(position)`.
    pub fn down(self, position: usize) -> Occurrence<T> {
        Occurrence { place: self.inherited().at(position), values: PhantomData }
    }

    /// The synthesized occurrence `a↑(position)`.
    pub fn up(self, position: usize) -> Occurrence<T> {
        Occurrence { place: self.synthesized().at(position), values: PhantomData }
    }
}

// Written by hand, because a derive would require `T: Copy`.
impl<T> Copy for Attribute<T> {}

impl<T> Clone for Attribute<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Token> Axiom<Token> {
    /// Makes the axiom `target = function(inputs)`. `function` is given the token of the
    /// production's node, and the values of `inputs`. Values are cloned as they are passed on, so a
    /// large one should be shared, as by an `Rc`.
    pub fn new<T: 'static, I: Inputs>(
        target: Occurrence<T>,
        inputs: I,
        function: impl Fn(&Token, I::Values) -> T + 'static,
    ) -> Axiom<Token> {
        let function: Function<Token> = Box::new(move |token, store, inputs, target| {
            store.set(target, function(token, I::fetch(store, inputs)));
        });
        Axiom { target: target.place, inputs: inputs.places(), function }
    }

    /// Makes an axiom with any number of inputs. They and the target must all have the type `T`.
    pub(crate) fn variadic<T: Clone + 'static>(
        target: Place,
        inputs: Vec<Place>,
        function: impl Fn(&Token, &[T]) -> T + 'static,
    ) -> Axiom<Token> {
        let function: Function<Token> = Box::new(move |token, store, inputs, target| {
            let values: Vec<_> = inputs.chunks(1).map(|it| Occurrence::fetch(store, it)).collect();
            store.set(target, function(token, &values));
        });
        Axiom { target, inputs, function }
    }

    /// Makes the axiom `target = source`, for two occurrences of one attribute.
    pub(super) fn copy(target: Place, source: Place) -> Axiom<Token> {
        let function: Function<Token> =
            Box::new(|_, store, inputs, target| store.copy(inputs[0], target));
        Axiom { target, inputs: vec![source], function }
    }
}

impl Inputs for () {
    type Values = ();

    fn places(&self) -> Vec<Place> {
        Vec::new()
    }

    fn fetch(_: &Store, _: &[Register]) {}
}

impl<T: Clone + 'static> Inputs for Occurrence<T> {
    type Values = T;

    fn places(&self) -> Vec<Place> {
        vec![self.place]
    }

    fn fetch(store: &Store, registers: &[Register]) -> T {
        store.get::<T>(registers[0]).expect("inputs are evaluated first").clone()
    }
}

macro_rules! tuple_of_inputs {
    ($($T:ident $index:tt),+) => {
        impl<$($T: Clone + 'static),+> Inputs for ($(Occurrence<$T>),+) {
            type Values = ($($T),+);

            fn places(&self) -> Vec<Place> {
                vec![$(self.$index.place),+]
            }

            fn fetch(store: &Store, registers: &[Register]) -> Self::Values {
                ($(Occurrence::<$T>::fetch(store, &registers[$index..])),+)
            }
        }
    };
}

tuple_of_inputs!(A 0, B 1);
tuple_of_inputs!(A 0, B 1, C 2);
tuple_of_inputs!(A 0, B 1, C 2, D 3);
tuple_of_inputs!(A 0, B 1, C 2, D 3, E 4);
