//! Breakpoints as a run's file holds them: by names and cells, not by places in lists.

use serde::{Deserialize, Serialize};

use crate::{
    grid::Cell,
    observe::{Condition, Execution, Trigger},
    words::excerpt,
};

/// Each is judged after every step of a search.
pub(crate) const MAX_BREAKPOINTS: usize = 1000;

#[derive(Clone, Serialize, Deserialize)]
pub(super) enum StoredBreakpoint {
    Event(String),
    Activated(Cell),
    Field(Cell, String),
    Message(String),
    /// As a trace names it: "tree 2".
    Line(String),
    Condition(String),
}

impl StoredBreakpoint {
    /// `None` for a trigger that only strides and searches use.
    pub(super) fn of(trigger: &Trigger, run: &Execution) -> Option<Self> {
        let (description, shape) = (
            &run.setup().algorithm.description,
            &run.view().network().shape,
        );
        Some(match *trigger {
            Trigger::Event(kind) => Self::Event(kind?.name.into()),
            Trigger::Activated(particle) => Self::Activated(shape.cell(particle)),
            Trigger::Field(particle, field) => {
                Self::Field(shape.cell(particle), description.field_name(field).into())
            }
            Trigger::Message(kind) => Self::Message(description.message_kind(kind).name.clone()),
            Trigger::Line(line) => Self::Line(line.to_string()),
            Trigger::Condition(ref condition) => Self::Condition(condition.text.to_string()),
            Trigger::Stage | Trigger::Unit | Trigger::Decision => return None,
        })
    }

    /// The error is a clause that says what the run does not have.
    pub(super) fn resolve(&self, run: &Execution) -> Result<Trigger, String> {
        let (description, shape) = (
            &run.setup().algorithm.description,
            &run.view().network().shape,
        );
        let lack = |what, name: &str| {
            format!(
                "a breakpoint names the {what} `{}`, and {} has none such",
                excerpt(name),
                description.name
            )
        };
        let on = |cell| {
            shape.at(cell).ok_or(format!(
                "a breakpoint is on {cell}, where there is no particle"
            ))
        };
        Ok(match self {
            Self::Event(name) => {
                let kind = description.events.iter().find(|kind| kind.name == name);
                Trigger::Event(Some(*kind.ok_or_else(|| lack("event", name))?))
            }
            Self::Activated(cell) => Trigger::Activated(on(*cell)?),
            Self::Field(cell, name) => Trigger::Field(
                on(*cell)?,
                description
                    .field_named(name)
                    .ok_or_else(|| lack("field", name))?,
            ),
            Self::Message(name) => Trigger::Message(
                description
                    .kind_named(name)
                    .ok_or_else(|| lack("message", name))?,
            ),
            Self::Line(name) => {
                let line = description
                    .outline
                    .lines()
                    .find(|line| line.to_string() == *name);
                Trigger::Line(line.ok_or_else(|| lack("line", name))?)
            }
            Self::Condition(text) => {
                let condition = Condition::read(text, description);
                Trigger::Condition(condition.map_err(|why| format!("in a breakpoint, {why}"))?)
            }
        })
    }
}
