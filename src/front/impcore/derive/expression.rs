//! Proves judgments about expressions.

use super::{Prover, Term, Visit};
use crate::base::os::native_stack;
use crate::base::source::Span;
use crate::front::common::names::Name;
use crate::front::impcore::ast::{Author, ExprId, ExprKind, FunctionId, Scope, Variable};
use crate::front::impcore::basis::{Callee, Operator, Printer};
use crate::front::impcore::interpret::TraceEvent;
use crate::semantics::derivation::{Formula, Map, Rule, Unfinished, formula};

impl Prover<'_> {
    pub fn expressions<'v>(
        &mut self,
        visits: impl Iterator<Item = Visit<'v>>,
    ) -> Result<Vec<i64>, Unfinished> {
        visits.map(|visit| self.expression(visit)).collect()
    }

    fn expression(&mut self, visit: Visit) -> Result<i64, Unfinished> {
        let TraceEvent::Expression(id) = visit.event() else {
            unreachable!("definitions do not nest");
        };
        let depth = self.tree.depth();
        // Calls nest, so only the limit on steps bounds this recursion.
        native_stack::growing(|| self.premises(id, visit))?;
        let value = self.tree.outcome(visit)?;
        self.tree.close_to(depth, Some(value), &formula!("⟨{value}, {}⟩", self.environments()));
        Ok(value)
    }

    /// Opens the judgment of an expression, and proves its premises.
    fn premises(&mut self, id: ExprId, visit: Visit) -> Result<(), Unfinished> {
        match self.syntax.expressions[id].kind {
            ExprKind::Literal(_) => self.open(Some(Rule("Literal")), id),
            ExprKind::Variable(used) => {
                self.open_access([Rule("FormalVar"), Rule("GlobalVar")], used, id, visit);
            }
            ExprKind::Set(target, _) => {
                self.open_access([Rule("FormalAssign"), Rule("GlobalAssign")], target, id, visit);
                self.expressions(visit.premises())?;
                let value = self.tree.outcome(visit)?;
                let map = if target.scope == Scope::Global { &mut self.xi } else { &mut self.rho };
                map.bind(&self.syntax.names[target.name], value, &mut self.tree);
            }
            ExprKind::If(_) => {
                let mut premises = visit.premises();
                self.open_choice([Rule("IfTrue"), Rule("IfFalse")], id, premises.next())?;
                self.expressions(premises)?;
            }
            ExprKind::While(_) => {
                // Each turn has the whole loop as its last premise.
                let mut premises = visit.premises();
                let rules = [Rule("WhileIterate"), Rule("WhileEnd")];
                while self.open_choice(rules, id, premises.next())? {
                    self.expressions(premises.next().into_iter())?;
                }
            }
            ExprKind::Begin(ref steps) => {
                let rule = if steps.is_empty() { Rule("EmptyBegin") } else { Rule("Begin") };
                self.open(Some(rule), id);
                self.expressions(visit.premises())?;
            }
            ExprKind::Apply(function, _) => self.apply(id, function.name, visit)?,
        }
        Ok(())
    }

    /// Opens the judgment of a variable or a `set`, by the rule for a formal or that for a global.
    fn open_access(&mut self, rules: [Rule; 2], used: Variable, id: ExprId, visit: Visit) {
        let [formal, global] = rules;
        let is_global = used.scope == Scope::Global;
        self.open(Some(if is_global { global } else { formal }), id);
        let name = self.code(used.name);
        let rho = self.rho.formula();
        if !is_global {
            return self.tree.require(formula!("{name} ∈ dom {rho}"));
        }
        self.tree.require(formula!("{name} ∉ dom {rho}"));
        if visit.value().is_some() {
            self.tree.require(formula!("{name} ∈ dom {}", self.xi.formula()));
        }
    }

    /// Opens the rule that a condition chooses, proves the condition, and says whether it is true.
    fn open_choice(
        &mut self,
        [if_true, if_false]: [Rule; 2],
        id: ExprId,
        condition: Option<Visit>,
    ) -> Result<bool, Unfinished> {
        let value = condition.and_then(Visit::value);
        self.open(value.map(|value| if value != 0 { if_true } else { if_false }), id);
        let Some(condition) = condition else { return Ok(false) };
        let value = self.expression(condition)?;
        self.tree.require(formula!("{value} {} 0", if value != 0 { '≠' } else { '=' }));
        Ok(value != 0)
    }

    fn apply(&mut self, call: ExprId, name: Name, visit: Visit) -> Result<(), Unfinished> {
        let callee = self.functions.get(&name).copied();
        let name = self.code(name);
        let (rule, meaning) = match callee {
            None => {
                self.open(None, call);
                return Ok(());
            }
            Some(Callee::Function(id)) => {
                (Some(Rule("ApplyUser")), Term::User(id).formula(self.syntax))
            }
            Some(primitive) => {
                (primitive_rule(primitive, visit.value()), formula!("PRIMITIVE({name})"))
            }
        };
        self.open(rule, call);
        self.tree.require(formula!("{}({name}) = {meaning}", self.phi));
        let function = callee.and_then(Callee::function);
        function.inspect(|&id| self.require_distinct_formals(id));

        let mut premises = visit.premises();
        let count = self.syntax.expressions[call].kind.operands().len();
        let arguments = self.expressions(premises.by_ref().take(count))?;
        if let (Some(function), Some(body)) = (function, premises.next()) {
            self.body(call, function, arguments, body)?;
        } else if let (Some(callee), Some(value)) = (callee, visit.value())
            && let Some(condition) = last_condition(callee, &arguments, value)
        {
            self.tree.require(condition);
        }
        Ok(())
    }

    fn body(
        &mut self,
        call: ExprId,
        id: FunctionId,
        arguments: Vec<i64>,
        body: Visit,
    ) -> Result<(), Unfinished> {
        let function = &self.syntax.functions[id];
        let names = function.variables.iter().map(|variable| &self.syntax.names[variable.name]);
        let entries = names.zip(arguments.into_iter().chain(std::iter::repeat(0)));
        let rho = Map::of("ρ", entries, &mut self.tree);
        let call_into_basis = (function.author == Author::Basis).then(|| self.span(call));

        let outer_rho = std::mem::replace(&mut self.rho, rho);
        let outer_call = std::mem::replace(&mut self.call_into_basis, call_into_basis);
        self.expression(body)?;
        (self.rho, self.call_into_basis) = (outer_rho, outer_call);
        Ok(())
    }

    fn open(&mut self, rule: Option<Rule>, id: ExprId) {
        let term = Term::Expression(id).formula(self.syntax);
        self.tree.open(rule, self.span(id), formula!("⟨{term}, {}⟩ ⇓", self.environments()));
    }

    /// Gives the place of an expression. A predefined function has no source to show, so the place
    /// of anything within it is the program's call.
    fn span(&self, id: ExprId) -> Span {
        self.call_into_basis.unwrap_or(self.syntax.expressions[id].span)
    }

    fn environments(&self) -> Formula {
        formula!("{}, {}, {}", self.xi.formula(), self.phi, self.rho.formula())
    }
}

/// Chooses the rule for a call of a primitive. A comparison has one rule for true and one for
/// false, so no rule is known if the call gave no value.
fn primitive_rule(primitive: Callee, value: Option<i64>) -> Option<Rule> {
    let by_truth =
        |if_true, if_false| value.map(|value| if value != 0 { if_true } else { if_false });
    match primitive {
        Callee::Operator(Operator::Add) => Some(Rule("ApplyAdd")),
        Callee::Operator(Operator::Subtract) => Some(Rule("ApplySub")),
        Callee::Operator(Operator::Multiply) => Some(Rule("ApplyMul")),
        Callee::Operator(Operator::Divide) => Some(Rule("ApplyDiv")),
        Callee::Operator(Operator::Less) => by_truth(Rule("ApplyLtTrue"), Rule("ApplyLtFalse")),
        Callee::Operator(Operator::Greater) => by_truth(Rule("ApplyGtTrue"), Rule("ApplyGtFalse")),
        Callee::Operator(Operator::Equal) => by_truth(Rule("ApplyEqTrue"), Rule("ApplyEqFalse")),
        Callee::Printer(Printer::Print) => Some(Rule("ApplyPrint")),
        Callee::Printer(Printer::Println) => Some(Rule("ApplyPrintln")),
        Callee::Printer(Printer::Printu) => Some(Rule("ApplyPrintu")),
        _ => unreachable!("the other operators are predefined functions"),
    }
}

/// Gives the condition that the rule of a primitive puts on the arguments, once it has applied.
fn last_condition(primitive: Callee, arguments: &[i64], value: i64) -> Option<Formula> {
    let [if_true, if_false] = match primitive {
        Callee::Operator(Operator::Less) => ['<', '≥'],
        Callee::Operator(Operator::Greater) => ['>', '≤'],
        Callee::Operator(Operator::Equal) => ['=', '≠'],
        Callee::Operator(Operator::Divide) => return Some(formula!("{} ≠ 0", arguments[1])),
        Callee::Printer(Printer::Printu) => return Some(formula!("0 ≤ {value} < {}", 1 << 21)),
        _ => return None,
    };
    let relation = if value != 0 { if_true } else { if_false };
    Some(formula!("{} {relation} {}", arguments[0], arguments[1]))
}
