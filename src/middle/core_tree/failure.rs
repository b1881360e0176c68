//! A failure is a run-time error that the program may meet: what it says, and where it is placed.

use la_arena::Idx;

use crate::base::source::Span;

pub type TextId = Idx<Box<str>>;
pub type SiteId = Idx<Site>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Failure {
    pub message: TextId,
    /// Without a site, the message stands alone.
    pub site: Option<SiteId>,
}

/// A site is the source that an error points at. Lowering fixes it, so it stays the same when a pass
/// moves the code into another function.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub span: Span,
    /// This is the name of the function around the span, unless that is at the top level.
    pub function: Option<TextId>,
}
