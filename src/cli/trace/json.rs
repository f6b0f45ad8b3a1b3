//! One JSON object for each activation. Scripts depend on these names.

use std::{
    collections::BTreeMap,
    io::{self, Write},
};

use serde::Serialize;

use super::Tracer;
use crate::{
    grid::{Cell, Place},
    observe::Execution,
};

pub(super) struct Lines;

#[derive(Serialize)]
struct Entry<'a> {
    step: u64,
    particle: usize,
    at: Cell,
    took: Vec<Taken<'a>>,
    sent: Vec<Sent<'a>>,
    /// The new values; `null` for a field that has lost its meaning.
    changed: BTreeMap<&'a str, Option<String>>,
    lines: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    printed: Vec<String>,
    /// A handover has two entries.
    moved: Vec<Moved>,
}

#[derive(Serialize)]
struct Moved {
    particle: usize,
    head: Cell,
    tail: Option<Cell>,
}

#[derive(Serialize)]
struct Taken<'a> {
    from: usize,
    sent: u64,
    kind: &'a str,
    text: String,
}

#[derive(Serialize)]
struct Sent<'a> {
    to: usize,
    kind: &'a str,
    text: String,
}

impl Tracer for Lines {
    fn step(&mut self, execution: &Execution, out: &mut dyn Write) -> io::Result<()> {
        let (view, algorithm) = (execution.view(), &execution.setup().algorithm);
        let name = |kind| algorithm.description.message_kind(kind).name.as_str();
        for activation in view.activations() {
            let particle = activation.particle;
            let took = activation.consumed.into_iter().map(|(mail, text)| Taken {
                from: mail.from.index(),
                sent: mail.sent,
                kind: name(mail.kind),
                text,
            });
            let sent = activation.sent.into_iter().map(|(to, kind, text)| Sent {
                to: to.index(),
                kind: name(kind),
                text,
            });
            let changed = activation
                .changed
                .iter()
                .map(|&(id, _)| algorithm.description.field_name(id))
                .zip(activation.became);
            let entry = Entry {
                step: activation.step,
                particle: particle.index(),
                at: view.network().shape.cell(particle),
                took: took.collect(),
                sent: sent.collect(),
                changed: changed.collect(),
                lines: activation.lines.iter().map(ToString::to_string).collect(),
                printed: activation.printed,
                moved: activation
                    .moved
                    .iter()
                    .map(|&(mover, Place { head, tail })| Moved {
                        particle: mover.index(),
                        head,
                        tail,
                    })
                    .collect(),
            };
            serde_json::to_writer(&mut *out, &entry)?;
            writeln!(out)?;
        }
        Ok(())
    }
}
