//! One row of CSV for each activation unit. Scripts depend on these names.

use std::io::{self, Write};

use super::Tracer;
use crate::{
    engine::Counters,
    observe::{Algorithm, Execution},
    protocol::KindId,
};

pub(super) struct Totals {
    algorithm: Algorithm,
    /// Where the row under way began, and how far it has come.
    began: Counters,
    now: Counters,
    sent: Vec<(KindId, u64)>,
}

impl Totals {
    pub(super) fn new(execution: &Execution) -> Self {
        let (algorithm, now) = (execution.setup().algorithm.clone(), execution.counters());
        Self {
            sent: algorithm
                .description
                .message_kinds()
                .map(|(kind, _)| (kind, 0))
                .collect(),
            algorithm,
            began: now,
            now,
        }
    }
}

impl Tracer for Totals {
    fn begin(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let kinds = self
            .algorithm
            .description
            .message_kinds()
            .map(|(_, kind)| kind.name.as_str())
            .chain(
                self.algorithm
                    .description
                    .powers
                    .movement
                    .then_some("moves"),
            );
        let more: String = kinds
            .map(|name| format!(",{}", name.replace(' ', "_")))
            .collect();
        writeln!(
            out,
            "activation_unit,last_step,steps,activations,messages{more}"
        )
    }

    fn step(&mut self, execution: &Execution, out: &mut dyn Write) -> io::Result<()> {
        for kind in execution.view().kinds_sent() {
            if let Some((_, count)) = self.sent.iter_mut().find(|(known, _)| *known == kind) {
                *count += 1;
            }
        }
        self.now = execution.counters();
        if self.now.activation_units > self.began.activation_units {
            self.end(out)
        } else {
            Ok(())
        }
    }

    /// Ends the row under way, if it has a step.
    fn end(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let (began, now) = (std::mem::replace(&mut self.began, self.now), self.now);
        if now.steps == began.steps {
            return Ok(());
        }
        write!(
            out,
            "{},{},{}",
            began.activation_units + 1,
            now.steps,
            now.steps - began.steps
        )?;
        write!(
            out,
            ",{},{}",
            now.activations - began.activations,
            now.messages - began.messages
        )?;
        for (_, count) in &mut self.sent {
            write!(out, ",{}", std::mem::take(count))?;
        }
        if self.algorithm.description.powers.movement {
            write!(out, ",{}", now.moves - began.moves)?;
        }
        writeln!(out)
    }
}
