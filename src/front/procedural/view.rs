//! The syntax tree, as the views draw it.

use super::ast::*;
use crate::base::source::{SourceFile, Span};
use crate::front::common::names::Identifier;
use crate::front::common::view::{Label, Tree};
use crate::middle::core_tree::Direction;

pub fn syntax_tree(program: &Program, file: &SourceFile) -> Tree {
    let mut viewer = Viewer { file, tree: Tree::default() };
    viewer.series("program", program.span, |v| {
        v.name(&program.name);
        v.sections(&program.sections);
        program.routines.iter().for_each(|routine| v.routine(routine));
        v.statement(&program.body);
    });
    viewer.tree
}

struct Viewer<'a> {
    file: &'a SourceFile,
    tree: Tree,
}

impl Viewer<'_> {
    fn routine(&mut self, routine: &Routine) {
        let kind = if routine.result.is_some() { "function" } else { "procedure" };
        self.series(kind, routine.span, |v| {
            v.name(&routine.name);
            routine.parameters.iter().for_each(|group| v.variables("parameter", group));
            routine.result.iter().for_each(|ty| v.leaf("<type>", ty.span));
            v.sections(&routine.sections);
            v.statement(&routine.body);
        });
    }

    fn sections(&mut self, sections: &Sections) {
        for (name, value) in &sections.constants {
            self.node("const", name.span.to(value.span), |v| {
                v.name(name);
                v.expression(value);
            });
        }
        for (name, definition, _) in &sections.types {
            self.series("type", name.span, |v| {
                v.name(name);
                match definition {
                    TypeDefinition::Enumeration(values) => values.iter().for_each(|it| v.name(it)),
                    TypeDefinition::Alias(ty) => v.leaf("<type>", ty.span),
                }
            });
        }
        sections.variables.iter().for_each(|group| self.variables("var", group));
    }

    fn variables(&mut self, kind: &'static str, Variables { names, dimensions, ty }: &Variables) {
        self.series(kind, names[0].span.to(ty.span), |v| {
            names.iter().for_each(|name| v.name(name));
            let Some(first) = dimensions.first() else { return v.leaf("<type>", ty.span) };
            v.series("array", first.span.to(ty.span), |v| {
                dimensions.iter().for_each(|range| v.range(range));
                v.leaf("<type>", ty.span);
            });
        });
    }

    fn statement(&mut self, &Statement { ref kind, span }: &Statement) {
        use StatementKind::*;
        match kind {
            Empty => self.node("empty", span, |_| {}),
            Exit => self.node("exit", span, |_| {}),
            Return(value) => self.node("return", span, |v| v.expressions(value)),
            Block(body) => self.series("block", span, |v| v.statements(body)),
            Loop(body) => self.series("loop", span, |v| v.statements(body)),
            Output(items) => self.series("output", span, |v| v.expressions(items)),
            Read(places) => self.series("read", span, |v| places.iter().for_each(|it| v.place(it))),
            Call(name, arguments) => self.applied("call", span, name, arguments),
            Swap(left, right) => {
                self.node("swap", span, |v| [left, right].into_iter().for_each(|it| v.place(it)))
            }
            Assign(place, value) => self.node("assign", span, |v| {
                v.place(place);
                v.expression(value);
            }),
            If(condition, then, otherwise) => self.node("if", span, |v| {
                v.expression(condition);
                v.statement(then);
                v.statements(otherwise.as_deref());
            }),
            While(condition, body) => self.node("while", span, |v| {
                v.expression(condition);
                v.statement(body);
            }),
            Repeat(body, condition) => self.series("repeat", span, |v| {
                v.statements(body);
                v.expression(condition);
            }),
            CountingFor(it) => {
                let kind = if it.direction == Direction::Up { "for-to" } else { "for-downto" };
                self.node(kind, span, |v| {
                    v.name(&it.variable);
                    v.expressions([&it.first, &it.last]);
                    v.statement(&it.body);
                });
            }
            GeneralFor(it) => self.node("for", span, |v| {
                v.statement(&it.start);
                v.expressions(&it.condition);
                v.statements([&it.step, &it.body]);
            }),
            Case(selector, arms, otherwise) => self.series("case", span, |v| {
                v.expression(selector);
                for arm in arms {
                    v.series("arm", arm.labels[0].span.to(arm.body.span), |v| {
                        arm.labels.iter().for_each(|label| v.range(label));
                        v.statement(&arm.body);
                    });
                }
                otherwise.iter().for_each(|it| v.node("otherwise", it.span, |v| v.statement(it)));
            }),
        }
    }

    fn expression(&mut self, &Expr { ref kind, span }: &Expr) {
        match kind {
            ExprKind::Integer(_) => self.leaf("<integer>", span),
            ExprKind::Character(_) => self.leaf("<char>", span),
            ExprKind::String(_) => self.leaf("<string>", span),
            ExprKind::Read => self.node("read", span, |_| {}),
            ExprKind::Eof => self.node("eof", span, |_| {}),
            ExprKind::Group(inner) => self.expression(inner),
            ExprKind::Place(place) => self.place(place),
            ExprKind::Call(name, arguments) => self.applied("call", span, name, arguments),
            ExprKind::Unary(prefix, operand) => {
                self.node(prefix.spelling(), span, |v| v.expression(operand))
            }
            ExprKind::Chain(first, operations) => {
                for operation in operations.iter().rev() {
                    let label = Label::Symbol(operation.operator.spelling());
                    self.tree.open(label, first.span.to(operation.operand.span));
                }
                self.expression(first);
                for operation in operations {
                    self.expression(&operation.operand);
                    self.tree.close();
                }
            }
            ExprKind::Error => unreachable!("a program with syntax errors is not shown"),
        }
    }

    fn place(&mut self, place: &Place) {
        match place.indices[..] {
            [] => self.name(&place.name),
            _ => self.applied("element", place.span, &place.name, &place.indices),
        }
    }

    fn range(&mut self, Range { low, high, span }: &Range) {
        match high {
            None => self.expression(low),
            Some(high) => self.node("..", *span, |v| v.expressions([low, high])),
        }
    }

    fn applied(&mut self, kind: &'static str, span: Span, name: &Identifier, to: &[Expr]) {
        self.series(kind, span, |v| {
            v.name(name);
            v.expressions(to);
        });
    }

    fn statements<'t>(&mut self, all: impl IntoIterator<Item = &'t Statement>) {
        all.into_iter().for_each(|statement| self.statement(statement));
    }

    fn expressions<'t>(&mut self, all: impl IntoIterator<Item = &'t Expr>) {
        all.into_iter().for_each(|expression| self.expression(expression));
    }

    fn name(&mut self, name: &Identifier) {
        self.leaf("<identifier>", name.span);
    }

    fn leaf(&mut self, kind: &'static str, span: Span) {
        self.tree.leaf(Label::Holding(kind, self.file.slice(span).into()), span);
    }

    fn node(&mut self, kind: &'static str, span: Span, children: impl FnOnce(&mut Self)) {
        self.tree.open(Label::Symbol(kind), span);
        children(self);
        self.tree.close();
    }

    fn series(&mut self, kind: &'static str, span: Span, children: impl FnOnce(&mut Self)) {
        self.tree.open(Label::Series(kind), span);
        children(self);
        self.tree.close();
    }
}
