//! The observer of a protocol file. It reports mistakes, tells events and captions, and makes the
//! file's own checks.

use std::sync::Arc;

use super::{
    call::Effect,
    judge::Allowance,
    mistake::{Mistake, NO_MISTAKE},
    program::When,
    rules::FileRules,
    watched,
};
use crate::{
    engine::{MovingWorld, Outcome, Record, StillWorld, World},
    grid::{ParticleId, PortSet},
    observe::{
        Check, LEGAL, Observer, POSSIBLE, QUEUE_LIMIT, Report, SOME_LEADER, Witness, effort,
    },
    protocol::{Goal, ProcedureId},
    words::count,
};

pub(super) const ONE_LEADER: Check = Check::at_silence(
    "one-leader",
    "At silence exactly one particle has the role \"leader\".",
);

#[derive(Clone)]
pub(super) struct FileObserver {
    /// When each is made, and the place of its function. They are the first of the description's
    /// checks.
    checks: Arc<[(When, usize)]>,
    /// For each function, whether it has a caption that is yet to be told.
    untold: Vec<bool>,
    /// Empty unless the file asks for it.
    outside: Arc<[PortSet]>,
    /// Under a task.
    allowance: Option<Allowance>,
}

impl FileObserver {
    fn start(world: &impl World<Rules = FileRules>) -> Self {
        let (rules, particles) = (world.rules(), world.network().shape.len());
        let survey = &rules.checker().survey;
        let checks = survey
            .functions
            .iter()
            .enumerate()
            .filter_map(|(place, one)| Some((one.check()?.0, place)));
        Self {
            checks: checks.collect(),
            allowance: rules.judge.as_ref().map(|judge| judge.allowance(particles)),
            untold: rules
                .program
                .survey
                .functions
                .iter()
                .map(|one| !one.caption.is_empty())
                .collect(),
            outside: if survey.mentions("outside") > 0 {
                watched::outside(world)
            } else {
                [].into()
            },
        }
    }

    #[inline(always)]
    fn take(
        &mut self,
        world: &impl World,
        particle: ParticleId,
        effect: &Effect,
        witness: &mut Witness,
    ) {
        if let Some(allowance) = &mut self.allowance {
            allowance.spend(effect.operations);
        }
        for &function in &effect.functions {
            if std::mem::take(&mut self.untold[function]) {
                witness.tell_gist(ProcedureId(function), None);
            }
        }
        for &event in &effect.events {
            let kind = witness.description.events[event];
            witness.event(kind, Some(particle), || {
                format!("{}: {}.", world.head(particle), kind.name)
            });
        }
        if let Some(mistake) = &effect.mistake {
            halt(world, Some(particle), mistake, witness);
        }
    }

    /// `changed` are those whose state, cells or mail may be new.
    #[inline(always)]
    fn check_step(
        &mut self,
        world: &impl World<Rules = FileRules>,
        changed: impl Iterator<Item = ParticleId>,
        witness: &mut Witness,
    ) {
        // Or a flood would fill the memory.
        if world.counters().longest_queue > QUEUE_LIMIT {
            witness.halt(None);
        }
        if let Some(allowance) = &self.allowance {
            allowance.check(witness);
        }
        if self.checks.iter().any(|&(when, _)| when == When::Each) {
            let with_neighbours = |one| {
                watched::neighbours(world, one)
                    .into_iter()
                    .flatten()
                    .map(|(other, _)| other)
                    .chain([one])
            };
            let mut near: Vec<_> = changed.flat_map(with_neighbours).collect();
            near.sort_unstable();
            near.dedup();
            for particle in near {
                self.check(world, When::Each, Some(particle), witness);
            }
        }
    }

    /// Makes those of one kind that have not failed yet.
    fn check(
        &mut self,
        world: &impl World<Rules = FileRules>,
        when: When,
        about: Option<ParticleId>,
        witness: &mut Witness,
    ) {
        let (program, checker) = (&world.rules().program, world.rules().checker());
        let is_task = self.allowance.is_some();
        for (&(own, function), check) in self.checks.iter().zip(&witness.description.checks) {
            if own != when || witness.findings.halt.is_some() || witness.has_failed(check.clone()) {
                continue;
            }
            let local = about.map(|particle| {
                (
                    function,
                    world.state(particle).clone(),
                    world.occupied(particle),
                )
            });
            if let Some(operations) = local
                .as_ref()
                .and_then(|local| program.table.has_held(local))
            {
                effort::spend(operations);
                continue;
            }
            let verdict = watched::check(world, function, about, &self.outside);
            effort::spend(verdict.operations);
            // A task's lines are not the ones in the editor.
            let detail = |mistake: Mistake| match about.map(|particle| world.head(particle)) {
                _ if !is_task => detail(world, about, &mistake),
                Some(cell) => format!("at {cell}, {}", mistake.words),
                None => mistake.words,
            };
            match verdict.objection {
                Ok(None) => {
                    if let Some(local) = local.filter(|_| verdict.is_local) {
                        program.table.note_held(local, verdict.operations);
                    }
                }
                Ok(Some(words)) => {
                    let function = &checker.survey.functions[function];
                    let words = match function.caption.trim_end_matches('.') {
                        _ if !words.is_empty() => words,
                        "" => format!("`{}` gives false", function.name),
                        claim => format!("“{claim}” is not so"),
                    };
                    let mistake = Mistake::on(function.first_line, words);
                    witness.fail(check.clone(), about, detail(mistake));
                }
                Err(mistake) if is_task => {
                    let words = format!(
                        "the check cannot judge these fields, since on its line {} {}",
                        mistake.line, mistake.words
                    );
                    witness.fail(check.clone(), about, detail(Mistake { words, ..mistake }));
                }
                Err(mistake) => halt(
                    world,
                    about,
                    &Mistake {
                        check: NO_MISTAKE,
                        ..mistake
                    },
                    witness,
                ),
            }
        }
    }

    fn finish(&mut self, world: &impl World<Rules = FileRules>, witness: &mut Witness) {
        let leaders = world.leaders();
        let (check, most) = if world.rules().program.declared.allows_ties {
            (SOME_LEADER, usize::MAX)
        } else {
            (ONE_LEADER, 1)
        };
        if witness.description.goal == Goal::Leader && !(1..=most).contains(&leaders.len()) {
            let detail = format!("it ends with {}", count(leaders.len(), "leader"));
            witness.fail(check, leaders.first().copied(), detail);
        }
        // The last step may have ended an activation unit.
        if let Some(allowance) = &self.allowance {
            allowance.check(witness);
        }
        self.check(world, When::Finally, None, witness);
    }
}

fn detail(world: &impl World, particle: Option<ParticleId>, mistake: &Mistake) -> String {
    let Mistake { line, words, .. } = mistake;
    match particle.map(|particle| world.head(particle)) {
        Some(cell) if mistake.check == POSSIBLE => {
            format!("on line {line}, {cell} reports that it {words}")
        }
        Some(cell) => format!("on line {line}, at {cell}, {words}"),
        None => format!("on line {line}, {words}"),
    }
}

#[cold]
fn halt(
    world: &impl World,
    particle: Option<ParticleId>,
    mistake: &Mistake,
    witness: &mut Witness,
) {
    witness.fail(
        mistake.check.clone(),
        particle,
        detail(world, particle, mistake),
    );
    witness.halt(Some(mistake.line));
}

fn add_states(world: &impl World<Rules = FileRules>, report: &mut Report) {
    let names = &world.rules().program.declared.fields;
    for (entry, particle) in report
        .particles
        .iter_mut()
        .zip(world.network().shape.particles())
    {
        let values = world
            .state(particle)
            .fields
            .iter()
            .map(|value| value.to_json());
        entry.state = Some(names.iter().cloned().zip(values).collect());
    }
}

/// All but `after` is the same in the two worlds.
macro_rules! shared_items {
    ($world:ty) => {
        fn new(world: &$world) -> Self {
            Self::start(world)
        }

        fn at_silence(&mut self, world: &$world, witness: &mut Witness) {
            self.finish(world, witness);
        }

        fn after_fault(&mut self, world: &$world, particle: ParticleId, witness: &mut Witness) {
            self.check_step(world, [particle].into_iter(), witness);
            self.check(world, When::Always, None, witness);
        }

        /// Roles do not tell how far a file has come.
        fn progress(&self, _: &$world) -> f32 {
            0.0
        }

        fn operations(&self) -> u64 {
            effort::spent()
        }

        fn add_to(&self, world: &$world, report: &mut Report) {
            add_states(world, report);
        }
    };
}

impl Observer<StillWorld<FileRules>> for FileObserver {
    shared_items!(StillWorld<FileRules>);

    #[inline(always)]
    fn after(
        &mut self,
        world: &StillWorld<FileRules>,
        actors: &[ParticleId],
        witness: &mut Witness,
    ) {
        for (particle, effect) in world.notes() {
            self.take(world, *particle, effect, witness);
        }
        self.check_step(world, actors.iter().copied(), witness);
        self.check(world, When::Always, None, witness);
    }
}

impl Observer<MovingWorld<FileRules>> for FileObserver {
    shared_items!(MovingWorld<FileRules>);

    fn after(
        &mut self,
        world: &MovingWorld<FileRules>,
        record: &Record<FileRules>,
        witness: &mut Witness,
    ) {
        for effect in record
            .notes
            .iter()
            .filter(|effect| record.outcome == Outcome::Done || effect.mistake.is_some())
        {
            self.take(world, record.particle, effect, witness);
        }
        if let Outcome::Refused(_) = record.outcome {
            let line = record
                .notes
                .iter()
                .flat_map(|effect| &effect.moves)
                .map(|&(_, line)| line)
                .next_back();
            // The engine has judged the move, and knows no lines.
            let failures = witness
                .findings
                .failures
                .iter_mut()
                .filter(|_| witness.findings.halt.is_none());
            for (failure, line) in failures
                .filter(|failure| failure.check == LEGAL.name)
                .zip(line)
            {
                failure.detail = format!("on line {line}, {}", failure.detail);
            }
            witness.halt(line);
        }
        if !self.outside.is_empty() && record.moves().next().is_some() {
            self.outside = watched::outside(world);
        }
        let left_behind = record
            .vacated()
            .into_iter()
            .flat_map(|cell| cell.neighbours())
            .filter_map(|cell| world.cells().at(cell));
        self.check_step(
            world,
            record.others().chain([record.particle]).chain(left_behind),
            witness,
        );
        // Those that act at once all show the same world.
        if world
            .records()
            .last()
            .is_some_and(|last| std::ptr::eq(last, record))
        {
            self.check(world, When::Always, None, witness);
        }
    }
}
