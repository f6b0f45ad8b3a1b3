//! What a task asks of a protocol file. The task's checks take the place of the file's own.
//!
//! The two are programs apart, so no name in the one can stand in for a name in the other.

use std::sync::Arc;

use serde::Deserialize;

use super::{
    declared::NEEDS,
    interpreter,
    mistake::{Mistake, unknown},
    program::Program,
    value::Numbers,
    watched,
};
use crate::{
    engine::Counters,
    observe::{Check, Witness, step_limit},
    words::{count, excerpt, grouped},
};

pub(super) const FALLS_SILENT: Check = Check::at_silence(
    "falls-silent",
    "In the end no particle has anything left to do.",
);

pub(crate) struct Judge {
    pub(super) checks: Arc<Program>,
    pub(super) terms: Terms,
}

pub(crate) struct Terms {
    /// The task's file, which a saved run holds.
    pub(crate) task: Arc<str>,
    pub(crate) allows: Vec<String>,
    /// Those that the checks can read.
    pub(crate) fields: Vec<String>,
    pub(crate) bounds: Bounds,
    /// A run of up to `largest` particles is given up after so many operations.
    pub(crate) operations_a_run: u64,
    pub(crate) largest: usize,
}

/// Each text is a formula in `n`, the number of particles.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Bounds {
    messages: Option<String>,
    units: Option<String>,
    moves: Option<String>,
    /// The largest in a field or a message. With a low one, counting shows on a small shape.
    number: Option<u32>,
}

type Cost = fn(&Counters) -> u64;

struct Bound<'a> {
    check: &'static str,
    noun: &'static str,
    formula: &'a str,
    cost: Cost,
}

impl Bounds {
    fn each(&self) -> impl Iterator<Item = Bound<'_>> {
        let all: [(_, _, _, Cost); 3] = [
            ("few-messages", "message", &self.messages, |all| {
                all.messages
            }),
            ("few-units", "activation unit", &self.units, |all| {
                all.activation_units
            }),
            ("few-moves", "move", &self.moves, |all| all.moves),
        ];
        all.into_iter().filter_map(|(check, noun, formula, cost)| {
            Some(Bound {
                check,
                noun,
                formula: formula.as_deref()?,
                cost,
            })
        })
    }
}

impl Bound<'_> {
    fn most(&self, particles: usize) -> Result<u64, String> {
        let refuse = |why| format!("the bound `{}` {why}", excerpt(self.formula));
        let value = interpreter::formula(self.formula, particles as i64)
            .map_err(|mistake| refuse(format!("cannot be worked out: {}", mistake.words)))?;
        u64::try_from(value).map_err(|_| refuse(format!("is below 0 for n = {particles}")))
    }

    fn to_check(&self) -> Check {
        let claim = format!(
            "With n particles it takes at most {} {}s.",
            self.formula, self.noun
        );
        Check {
            claim: claim.into(),
            ..Check::always(self.check, "")
        }
    }
}

impl Terms {
    /// The first field of the task that is at fault, and why.
    pub(crate) fn fault(&self) -> Option<(&'static str, String)> {
        if let Some(need) = self
            .allows
            .iter()
            .find(|need| !NEEDS.contains(&need.as_str()))
        {
            return Some(("allows", unknown("assumption", &excerpt(need), NEEDS)));
        }
        let is_taken = |field: &&String| watched::is_built_in(field);
        if let Some(field) = self.fields.iter().find(is_taken) {
            let cause = format!("checks know `{field}` already. Give the field another name");
            return Some(("fields", cause));
        }
        if self
            .bounds
            .number
            .is_some_and(|most| !(5..=127).contains(&most))
        {
            return Some((
                "bounds",
                "`number` must be from 5 to 127, so that a field can hold any port".into(),
            ));
        }
        let fault = |bound: Bound| (1..=self.largest).find_map(|size| bound.most(size).err());
        Some(("bounds", self.bounds.each().find_map(fault)?))
    }
}

impl Judge {
    pub(crate) fn new(checks: &str, terms: Terms) -> Result<Arc<Self>, Mistake> {
        let judge = Self {
            checks: Program::of_checks(checks)?,
            terms,
        };
        for function in &judge.checks.survey.functions {
            super::describe::check_of(function)?;
        }
        Ok(Arc::new(judge))
    }

    pub(crate) fn task(&self) -> &Arc<str> {
        &self.terms.task
    }

    pub(crate) fn allows(&self, need: &str) -> bool {
        self.terms.allows.iter().any(|allowed| allowed == need)
    }

    /// As in `"seed" and "memory"`.
    pub(crate) fn allowed_in_words(&self) -> String {
        let mut quoted: Vec<_> = self
            .terms
            .allows
            .iter()
            .map(|need| format!("\"{need}\""))
            .collect();
        match quoted.pop() {
            None => "nothing".into(),
            Some(only) if quoted.is_empty() => only,
            Some(last) => format!("{} and {last}", quoted.join(", ")),
        }
    }

    /// Those that are written as functions come first, in their order.
    pub(crate) fn checks(&self) -> Vec<Check> {
        let functions = self.checks.survey.functions.iter();
        let written = functions.filter_map(|function| super::describe::check_of(function).ok()?);
        let bounds = self.terms.bounds.each().map(|bound| bound.to_check());
        written.chain(bounds).chain([FALLS_SILENT]).collect()
    }

    /// All that must hold, in words for a student.
    pub(crate) fn claims(&self) -> Vec<String> {
        let numbers =
            self.terms.bounds.number.map(|most| {
                format!("Fields and messages hold only numbers from −{most} to {most}.")
            });
        let connected = self
            .allows("movement")
            .then(|| "The shape stays connected.".into());
        let checks = self
            .checks()
            .into_iter()
            .map(|check| check.claim.into_owned());
        checks.chain(numbers).chain(connected).collect()
    }

    pub(super) fn numbers(&self) -> Numbers {
        match self.terms.bounds.number.map(i64::from) {
            Some(most) => Numbers::Set { least: -most, most },
            None if self.allows("counters") => Numbers::Usual,
            None => Numbers::BYTE,
        }
    }

    /// Refuses a file that takes more than is allowed, or lacks a field that is to be judged.
    pub(super) fn admit(&self, program: &Program) -> Result<(), Mistake> {
        let (declared, survey) = (&program.declared, &program.survey);
        if let Some(need) = NEEDS
            .into_iter()
            .find(|need| declared.needs(need) && !self.allows(need))
        {
            let allowed = self.allowed_in_words();
            let words = format!("the task does not allow \"{need}\". It allows {allowed}");
            return Err(Mistake::on(survey.line_of("NEEDS"), words));
        }
        let scramble = survey.functions.iter().find(|one| one.name == "scramble");
        if let Some(scramble) = scramble.filter(|_| !self.allows("coins")) {
            let words = "the task does not allow \"coins\", and `scramble` could toss them";
            return Err(Mistake::on(scramble.first_line, words));
        }
        match self
            .terms
            .fields
            .iter()
            .find(|field| declared.field(field).is_none())
        {
            Some(field) => {
                let words = format!("the task judges the field `{field}`. Add it to STATE");
                Err(Mistake::on(survey.line_of("STATE"), words))
            }
            None => Ok(()),
        }
    }

    pub(super) fn allowance(&self, particles: usize) -> Allowance {
        // Only a scene larger than any of the task's can make a formula fail.
        let limit = |bound: Bound| Limit {
            check: bound.check,
            noun: bound.noun,
            most: bound.most(particles).unwrap_or(u64::MAX),
            cost: bound.cost,
        };
        Allowance {
            limits: self.terms.bounds.each().map(limit).collect(),
            steps: step_limit(particles),
            operations: match particles <= self.terms.largest {
                true => self.terms.operations_a_run,
                false => u64::MAX,
            },
        }
    }
}

/// What one run may still cost.
#[derive(Clone)]
pub(super) struct Allowance {
    limits: Arc<[Limit]>,
    steps: u64,
    operations: u64,
}

struct Limit {
    check: &'static str,
    noun: &'static str,
    most: u64,
    cost: Cost,
}

impl Allowance {
    pub(super) fn spend(&mut self, operations: u64) {
        self.operations = self.operations.saturating_sub(operations);
    }

    pub(super) fn check(&self, witness: &mut Witness) {
        let counters = witness.counters;
        for limit in self
            .limits
            .iter()
            .filter(|limit| (limit.cost)(counters) > limit.most)
        {
            let detail = format!(
                "it takes more than the {} that the task allows for {}",
                count(limit.most, limit.noun),
                count(witness.network.shape.len(), "particle")
            );
            witness.fail(Check::always(limit.check, ""), None, detail);
        }
        if self.operations == 0 || counters.steps >= self.steps {
            let detail = format!(
                "the particles are still at work after {} steps, where the task gives a run up",
                grouped(counters.steps)
            );
            witness.fail(FALLS_SILENT, None, detail);
            witness.halt(None);
        }
    }
}
