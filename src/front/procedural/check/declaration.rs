//! Checks the declarations of constants, types and variables.

use super::Checker;
use super::index::About;
use super::scope::Meaning;
use crate::front::common::MAX_NESTING;
use crate::front::common::errors::not_strict;
use crate::front::common::index::SymbolKind;
use crate::front::common::names::Identifier;
use crate::front::procedural::ast::{self, TypeDefinition};
use crate::front::procedural::errors::semantic::{self, Sort};
use crate::front::procedural::typed::{Array, Bounds, Dimension, Enumeration, Type, Variable};

/// All the arrays of a program may take this many bytes together.
const MAX_ARRAY_BYTES: u64 = 1 << 30;
/// Each dimension nests one array in another, and LLVM's time grows with the square of that depth.
const MAX_DIMENSIONS: usize = MAX_NESTING;

impl Checker<'_> {
    pub(super) fn sections(&mut self, sections: &ast::Sections) {
        for (name, constant) in &sections.constants {
            let meaning = self.constant(constant).map(|(ty, value)| Meaning::Constant(ty, value));
            let value = name.span.end_point().to(constant.span);
            self.declare(*name, meaning, About::Written(SymbolKind::Constant, value));
        }
        for &(name, ref definition, span) in &sections.types {
            let about = About::Written(SymbolKind::Type, name.span.end_point().to(span));
            match definition {
                TypeDefinition::Enumeration(values) => self.enumeration(name, values, about),
                &TypeDefinition::Alias(other) => {
                    let meaning = self.named_type(other).map(Meaning::Type);
                    self.declare(name, meaning, about);
                }
            }
        }
        sections.variables.iter().for_each(|variables| self.variables(variables));
    }

    pub(super) fn named_type(&mut self, name: Identifier) -> Option<Type> {
        match self.look_up(name)? {
            Meaning::Type(ty) => Some(ty),
            _ => self.misused(name, Sort::Type),
        }
    }

    pub(super) fn declare_variable(&mut self, name: Identifier, ty: Option<Type>, about: About) {
        let meaning = ty.map(|ty| match self.body.routine {
            Some(_) => Meaning::Local(self.body.locals.alloc(Variable { name, ty })),
            None => Meaning::Global(self.globals.alloc(Variable { name, ty })),
        });
        self.declare(name, meaning, about);
    }

    /// Gives the type of a range, and its two ends. The first may be the greater.
    pub(super) fn range(&mut self, range: &ast::Range) -> Option<(Type, i64, i64)> {
        let low = self.constant(&range.low);
        let Some(end) = &range.high else { return low.map(|(ty, value)| (ty, value, value)) };
        let high = self.constant(end);
        let ((ty, low), (found, high)) = low.zip(high)?;
        if found != ty {
            return self
                .fail(|c| semantic::unrepaired(c.clash(end.span, found, ty, range.low.span)));
        }
        Some((ty, low, high))
    }

    fn enumeration(&mut self, name: Identifier, values: &[Identifier], about: About) {
        let names = values.iter().map(|value| value.name).collect();
        let ty = Type::Enumeration(self.enumerations.alloc(Enumeration { name, values: names }));
        self.declare(name, Some(Meaning::Type(ty)), about);
        for (ord, &value) in (0..).zip(values) {
            self.declare(value, Some(Meaning::Constant(ty, ord)), About::ValueOf(name.span));
        }
    }

    fn variables(&mut self, variables: &ast::Variables) {
        let ty = self.named_type(variables.ty);
        let about = About::Written(SymbolKind::Variable, variables.annotation());
        if variables.dimensions.is_empty() {
            return variables.names.iter().for_each(|&name| self.declare_variable(name, ty, about));
        }
        let span = variables.names[0].span.to(variables.ty.span);
        if self.strict {
            self.report(|_| not_strict(span, "arrays", "the course's language has none"));
        } else if self.body.routine.is_some() {
            self.report(|_| semantic::local_array(span));
        }
        let dimensions = self.dimensions(&variables.dimensions);
        let shape = dimensions.zip(ty);
        for &name in &variables.names {
            let array =
                shape.clone().map(|(dimensions, element)| Array { name, dimensions, element });
            let meaning = array.map(|array| self.allocate(array));
            self.declare(name, meaning, about);
        }
    }

    fn dimensions(&mut self, ranges: &[ast::Range]) -> Option<Vec<Dimension>> {
        if let Some(extra) = ranges.get(MAX_DIMENSIONS) {
            return self.fail(|_| semantic::too_many_dimensions(extra.span, MAX_DIMENSIONS));
        }
        // Each range is checked, even after one has failed.
        let dimensions = Vec::from_iter(ranges.iter().map(|range| self.dimension(range)));
        dimensions.into_iter().collect()
    }

    fn dimension(&mut self, range: &ast::Range) -> Option<Dimension> {
        let (index, low, high) = self.range(range)?;
        if low > high {
            return self.fail(|_| semantic::empty_array(range.span));
        }
        if range.high.is_none() && index == Type::Integer && low > 1 {
            let warning = semantic::lone_bound(range.span, self.text(range.span));
            self.diagnostics.warning(|| warning);
        }
        Some(Dimension { index, bounds: Bounds { low, high } })
    }

    fn allocate(&mut self, array: Array) -> Meaning {
        let before = self.array_bytes;
        self.array_bytes =
            before.saturating_add(array.length().saturating_mul(array.element.size()));
        if before <= MAX_ARRAY_BYTES && self.array_bytes > MAX_ARRAY_BYTES {
            self.report(|_| semantic::arrays_too_large(array.name.span));
        }
        Meaning::Array(self.arrays.alloc(array))
    }
}
