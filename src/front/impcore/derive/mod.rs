//! Turns the trace of a run into a derivation, by the slides' rules. They use two forms
//! of judgment:
//!
//! ```text
//! ⟨d, ξ, φ⟩ → ⟨ξ′, φ′⟩        ⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩
//! ```

mod expression;
mod term;

use rustc_hash::FxHashMap;
use term::Term;

use super::Impcore;
use super::ast::{ExprId, FunctionId, Syntax, Test};
use super::basis::{self, Callee};
use super::interpret::{Machine, TraceEvent};
use crate::base::source::{FileId, Span};
use crate::front::common::frontend::{Derive, Interpreter};
use crate::front::common::names::Name;
use crate::semantics::derivation::{
    Builder, Derivation, Formula, Map, Rule, Trace, Unfinished, formula,
};
use crate::semantics::host::Host;
use crate::semantics::options::LanguageOptions;

type Visit<'a> = crate::semantics::derivation::Visit<'a, TraceEvent>;

impl Derive for Impcore {
    fn derive(
        &self,
        file: FileId,
        options: &LanguageOptions,
        limit: usize,
        host: &mut Host,
    ) -> Option<Derivation> {
        let mut machine = Machine::new(options, Trace::new(limit));
        let definitions = host.load(|sources, errors| Some(machine.load(file, sources, errors)))?;
        // A run that fails leaves the reason in the trace, so its result is not needed.
        let _ = machine.definitions(&definitions, host).and_then(|()| machine.end_of_file(host));

        let mut prover = Prover {
            functions: basis::callees(&machine.syntax).collect(),
            syntax: &machine.syntax,
            xi: Map::empty("ξ"),
            phi: Formula::subscripted("φ", 0),
            rho: Map::empty("ρ"),
            call_into_basis: None,
            tree: Builder::default(),
        };
        for visit in machine.recorder.roots() {
            if prover.definition(visit).is_err() {
                prover.tree.abandon(0);
            }
        }
        Some(prover.tree.finish())
    }
}

struct Prover<'a> {
    syntax: &'a Syntax,
    /// The functions in the environment that `phi` names.
    functions: FxHashMap<Name, Callee>,
    xi: Map,
    phi: Formula,
    rho: Map,
    /// While a predefined function runs, this is the program's call that led there.
    call_into_basis: Option<Span>,
    tree: Builder,
}

impl Prover<'_> {
    fn definition(&mut self, visit: Visit) -> Result<(), Unfinished> {
        let syntax = self.syntax;
        let span_of = |id: ExprId| syntax.expressions[id].span;
        match visit.event() {
            TraceEvent::Val(global, value, span) => {
                let term = Term::Node("VAL", Some(global), &[value]);
                self.open_definition(Rule("DefineGlobal"), term, span, visit)?;
                self.bind(&syntax.names[global], visit)?;
            }
            TraceEvent::TopLevel(value) => {
                let term = Term::Node("EXP", None, &[value]);
                self.open_definition(Rule("EvalExp"), term, span_of(value), visit)?;
                self.bind(basis::IT, visit)?;
            }
            TraceEvent::Define(id) => {
                let span = syntax.functions[id].span;
                self.open_definition(Rule("DefineFunction"), Term::Define(id), span, visit)?;
                self.define(id);
            }
            TraceEvent::Test(test) => {
                let rule = match test {
                    Test::Expect { .. } => Rule("CheckExpect"),
                    Test::Assert(_) => Rule("CheckAssert"),
                    Test::Error(_) => Rule("CheckError"),
                };
                let tested = test.expressions();
                let span = span_of(tested[0]).to(span_of(tested[tested.len() - 1]));
                let term = Term::Node(test.constructor(), None, &tested);
                self.open_definition(rule, term, span, visit)?;
                self.test(test, visit)?;
            }
            TraceEvent::Expression(_) => unreachable!("an expression lies within a definition"),
        }
        self.tree.close(None, &formula!("⟨{}, {}⟩", self.xi.formula(), self.phi));
        Ok(())
    }

    fn open_definition(
        &mut self,
        rule: Rule,
        term: Term,
        span: Span,
        visit: Visit,
    ) -> Result<(), Unfinished> {
        let left =
            formula!("⟨{}, {}, {}⟩ →", term.formula(self.syntax), self.xi.formula(), self.phi);
        self.tree.open(Some(rule), span, left);
        (self.rho, self.call_into_basis) = (Map::empty("ρ"), None);
        if visit.premises().next().is_none() {
            self.tree.outcome(visit)?;
        }
        Ok(())
    }

    fn bind(&mut self, global: &str, visit: Visit) -> Result<(), Unfinished> {
        let values = self.expressions(visit.premises())?;
        self.xi.bind(global, values[0], &mut self.tree);
        Ok(())
    }

    fn define(&mut self, id: FunctionId) {
        let name = self.syntax.functions[id].name.name;
        self.functions.insert(name, Callee::Function(id));
        self.require_distinct_formals(id);
        let (name, function) = (self.code(name), Term::User(id).formula(self.syntax));
        self.phi = self.tree.abbreviate("φ", formula!("{}{{{name} ↦ {function}}}", self.phi));
    }

    fn test(&mut self, test: Test, visit: Visit) -> Result<(), Unfinished> {
        let depth = self.tree.depth();
        let values = self.expressions(visit.premises());
        let has_passed = visit.value() == Some(1);
        if has_passed && matches!(test, Test::Error(_)) {
            self.tree.abandon(depth);
            return Ok(());
        }
        match (test, &values?[..], has_passed) {
            (Test::Error(_), ..) => return Err(self.tree.stuck("the expression has a value")),
            (_, [found, wanted], true) => self.tree.require(formula!("{found} = {wanted}")),
            (_, [found, wanted], false) => {
                return Err(self.tree.stuck(&format!("{found} is not {wanted}")));
            }
            (_, [found], true) => self.tree.require(formula!("{found} ≠ 0")),
            _ => return Err(self.tree.stuck("the value is 0")),
        }
        Ok(())
    }

    fn require_distinct_formals(&mut self, id: FunctionId) {
        let function = &self.syntax.functions[id];
        if function.arity > 1 {
            let formals = term::names(self.syntax, &function.variables[..function.arity]);
            self.tree.require(formula!("{formals} all distinct"));
        }
    }

    fn code(&self, name: Name) -> Formula {
        Formula::code(&self.syntax.names[name])
    }
}
