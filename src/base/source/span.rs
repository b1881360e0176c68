//! Source spans, which every token, tree node and diagnostic carries.

/// A range of byte offsets in [`Sources`](crate::base::source::Sources).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: u32, end: u32) -> Span {
        Span { start, end }
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// From the start of `self` to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span::new(self.start, last.end)
    }

    /// The empty span just before `self`.
    pub fn start_point(self) -> Span {
        Span::new(self.start, self.start)
    }

    /// The empty span just after `self`.
    pub fn end_point(self) -> Span {
        Span::new(self.end, self.end)
    }

    /// Whether a cursor at `offset` is inside the span, or at either end.
    pub fn touches(self, offset: u32) -> bool {
        (self.start..=self.end).contains(&offset)
    }
}
