//! The checker warns of code that fails if it is reached. That is no error, since the code may
//! never run.

use rustc_hash::FxHashSet;

use super::ast::{ExprId, ExprKind, Function, Scope, Test, Variable};
use super::basis::{self, Callee};
use super::binding::{Existence, Period, Resolution};
use super::errors::names::{self as errors, Hint};
use super::lexer::Keyword;
use super::program::Program;
use super::timeline::{Bind, Step, Time};
use crate::base::diagnostic::{Diagnostic, Diagnostics, closest};
use crate::base::source::{Sources, Span};
use crate::front::common::names::{Identifier, Name};

pub fn check(program: &Program, sources: &Sources, diagnostics: &mut Diagnostics) {
    let Program { syntax, steps, bindings, .. } = program;
    let signatures = syntax.names.iter().flat_map(|(name, _)| {
        bindings.history(name).map(move |callee| (name, callee.arity(syntax)))
    });
    let (signatures, reported) = (signatures.collect(), FxHashSet::default());
    let mut checker = Checker { program, sources, diagnostics, signatures, reported };
    let mut comment = Span::new(0, 0);
    for (time, &step) in steps.iter().enumerate() {
        match step {
            Step::Define(id) => {
                let function = &syntax.functions[id];
                let context =
                    Context { program, period: bindings.period(id), within: Some(function) };
                checker.expression(function.body, context);
            }
            Step::Test(Test::Error(_), _) => {}
            // A comment in another language's style gets one warning, and not one for each of its
            // words.
            Step::Bind(bind) if (comment.start..comment.end).contains(&bind.span.start) => {}
            _ => {
                let context = Context { program, period: Period::of_step(time), within: None };
                step.expressions().into_iter().for_each(|id| checker.expression(id, context));
                comment = foreign_comment(step, sources).unwrap_or(comment);
            }
        }
    }
}

/// Gives the warning about an expression of the function `within` that has failed as the step at
/// `time` ran, if there is one.
pub fn explain(
    program: &Program,
    sources: &Sources,
    failed: ExprId,
    within: Option<&Function>,
    time: Time,
) -> Option<Diagnostic> {
    let mut diagnostics = Diagnostics::default();
    let mut checker = Checker {
        program,
        sources,
        diagnostics: &mut diagnostics,
        signatures: FxHashSet::default(),
        reported: FxHashSet::default(),
    };
    checker.name(failed, Context { program, period: Period::of_step(time), within });
    diagnostics.into_sorted().pop()
}

/// If the step is only a comment mark such as `//`, gives the span from it to the line's end.
fn foreign_comment(step: Step, sources: &Sources) -> Option<Span> {
    let Step::Bind(Bind { span, .. }) = step else { return None };
    let file = &sources[sources.file_of(span)];
    let mark = errors::COMMENT_MARKS.contains(&file.slice(span)).then_some(span)?;
    Some(mark.to(file.line_span(file.line(mark.start))?))
}

struct Checker<'a> {
    program: &'a Program,
    sources: &'a Sources,
    diagnostics: &'a mut Diagnostics,
    /// This pairs each name with each number of arguments that it ever takes.
    signatures: FxHashSet<(Name, usize)>,
    reported: FxHashSet<Topic>,
}

/// Each topic gets one warning, however often it comes up.
#[derive(PartialEq, Eq, Hash)]
enum Topic {
    Variable(Name),
    Function(Name),
    Call(Span),
}

/// A context says in which function, and in which steps, an expression runs.
#[derive(Clone, Copy)]
struct Context<'a> {
    program: &'a Program,
    period: Period,
    within: Option<&'a Function>,
}

impl Checker<'_> {
    fn expression(&mut self, id: ExprId, context: Context) {
        self.name(id, context);
        for &operand in self.program.syntax.expressions[id].kind.operands() {
            self.expression(operand, context);
        }
    }

    /// Checks the name that the expression itself uses, if it uses one.
    fn name(&mut self, id: ExprId, context: Context) {
        match self.program.syntax.expressions[id].kind {
            ExprKind::Variable(used) | ExprKind::Set(used, _) => self.variable(used, context),
            ExprKind::Apply(function, _) => self.call(id, function, context),
            _ => {}
        }
    }

    fn variable(&mut self, Variable { name, span, scope }: Variable, context: Context) {
        let Program { syntax, steps, bindings, .. } = self.program;
        let period =
            if context.period.is_reached { context.period } else { Period::of_step(steps.len()) };
        if scope == Scope::Global
            && bindings.global(name, period) == Existence::Never
            && self.reported.insert(Topic::Variable(name))
        {
            let hint = || context.variable_hint(name);
            self.diagnostics
                .warning(|| errors::unbound_variable(span, &syntax.names[name], hint()));
        }
    }

    fn call(&mut self, id: ExprId, Identifier { name, span }: Identifier, context: Context) {
        let Program { syntax, bindings, .. } = self.program;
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
            if self.reported.insert(Topic::Function(name)) {
                let hint = || context.function_hint(name, id, self.sources);
                let text = &syntax.names[name];
                self.diagnostics.warning(|| errors::undefined_function(span, text, hint()));
            }
            return;
        };
        if callee.arity(syntax) != count && self.reported.insert(Topic::Call(call.span)) {
            self.diagnostics
                .warning(|| errors::wrong_count(syntax, self.sources, id, name, callee));
        }
    }
}

impl<'a> Context<'a> {
    fn variable_hint(self, name: Name) -> Hint<'a> {
        let Program { syntax, steps, bindings, .. } = self.program;
        let later = steps.iter().find_map(|step| match step {
            Step::Bind(bind) if bind.global == name => bind.named_at,
            _ => None,
        });
        let text = &syntax.names[name];
        let is_comma_after =
            |formal: &&Identifier| syntax.names[formal.name].strip_suffix(',') == Some(text);
        if let Some(formal) = self.formals().find(is_comma_after) {
            return Hint::CommaAfterFormal(formal.span);
        }
        match later {
            Some(definition) => Hint::DefinedLater(definition),
            None if bindings.history(name).next().is_some() => Hint::OtherNameSpace,
            None => closest(text, self.variables()).map_or(Hint::None, Hint::Similar),
        }
    }

    fn function_hint(self, name: Name, call: ExprId, sources: &Sources) -> Hint<'a> {
        let Program { syntax, bindings, .. } = self.program;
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
        let syntax = &self.program.syntax;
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
        let Program { syntax, bindings, .. } = self.program;
        let exists = move |&name: &Name| bindings.global(name, self.period) != Existence::Never;
        let globals = syntax.names.iter().map(|(name, _)| name).filter(exists);
        self.formals().map(|formal| formal.name).chain(globals).map(|name| &syntax.names[name])
    }
}
