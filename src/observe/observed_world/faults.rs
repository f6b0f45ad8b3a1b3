//! Breaking the model between two steps, and telling the observer of it.

use super::ObservedWorld;
use crate::{
    grid::ParticleId,
    observe::{EventKind, Fault, Log, Model, Observer, Witness, roles, view::View},
    protocol::Rules,
    words::{count, excerpt, grouped, underline_labels},
};

impl<W: Model, O: Observer<W>> ObservedWorld<W, O> {
    pub(super) fn inject(&mut self, fault: Fault, mut log: Option<&mut Log>) {
        let (step, was_silent) = (self.counters().steps, self.is_silent());
        let (particle, sentence) = match self.carry_out(fault) {
            Ok(done) => done,
            Err(why) => {
                let clause = format!("at step {}, {why}", grouped(step));
                self.findings.misfit.get_or_insert(clause);
                return;
            }
        };
        self.scheduler.resume(&self.world);
        self.findings.outside_model.get_or_insert(step);
        self.findings.is_broken_for_good |= !matches!(fault, Fault::HoldForEver(_));
        let world = &self.world;
        let mut witness = Witness::new(
            &self.description,
            world,
            &mut self.findings,
            log.as_deref_mut(),
        );
        witness.event(EventKind::FAULT, Some(particle), || sentence);
        roles::follow::<_, O>(world, [particle].into_iter(), &mut witness);
        self.observer.after_fault(world, particle, &mut witness);
        // Silence is judged again only if a state is new.
        let is_news = !was_silent || matches!(fault, Fault::Set(..));
        if is_news && self.findings.halt.is_none() {
            self.check_whole(log);
        }
    }

    /// Gives whom it has struck and a sentence on it, or else why it cannot be done.
    fn carry_out(&mut self, fault: Fault) -> Result<(ParticleId, String), String> {
        match fault {
            Fault::Lose(particle, port) => {
                let place = format!("port {port} of {}", self.world.head(particle));
                let letter = self.world.lose(particle, port);
                let letter = letter.ok_or(format!("no message waits at {place} to be lost"))?;
                let text = underline_labels(&letter.received.message.to_string());
                Ok((
                    particle,
                    format!("The message “{text}” at {place} is lost."),
                ))
            }
            Fault::Crash(particles) => {
                let &first = particles.first().ok_or("no particle is named to crash")?;
                for &particle in particles {
                    self.world.crash(particle);
                }
                let sentence = match particles.len() {
                    1 => format!("{} crashes, and never acts again.", self.world.head(first)),
                    many => format!("{} crash, and never act again.", count(many, "particle")),
                };
                Ok((first, sentence))
            }
            Fault::HoldForEver(particles) => {
                let &first = particles.first().ok_or("no particle is named to hold")?;
                self.scheduler.hold_for_ever(particles, &self.world);
                let who = match particles.len() {
                    1 => format!("{} is", self.world.head(first)),
                    many => format!("{} are", count(many, "particle")),
                };
                Ok((
                    first,
                    format!("{who} held for ever, so the schedule is unfair."),
                ))
            }
            Fault::Set(particle, field, value) => {
                let (name, cell) = (
                    self.description.field_name(field),
                    self.world.head(particle),
                );
                let mut state = self.world.state(particle).clone();
                let set = self.world.rules().set(&mut state, field, value);
                set.map_err(|why| format!("the field `{name}` {why}"))?;
                self.world.set_state(particle, state);
                let value = excerpt(value);
                Ok((
                    particle,
                    format!("“{name}” of {cell} is set to {value} by hand."),
                ))
            }
        }
    }
}
