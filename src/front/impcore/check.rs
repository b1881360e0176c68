//! The checker warns of code that fails if it is reached. That is no error, since the code may
//! never run.

use rustc_hash::FxHashSet;

use super::Program;
use super::ast::{ExprId, ExprKind, Function, Scope, Syntax, Test, Variable};
use super::basis::{self, Callee};
use super::binding::{Bindings, Existence, Period, Resolution};
use super::errors::names::{self as errors, Hint};
use super::habits::{self, ForeignText};
use super::lexer::Keyword;
use super::timeline::Step;
use crate::base::diagnostic::{Diagnostic, Diagnostics, closest};
use crate::base::source::{Sources, Span};
use crate::front::common::names::{Identifier, Name};

/// A context says in which program, function and steps an expression runs.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub syntax: &'a Syntax,
    pub steps: &'a [Step],
    pub bindings: &'a Bindings,
    pub period: Period,
    pub within: Option<&'a Function>,
}

pub fn check(program: &Program, sources: &Sources, diagnostics: &mut Diagnostics) {
    let Program { syntax, steps, bindings, .. } = program;
    let mut checker = Checker::new(sources, diagnostics);
    for (name, _) in syntax.names.iter() {
        checker.signatures.extend(bindings.history(name).map(|it| (name, it.arity(syntax))));
    }
    for (time, &step) in steps.iter().enumerate() {
        let top = Context { syntax, steps, bindings, period: Period::of_step(time), within: None };
        match step {
            Step::Define(id) => {
                let function = &syntax.functions[id];
                let context =
                    Context { period: bindings.period(id), within: Some(function), ..top };
                checker.expression(function.body, context);
            }
            Step::Test(Test::Error(_), _) => {}
            _ => step.expressions().into_iter().for_each(|id| checker.expression(id, top)),
        }
    }
}

/// Gives the warning about an expression that has failed in a run, if there is one.
pub fn explain(failed: ExprId, context: Context, sources: &Sources) -> Option<Diagnostic> {
    let mut diagnostics = Diagnostics::default();
    Checker::new(sources, &mut diagnostics).name(failed, context);
    diagnostics.into_sorted().pop()
}

struct Checker<'a> {
    sources: &'a Sources,
    diagnostics: &'a mut Diagnostics,
    /// Pairs each name with each number of arguments that it ever takes.
    signatures: FxHashSet<(Name, usize)>,
    reported: FxHashSet<Topic>,
    /// The latest habit from another language covers this text, which gets no further warnings.
    explained: Option<Span>,
}

/// Each topic gets one warning, however often it comes up.
#[derive(PartialEq, Eq, Hash)]
enum Topic {
    Variable(Name),
    Function(Name),
    Call(Span),
    /// This function has commas between its formals.
    Commas(Span),
}

impl<'a> Checker<'a> {
    fn new(sources: &'a Sources, diagnostics: &'a mut Diagnostics) -> Self {
        let (signatures, reported) = Default::default();
        Checker { sources, diagnostics, signatures, reported, explained: None }
    }

    fn expression(&mut self, id: ExprId, context: Context) {
        let start = context.syntax.expressions[id].span.start;
        if self.explained.is_some_and(|text| (text.start..text.end).contains(&start)) {
            return;
        }
        self.name(id, context);
        for &operand in context.syntax.expressions[id].kind.operands() {
            self.expression(operand, context);
        }
    }

    /// Checks the name that the expression itself uses, if it uses one.
    fn name(&mut self, id: ExprId, context: Context) {
        match context.syntax.expressions[id].kind {
            ExprKind::Variable(used) | ExprKind::Set(used, _) => self.variable(used, context),
            ExprKind::Apply(function, _) => self.call(id, function, context),
            _ => {}
        }
    }

    fn variable(&mut self, used: Variable, context: Context) {
        if !context.is_unbound(used) {
            return;
        }
        let Variable { name, span, .. } = used;
        let file = self.sources.containing(span);
        self.explained = habits::extent(file, span);
        let topic = match (context.formal_with_comma(name), context.within) {
            (Some(_), Some(function)) => Topic::Commas(function.span),
            _ => Topic::Variable(name),
        };
        if self.reported.insert(topic) {
            self.diagnostics.warning(|| {
                let text = &context.syntax.names[name];
                if let Some(foreign) = ForeignText::at(file, span) {
                    return errors::unbound_variable(span, text, Hint::Foreign(foreign.advice));
                }
                let warning = errors::unbound_variable(span, text, context.variable_hint(name));
                match habits::list_after(file, span) {
                    Some(list) => habits::explain_list(warning, file, list),
                    None => warning,
                }
            });
        }
    }

    fn call(&mut self, id: ExprId, Identifier { name, span }: Identifier, context: Context) {
        let Context { syntax, bindings, .. } = context;
        let call = &syntax.expressions[id];
        let count = call.kind.operands().len();
        let is_certain = context.period.is_reached
            && bindings.function(name, context.period) != Resolution::Changing;
        if !is_certain && self.signatures.contains(&(name, count)) {
            return;
        }
        let Some(callee) = bindings.callee_at(name, context.period.last) else {
            // `(n - 1)` gets one warning, about `n`, although `-` is not a variable either.
            let operator = context.infix_operator(id);
            self.reported.extend(operator.map(Topic::Variable));
            let text = &syntax.names[name];
            if habits::form_advice(text).is_some() {
                self.excuse_foreign_form(id, syntax);
            }
            if self.reported.insert(Topic::Function(name)) {
                self.diagnostics.warning(|| match context.function_hint(name, id, self.sources) {
                    hint @ Hint::Bracketed(list) => {
                        let warning = errors::undefined_function(span, text, hint);
                        habits::explain_list(warning, self.sources.containing(span), list)
                    }
                    hint => errors::undefined_function(span, text, hint),
                });
            }
            return;
        };
        if callee.arity(syntax) != count
            && !self.has_habit_among(call.kind.operands(), context)
            && self.reported.insert(Topic::Call(call.span))
        {
            self.diagnostics
                .warning(|| errors::wrong_count(syntax, self.sources, id, name, callee));
        }
    }

    /// Text such as `"two words"` or `f(x)` is meant as one argument, but counts as several.
    fn has_habit_among(&self, arguments: &[ExprId], context: Context) -> bool {
        arguments.iter().any(|&id| match context.syntax.expressions[id].kind {
            ExprKind::Variable(used) if context.is_unbound(used) => {
                habits::extent(self.sources.containing(used.span), used.span).is_some()
            }
            _ => false,
        })
    }

    /// A form such as `(defun f …)` gets one warning. Its parts get none, and nor do the uses of
    /// the name that it was meant to define.
    fn excuse_foreign_form(&mut self, form: ExprId, syntax: &Syntax) {
        let expressions = &syntax.expressions;
        self.explained = Some(expressions[form].span);
        let first = expressions[form].kind.operands().first();
        if let Some(name) = first.and_then(|&first| expressions[first].kind.name()) {
            self.reported.extend([Topic::Variable(name), Topic::Function(name)]);
        }
    }
}

impl<'a> Context<'a> {
    fn is_unbound(self, Variable { name, scope, .. }: Variable) -> bool {
        let Context { steps, bindings, .. } = self;
        let period =
            if self.period.is_reached { self.period } else { Period::of_step(steps.len()) };
        scope == Scope::Global && bindings.global(name, period) == Existence::Never
    }

    /// Finds a formal that is `name` with a comma after it.
    fn formal_with_comma(self, name: Name) -> Option<&'a Identifier> {
        let names = &self.syntax.names;
        self.formals().find(|formal| names[formal.name].strip_suffix(',') == Some(&names[name]))
    }

    fn variable_hint(self, name: Name) -> Hint<'a> {
        let Context { syntax, steps, bindings, .. } = self;
        let later = steps.iter().find_map(|step| match step {
            Step::Bind(bind) if bind.global == name => bind.named_at,
            _ => None,
        });
        let text = &syntax.names[name];
        if let Some(formal) = self.formal_with_comma(name) {
            return Hint::CommaAfterFormal(formal.span);
        }
        match later {
            Some(definition) => Hint::DefinedLater(definition),
            None if bindings.history(name).next().is_some() => Hint::OtherNameSpace,
            None => closest(text, self.variables()).map_or(Hint::None, Hint::Similar),
        }
    }

    fn function_hint(self, name: Name, call: ExprId, sources: &Sources) -> Hint<'a> {
        let Context { syntax, bindings, .. } = self;
        if let Some(Callee::Function(later)) = bindings.history(name).next() {
            return Hint::DefinedLater(syntax.functions[later].name.span);
        }
        let (text, expression) = (&syntax.names[name], &syntax.expressions[call]);
        if let Some(operator) = self.infix_operator(call) {
            let right = sources.text(syntax.expressions[expression.kind.operands()[1]].span);
            let prefix = format!("({} {text} {right})", &syntax.names[operator]);
            return Hint::Infix { call: expression.span, prefix };
        }
        if self.variables().any(|variable| variable == text) {
            let is_bare = expression.kind.operands().is_empty();
            return if is_bare { Hint::Bracketed(expression.span) } else { Hint::OtherNameSpace };
        }
        let functions =
            syntax.names.iter().filter(|&(name, _)| bindings.history(name).next().is_some());
        let candidates = functions.map(|(_, text)| text).chain(Keyword::SPELLINGS.iter().copied());
        closest(text, candidates).map_or(Hint::None, Hint::Similar)
    }

    /// Gives the operator of a call that is written in infix order, such as the `-` of `(n - 1)`.
    fn infix_operator(self, call: ExprId) -> Option<Name> {
        let syntax = self.syntax;
        let &[middle, _] = syntax.expressions[call].kind.operands() else { return None };
        let ExprKind::Variable(Variable { name, scope: Scope::Global, .. }) =
            syntax.expressions[middle].kind
        else {
            return None;
        };
        (basis::usual_arity(&syntax.names[name]) == Some(2)).then_some(name)
    }

    fn formals(self) -> impl Iterator<Item = &'a Identifier> {
        self.within.into_iter().flat_map(|function| &function.variables)
    }

    /// Gives the names of all variables in scope.
    fn variables(self) -> impl Iterator<Item = &'a str> {
        let Context { syntax, bindings, .. } = self;
        let exists = move |&name: &Name| bindings.global(name, self.period) != Existence::Never;
        let globals = syntax.names.iter().map(|(name, _)| name).filter(exists);
        self.formals().map(|formal| formal.name).chain(globals).map(|name| &syntax.names[name])
    }
}
