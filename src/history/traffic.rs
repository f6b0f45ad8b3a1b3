//! Every message of a short span of steps. The span is run again on a copy, so the run's length
//! does not matter.

use std::ops::RangeInclusive;

use super::{Script, Timeline};
use crate::{
    grid::ParticleId,
    observe::{Execution, Limit, view::Mail},
};

/// About how many hops of a message fit in a span.
const HOPS: f64 = 36.0;
/// Fewer if particles act one at a time, since the lines then run at all angles.
const UNEVEN_HOPS: f64 = 12.0;
/// More activations than this would take long to run again, and could not be told apart.
const MOST_ACTIVATIONS: f64 = 100_000.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Delivery {
    pub(crate) mail: Mail,
    pub(crate) to: ParticleId,
    /// `None` if it still waited when the recording ended.
    pub(crate) taken: Option<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Traffic {
    pub(crate) steps: RangeInclusive<u64>,
    /// In the order in which they were taken.
    pub(crate) deliveries: Vec<Delivery>,
}

impl Traffic {
    /// For each particle, its last step that could have had an effect on one particle at one step.
    pub(crate) fn causes(
        &self,
        particles: usize,
        (particle, step): (ParticleId, u64),
    ) -> Vec<Option<u64>> {
        let mut last = vec![None; particles];
        last[particle.index()] = Some(step);
        for Delivery { mail, to, taken } in self.deliveries.iter().rev() {
            if taken.is_some() && *taken <= last[to.index()] {
                last[mail.from.index()] = last[mail.from.index()].max(Some(mail.sent));
            }
        }
        last
    }
}

/// The work of recording, which a window spreads over frames.
pub(crate) struct Recorder {
    probe: Execution,
    script: Script,
    /// A little past the span, to see where its last messages land.
    last: u64,
    traffic: Traffic,
}

impl Timeline {
    /// For the steps round the moment on show. A greater `zoom` takes in fewer.
    pub(crate) fn record_traffic(&self, zoom: f64) -> Recorder {
        let view = self.view();
        // A message waits for about as many activations as there are particles with work to do.
        let busy = view
            .network()
            .shape
            .particles()
            .filter(|&particle| view.wait(particle).is_some())
            .count();
        let activations = (UNEVEN_HOPS * busy.max(5) as f64 / zoom).min(MOST_ACTIVATIONS);
        let steps = match view.schedule().scheduler.is_one_at_a_time() {
            true => activations as u64,
            false => (HOPS / zoom).min(MOST_ACTIVATIONS / (busy.max(1) as f64)) as u64,
        };
        let (steps, end) = (steps.max(4), self.last_allowed());
        let first = self
            .step()
            .saturating_sub(steps / 2)
            .min(end.saturating_sub(steps));
        let last = (first + steps).min(end).max(first + 1);
        Recorder {
            probe: self.copy_before(first).clone(),
            script: self.script().clone(),
            last: (last + steps / 4).min(end),
            traffic: Traffic {
                steps: first..=last,
                deliveries: Vec::new(),
            },
        }
    }
}

impl Recorder {
    /// Spends about this many activations, and gives the traffic once it is all there.
    pub(crate) fn work(&mut self, effort: u64) -> Option<Traffic> {
        let slice = Limit::step(self.last).sliced(self.probe.view(), effort);
        let before = self.traffic.steps.start().saturating_sub(1);
        self.script.advance(
            &mut self.probe,
            Limit {
                step: before,
                ..slice
            },
            &[],
            None,
        );
        while !slice.stops(self.probe.view()) {
            let step = self.probe.step() + 1;
            self.script
                .advance(&mut self.probe, Limit::step(step), &[], None);
            let taken = self.probe.view().taken().into_iter();
            self.traffic
                .deliveries
                .extend(taken.map(|(to, mail)| Delivery {
                    mail,
                    to,
                    taken: Some(step),
                }));
        }
        let view = self.probe.view();
        if !Limit::step(self.last).stops(view) {
            return None;
        }
        let mut deliveries = std::mem::take(&mut self.traffic.deliveries);
        for to in view.network().shape.particles() {
            deliveries.extend(view.inbox(to).into_iter().map(|mail| Delivery {
                mail,
                to,
                taken: None,
            }));
        }
        Some(Traffic {
            steps: self.traffic.steps.clone(),
            deliveries,
        })
    }

    pub(crate) fn finish(mut self) -> Traffic {
        self.work(u64::MAX)
            .expect("with no limit on its effort it comes to its end")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        history::{Action, DEFAULT_BUDGET},
        observe::Setup,
        scene::gallery,
    };

    /// The test of a cause: replaying only those activations must bring the particle to the same
    /// state.
    #[test]
    fn what_could_have_caused_a_state_is_enough_to_bring_it_about() {
        let setup = Setup {
            scene: gallery::find("figure-1").unwrap(),
            ..Setup::default()
        };
        let mut run = Timeline::new(setup.clone(), DEFAULT_BUDGET).unwrap();
        let mut order = Vec::new();
        for step in 1..=150 {
            run.seek(step);
            order.push((step, run.view().activated().unwrap()[0]));
        }
        let (traffic, (step, particle)) = (run.record_traffic(0.125).finish(), order[149]);
        assert_eq!(*traffic.steps.start(), 0);
        let causes = traffic.causes(25, (particle, step));
        order.retain(|&(step, particle)| Some(step) <= causes[particle.index()]);
        assert!((10..120).contains(&order.len()), "{}", order.len());
        let state_after = |order: &[(u64, ParticleId)]| {
            let mut again = Timeline::new(setup.clone(), DEFAULT_BUDGET).unwrap();
            for &(_, particle) in order {
                again.intervene(Action::Activate(vec![
                    run.view().network().shape.cell(particle),
                ]));
            }
            again.view().state_digest(particle)
        };
        assert_eq!(state_after(&order), run.view().state_digest(particle));
        order.retain(|&(_, other)| other == particle);
        assert_ne!(state_after(&order), run.view().state_digest(particle));
    }

    #[test]
    fn a_recording_in_slices_has_every_message_of_its_span() {
        let setup = Setup {
            scene: gallery::find("figure-1").unwrap(),
            ..Setup::default()
        };
        let mut run = Timeline::new(setup, DEFAULT_BUDGET).unwrap();
        run.seek(5000);
        let mut recorder = run.record_traffic(1.0);
        let traffic = std::iter::repeat_with(|| recorder.work(7))
            .flatten()
            .next()
            .unwrap();
        let [before, after] = [traffic.steps.start() - 1, *traffic.steps.end()].map(|step| {
            run.seek(step);
            run.view().counters().messages
        });
        let sent = traffic
            .deliveries
            .iter()
            .filter(|one| traffic.steps.contains(&one.mail.sent));
        assert_eq!(sent.count() as u64, after - before);
    }
}
