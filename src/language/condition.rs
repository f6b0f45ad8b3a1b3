//! The conditions of breakpoints and of `--until`: one expression about one particle.

use std::sync::Arc;

use rhai::{AST, ASTNode, Dynamic, Expr, Scope};
use serde_json::Value as Json;

use super::{interpreter, mistake::type_name, tokens::tokens};
use crate::{
    files::suggestion,
    grid::ParticleId,
    observe::{Condition, Description, Expression, view::View},
    protocol::{FieldId, Role},
};

const MOST_LETTERS: usize = 500;

/// What a name stands for.
#[derive(Clone, Copy, PartialEq)]
enum Name {
    Field(FieldId),
    Role,
    X,
    Y,
    /// The longest queue at the particle's ports.
    Waiting,
    Step,
}

/// A field comes first, since a file may have its own `role`.
fn names(description: &Description) -> Vec<(&str, Name)> {
    let fields = description
        .fields()
        .map(|(id, field)| (&*field.spelling, Name::Field(id)));
    let others = [
        ("role", Name::Role),
        ("x", Name::X),
        ("y", Name::Y),
        ("waiting", Name::Waiting),
        ("step", Name::Step),
    ];
    fields.chain(others).collect()
}

struct Compiled {
    ast: AST,
    /// Only those that it reads.
    names: Vec<(String, Name)>,
}

impl Condition {
    /// The error is a clause that says what is wrong.
    pub(crate) fn read(text: &str, description: &Description) -> Result<Self, String> {
        let text = text.trim();
        if text.is_empty() {
            return Err("the condition is empty. Write one such as role == \"leader\"".into());
        } else if text.chars().count() > MOST_LETTERS {
            return Err(format!("a condition has at most {MOST_LETTERS} letters"));
        }
        let ast = interpreter::compile_expression(text).map_err(|mistake| {
            if has_one_equals_sign(text) {
                "to compare, write `==`".into()
            } else {
                let words = mistake.words.replace("the file", "the condition");
                format!("at letter {}, {words}", mistake.column)
            }
        })?;
        let known = names(description);
        let look_up = |written: String| match known.iter().find(|(name, _)| *name == written) {
            Some(&(_, name)) => Ok((written, name)),
            None if Role::named(&written).is_some() => Err(format!(
                "there is no name `{written}`. For the word, write \"{written}\""
            )),
            None => {
                let advice = suggestion(&written, known.iter().map(|&(name, _)| name));
                Err(format!(
                    "there is no name `{written}`. {}",
                    advice.trim_end_matches('.')
                ))
            }
        };
        let names: Vec<_> = variables(&ast)
            .into_iter()
            .map(look_up)
            .collect::<Result<_, _>>()?;
        Ok(Self {
            text: text.into(),
            reads_step: names.iter().any(|&(_, name)| name == Name::Step),
            expression: Arc::new(Compiled { ast, names }),
        })
    }
}

fn has_one_equals_sign(text: &str) -> bool {
    let is_sign = |text: &str| ["=", "!", "<", ">"].contains(&text);
    let is_lone = |three: &[super::tokens::Token]| {
        three[1].text == "=" && !is_sign(three[0].text) && three[2].text != "="
    };
    tokens(text).windows(3).any(is_lone)
}

fn variables(ast: &AST) -> Vec<String> {
    let mut found = Vec::new();
    ast.walk(&mut |path| {
        if let Some(ASTNode::Expr(Expr::Variable(variable, ..))) = path.last() {
            found.push(variable.1.to_string());
        }
        true
    });
    found.sort_unstable();
    found.dedup();
    found
}

impl Expression for Compiled {
    fn holds(&self, view: &dyn View, particle: ParticleId) -> Result<bool, String> {
        let mut scope = Scope::new();
        for (written, name) in &self.names {
            scope.push_dynamic(written.as_str(), name.value(view, particle));
        }
        let has_empty_field = scope.iter_raw().any(|(.., value)| value.is_unit());
        match interpreter::evaluate(&self.ast, &mut scope) {
            Ok(value) if value.is_unit() => Ok(false),
            Ok(value) => value.as_bool().map_err(|other| {
                format!(
                    "the condition gives {}, and must be true or false",
                    type_name(other)
                )
            }),
            // As in `parent + 1 == 3`, of a particle that has no parent yet.
            Err(mistake) if has_empty_field && mistake.words.contains("()") => Ok(false),
            Err(mistake) => Err(mistake.words),
        }
    }
}

impl Name {
    fn value(self, view: &dyn View, particle: ParticleId) -> Dynamic {
        match self {
            Self::Field(field) => to_dynamic(view.value(particle, field)),
            Self::Role => view.role(particle).word().into(),
            Self::X => i64::from(view.place(particle).head.x()).into(),
            Self::Y => i64::from(view.place(particle).head.y()).into(),
            Self::Waiting => {
                let inbox = view.inbox(particle);
                let queues = inbox.chunk_by(|one, other| one.port == other.port);
                (queues.map(<[_]>::len).max().unwrap_or(0) as i64).into()
            }
            Self::Step => (view.counters().steps as i64).into(),
        }
    }
}

fn to_dynamic(value: Json) -> Dynamic {
    match value {
        Json::Null => Dynamic::UNIT,
        Json::Bool(truth) => truth.into(),
        Json::Number(number) => number.as_i64().unwrap_or(0).into(),
        Json::String(word) => word.into(),
        Json::Array(list) => Dynamic::from_array(list.into_iter().map(to_dynamic).collect()),
        Json::Object(map) => {
            let entries = map
                .into_iter()
                .map(|(key, value)| (key.into(), to_dynamic(value)));
            Dynamic::from_map(entries.collect())
        }
    }
}
