//! Tiny's attribute grammar, with a function for each production.
//!
//! | attribute | meaning |
//! |---|---|
//! | `code` | the instructions so far |
//! | `next` | the label of the next instruction |
//! | `top` | the height of the stack when that instruction runs |
//! | `named` | how many variables the text has assigned so far; only statements have it |
//!
//! Each is both inherited (`down`) and synthesized (`up`), and one without an axiom is passed from
//! left to right. The notes' `error` and `type` are not here, since `check` has done their work.

use super::code::Code;
use super::token::Token;
use crate::attribute::{self, Attribute, Error, Grammar, Occurrence, Production, ROOT};
use crate::semantics::stack_code::Instruction::{self, *};

pub struct Productions {
    pub program: Production,
    pub sequence: Production,
    pub assign: Production,
    pub output: Production,
    pub if_else: Production,
    pub if_only: Production,
    pub while_loop: Production,
    pub integer: Production,
    pub identifier: Production,
    pub read: Production,
    pub negate: Production,
    pub not: Production,
    pub add: Production,
    pub subtract: Production,
    pub equal: Production,
}

#[derive(Clone, Copy)]
pub struct Attributes {
    pub code: Attribute<Code>,
    next: Attribute<u32>,
    top: Attribute<u32>,
    named: Attribute<u32>,
}

type Axiom = attribute::Axiom<Token>;

pub fn define(grammar: &mut Grammar<Token>) -> Result<(Attributes, Productions), Error> {
    let all @ Attributes { code, next, top, named } = Attributes {
        code: grammar.attribute("code"),
        next: grammar.attribute("next"),
        top: grammar.attribute("top"),
        named: grammar.attribute("named"),
    };
    let inherited = [code.inherited(), next.inherited(), top.inherited()];
    let synthesized = [code.synthesized(), next.synthesized(), top.synthesized()];
    let of_statements = [named.inherited(), named.synthesized()];
    let p = grammar.symbol("Program", [code.synthesized()]);
    let s = grammar.symbol("Statement", [&inherited[..], &synthesized, &of_statements].concat());
    let e = grammar.symbol("Expression", [inherited, synthesized].concat());

    let productions = Productions {
        program: grammar.production("program", p, [s], all.program())?,
        sequence: grammar.list(";", s, s)?,
        assign: grammar.production("assign", s, [e], all.assign())?,
        output: grammar.production("output", s, [e], all.output())?,
        if_else: grammar.production("if", s, [e, s, s], all.if_else())?,
        if_only: grammar.production("if", s, [e, s], all.if_only())?,
        while_loop: grammar.production("while", s, [e, s], all.while_loop())?,
        integer: grammar.production("<integer>", e, [], all.leaf(|n| Lit(n.number())))?,
        identifier: grammar.production("<identifier>", e, [], all.leaf(|x| Load(x.slot())))?,
        read: grammar.production("read", e, [], all.leaf(|_| Read))?,
        negate: grammar.production("-", e, [e], all.unary(Negate))?,
        not: grammar.production("not", e, [e], all.unary(Not))?,
        add: grammar.production("+", e, [e, e], all.binary(Add))?,
        subtract: grammar.production("-", e, [e, e], all.binary(Subtract))?,
        equal: grammar.production("=", e, [e, e], all.binary(Equal))?,
    };
    Ok((all, productions))
}

impl Attributes {
    /// `Program → <program Statement>`
    fn program(self) -> Vec<Axiom> {
        let Attributes { code, next, top, named } = self;
        vec![
            Axiom::new(code.down(1), (), |_, ()| Code::default()),
            Axiom::new(next.down(1), (), |_, ()| 1),
            Axiom::new(top.down(1), (), |_, ()| 0),
            Axiom::new(named.down(1), (), |_, ()| 0),
            Axiom::new(code.up(ROOT), code.up(1), |at, code| code.then(Stop, at.span.end_point())),
        ]
    }

    /// `Expression → <integer>:n | <identifier>:x | read`
    fn leaf(self, push: fn(&Token) -> Instruction) -> Vec<Axiom> {
        let Attributes { code, next, top, .. } = self;
        vec![
            Axiom::new(code.up(ROOT), code.down(ROOT), move |at, code| {
                code.then(push(at), at.span)
            }),
            plus_one(next.up(ROOT), next.down(ROOT)),
            plus_one(top.up(ROOT), top.down(ROOT)),
        ]
    }

    /// `Expression → <- Expression> | <not Expression>`
    fn unary(self, operation: Instruction) -> Vec<Axiom> {
        let Attributes { code, next, .. } = self;
        vec![
            Axiom::new(code.up(ROOT), code.up(1), move |at, code| code.then(operation, at.span)),
            plus_one(next.up(ROOT), next.up(1)),
        ]
    }

    /// `Expression → <+ Expression Expression>`, and likewise `-` and `=`
    fn binary(self, operation: Instruction) -> Vec<Axiom> {
        let Attributes { code, next, top, .. } = self;
        vec![
            Axiom::new(code.up(ROOT), code.up(2), move |at, code| code.then(operation, at.span)),
            plus_one(next.up(ROOT), next.up(2)),
            minus_one(top.up(ROOT), top.up(2)),
        ]
    }

    /// `Statement → <output Expression>`
    fn output(self) -> Vec<Axiom> {
        let mut axioms = self.unary(Print);
        axioms.push(minus_one(self.top.up(ROOT), self.top.up(1)));
        axioms
    }

    /// `Statement → <assign:x Expression>`
    ///
    /// If `x` has no slot yet, its value has just been pushed where that slot belongs, and stays.
    fn assign(self) -> Vec<Axiom> {
        let Attributes { code, next, top, named } = self;
        let is_new = |x: &Token, top: u32| x.slot() == top;
        vec![
            Axiom::new(code.up(ROOT), (code.up(1), top.up(1)), move |x, (code, top)| {
                if is_new(x, top) { code } else { code.then(Save(x.slot()), x.span) }
            }),
            Axiom::new(next.up(ROOT), (next.up(1), top.up(1)), move |x, (next, top)| {
                if is_new(x, top) { next } else { next + 1 }
            }),
            Axiom::new(
                top.up(ROOT),
                top.up(1),
                move |x, top| if is_new(x, top) { top } else { top - 1 },
            ),
            Axiom::new(named.up(ROOT), named.down(ROOT), |x, named| named.max(x.slot())),
        ]
    }

    /// `Statement → <if Expression Statement>`
    fn if_only(self) -> Vec<Axiom> {
        let Attributes { code, next, .. } = self;
        let mut axioms = self.condition(2);
        axioms.push(Axiom::new(code.down(2), (code.up(1), next.up(2)), |at, (code, end)| {
            code.then(IfFalse(end), at.span)
        }));
        axioms
    }

    /// `Statement → <if Expression Statement Statement>`
    fn if_else(self) -> Vec<Axiom> {
        let Attributes { code, next, .. } = self;
        let mut axioms = self.condition(3);
        axioms.extend([
            self.jump_past_goto(),
            Axiom::new(code.down(3), (code.up(2), next.up(3)), |at, (code, end)| {
                code.then(Goto(end), at.span)
            }),
            plus_one(next.down(3), next.up(2)),
        ]);
        axioms
    }

    /// `Statement → <while Expression Statement>`
    fn while_loop(self) -> Vec<Axiom> {
        let Attributes { code, next, top, named } = self;
        let mut axioms = self.condition(2);
        axioms.extend([
            self.jump_past_goto(),
            // The loop starts again after the slots that were reserved for it.
            Axiom::new(
                code.up(ROOT),
                (code.up(2), next.down(ROOT), top.down(ROOT), named.up(2)),
                |at, (code, start, top, named)| {
                    code.then(Goto(start + lacking(top, named)), at.span)
                },
            ),
            plus_one(next.up(ROOT), next.up(2)),
        ]);
        axioms
    }

    /// Gives the axioms that `if` and `while` share. Kid 1 is a condition, which a jump pops before
    /// kid 2 runs.
    ///
    /// A variable that is first assigned inside cannot leave its value on the stack, for that may
    /// happen many times or never. So `lit 0` first reserves a slot for each variable that is named
    /// by the end of the `last` kid. Inner statements then find none lacking.
    fn condition(self, last: usize) -> Vec<Axiom> {
        let Attributes { code, next, top, named } = self;
        vec![
            Axiom::new(
                code.down(1),
                (code.down(ROOT), top.down(ROOT), named.up(last)),
                |at, (code, top, named)| {
                    (0..lacking(top, named)).fold(code, |code, _| code.then(Lit(0), at.span))
                },
            ),
            Axiom::new(
                next.down(1),
                (next.down(ROOT), top.down(ROOT), named.up(last)),
                |_, (next, top, named)| next + lacking(top, named),
            ),
            Axiom::new(top.down(1), (top.down(ROOT), named.up(last)), |_, (top, named)| {
                top.max(named)
            }),
            plus_one(next.down(2), next.up(1)),
            minus_one(top.down(2), top.up(1)),
        ]
    }

    /// If the condition is false, skips kid 2 and the `goto` after it.
    fn jump_past_goto(self) -> Axiom {
        let Attributes { code, next, .. } = self;
        Axiom::new(code.down(2), (code.up(1), next.up(2)), |at, (code, goto)| {
            code.then(IfFalse(goto + 1), at.span)
        })
    }
}

/// Counts the `named` variables that have no slot in a stack of height `top`.
fn lacking(top: u32, named: u32) -> u32 {
    named.saturating_sub(top)
}

fn plus_one(target: Occurrence<u32>, source: Occurrence<u32>) -> Axiom {
    Axiom::new(target, source, |_, value| value + 1)
}

fn minus_one(target: Occurrence<u32>, source: Occurrence<u32>) -> Axiom {
    Axiom::new(target, source, |_, value| value - 1)
}
