//! The views show tokens and trees under the names that the slides give them.

use super::ast::{Definition, DefinitionKind, Expr, ExprId, ExprKind, Syntax};
use super::lexer::{Kind, Lexer};
use super::{Impcore, parser};
use crate::base::source::SourceFile;
use crate::front::common::names::{Identifier, Name};
use crate::front::common::parse_tree::{NoSink, TreeBuilder};
use crate::front::common::scan::{Cursor, TokenSource};
use crate::front::common::view::{Class, Label, Lexeme, Tree, View};
use crate::front::common::without_errors;

/// The views show one file alone. They do not read the files that it uses.
impl View for Impcore {
    fn tokens(&self, file: &SourceFile) -> Vec<Lexeme> {
        Lexer::new(Cursor::new(file)).lexemes(|kind| match kind {
            Kind::Open(_) | Kind::Close(_) => Class::Punctuation,
            Kind::Number => Class::Number,
            Kind::Name => Class::Name,
            Kind::Keyword(_) => Class::Keyword,
            Kind::LookAlikeComment | Kind::End => Class::Invalid,
        })
    }

    fn parse_tree(&self, file: &SourceFile) -> Option<Tree> {
        TreeBuilder::build(file, |sink| {
            let syntax = &mut Syntax::default();
            without_errors(|errors| parser::parse(file, false, syntax, sink, errors))
        })
    }

    fn syntax_tree(&self, file: &SourceFile) -> Option<Tree> {
        let mut syntax = Syntax::default();
        let definitions =
            without_errors(|errors| parser::parse(file, false, &mut syntax, &mut NoSink, errors))?;
        let printer = Printer { file, syntax: &syntax };
        let mut tree = Tree::default();
        tree.node(Label::Series("Program"), file.span(), |tree| {
            definitions.iter().for_each(|definition| printer.definition(definition, tree));
        });
        Some(tree)
    }
}

struct Printer<'a> {
    file: &'a SourceFile,
    syntax: &'a Syntax,
}

impl Printer<'_> {
    fn definition(&self, definition: &Definition, tree: &mut Tree) {
        let label = match definition.kind {
            DefinitionKind::Val(global, _) => self.holding("VAL", global.name),
            DefinitionKind::Expression(_) => Label::Symbol("EXP"),
            DefinitionKind::Define(id) => {
                self.holding("DEFINE", self.syntax.functions[id].name.name)
            }
            DefinitionKind::Use { file_name, .. } => {
                Label::Holding("USE", self.file.slice(file_name).into())
            }
            DefinitionKind::Test(test) => Label::Symbol(test.constructor()),
            DefinitionKind::Error => unreachable!("a program with syntax errors is not shown"),
        };
        tree.node(label, definition.span, |tree| {
            if let DefinitionKind::Define(id) = definition.kind {
                let function = &self.syntax.functions[id];
                let (formals, locals) = function.variables.split_at(function.arity);
                self.name_list("formals", formals, tree);
                self.name_list("locals", locals, tree);
            }
            for id in definition.expressions(self.syntax) {
                self.expression(id, tree);
            }
        });
    }

    fn name_list(&self, role: &'static str, names: &[Identifier], tree: &mut Tree) {
        let (Some(first), Some(last)) = (names.first(), names.last()) else { return };
        let texts: Vec<_> = names.iter().map(|name| &self.syntax.names[name.name]).collect();
        tree.leaf(Label::Holding(role, texts.join(" ")), first.span.to(last.span));
    }

    fn expression(&self, id: ExprId, tree: &mut Tree) {
        let Expr { kind, span } = &self.syntax.expressions[id];
        let label = match *kind {
            ExprKind::Literal(value) => Label::Holding("LITERAL", value.to_string()),
            ExprKind::Variable(variable) => self.holding("VAR", variable.name),
            ExprKind::Set(variable, _) => self.holding("SET", variable.name),
            ExprKind::If(_) => Label::Symbol("IFX"),
            ExprKind::While(_) => Label::Symbol("WHILEX"),
            ExprKind::Begin(_) => Label::Symbol("BEGIN"),
            ExprKind::Apply(function, _) => self.holding("APPLY", function.name),
        };
        tree.node(label, *span, |tree| {
            kind.operands().iter().for_each(|&operand| self.expression(operand, tree));
        });
    }

    fn holding(&self, constructor: &'static str, name: Name) -> Label {
        Label::Holding(constructor, self.syntax.names[name].into())
    }
}
