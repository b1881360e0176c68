//! A span says where something is in the source.

/// This is a range of byte offsets in [`Sources`](crate::base::source::Sources).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: u32, end: u32) -> Span {
        Span { start, end }
    }

    /// Returns the span from the start of `self` to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span::new(self.start, last.end)
    }

    /// Returns the empty span just before `self`.
    pub fn start_point(self) -> Span {
        Span::new(self.start, self.start)
    }

    /// Returns the empty span just after `self`.
    pub fn end_point(self) -> Span {
        Span::new(self.end, self.end)
    }

    /// Says whether a cursor at `offset` is inside the span, or at either of its ends.
    pub fn touches(self, offset: u32) -> bool {
        (self.start..=self.end).contains(&offset)
    }
}
