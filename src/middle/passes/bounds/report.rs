//! One remark for each check in the source: what became of it, and why.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Check, failure};
use crate::base::source::Span;
use crate::middle::analysis::ranges::Ranges;
use crate::middle::core_tree::{Failure, FunctionId, Interval, Op, Type};
use crate::middle::passes::{Context, Outcome};

/// What became of a check. Inlining may have copied it, and then the worst fate counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    Removed,
    Hoisted,
    KeptOutsideLoops,
    KeptInLoop,
    NotAnalyzed,
}

#[derive(Default)]
pub struct Report(IndexMap<(Span, Failure), (Fate, FunctionId, Subject), FxBuildHasher>);

/// What a check is about: a value and the bounds that it must keep, or else overflow.
type Subject = Option<[Interval; 2]>;

impl Report {
    pub fn note(
        &mut self,
        context: &Context,
        ranges: &Ranges,
        (function, node): Check,
        fate: Fate,
    ) {
        if !context.is_watched() {
            return;
        }
        let code = &*context.code;
        let key = (code.nodes[node].span, failure(code.op(node)).expect("it is a check"));
        let subject = match *code.op(node) {
            Op::Within { value, bounds, .. } => Some([ranges.of_node(value), bounds.into()]),
            // The depth of calls is no part of the source.
            Op::Require(..) => return,
            _ => None,
        };
        let entry = self.0.entry(key).or_insert((fate, function, subject));
        if fate > entry.0 {
            *entry = (fate, function, subject);
        }
    }

    pub fn finish(self, context: &mut Context) {
        for ((span, _), (fate, function, subject)) in self.0 {
            let outcome = if fate <= Fate::Hoisted { Outcome::Passed } else { Outcome::Missed };
            let message = fate.message(subject, context.code.values_of(Type::Integer));
            context.remark(outcome, Some(function), span, message);
        }
    }
}

impl Fate {
    fn message(self, subject: Subject, all: Interval) -> String {
        let Some([value, bounds]) = subject else {
            return match self <= Fate::Hoisted {
                true => "overflow check removed: the result always fits".into(),
                false => "overflow check kept: the operands may be too large".into(),
            };
        };
        let doubt = match (value.low < bounds.low, value.high > bounds.high) {
            _ if value == all => "nothing is known of the value".into(),
            (true, false) if value.low == all.low => {
                format!("the value may be below {}", bounds.low)
            }
            (false, true) if value.high == all.high => {
                format!("the value may be above {}", bounds.high)
            }
            _ => format!("the value may be anywhere in {value}"),
        };
        match self {
            Fate::Removed if value.is_empty() => {
                format!("check of {bounds} removed: it is never reached")
            }
            Fate::Removed => {
                format!("check of {bounds} removed: the value lies in {}", value.meet(bounds))
            }
            Fate::Hoisted => format!("check of {bounds} replaced by one test before the loop"),
            Fate::KeptOutsideLoops => format!("check of {bounds} kept: {doubt}"),
            Fate::KeptInLoop => {
                format!("check of {bounds} kept: {doubt}, and no test before the loop settles it")
            }
            Fate::NotAnalyzed => {
                format!("check of {bounds} kept: its routine is too large to analyze")
            }
        }
    }
}
