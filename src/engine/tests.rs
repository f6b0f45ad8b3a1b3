//! The model's rules, held against a protocol that only chatters.

use std::sync::Arc;

use super::*;
use crate::{
    Seed,
    grid::{ParticleId, Port, PortSet},
    protocol::{
        Assumptions, Field, MessageKind, Outbox, Protocol, Received, Role, Sentence, Still,
    },
    scene::Family,
};

/// Calls at every port, even an empty one. Then answers each message on its port for ever, and
/// numbers what it sends.
#[derive(Clone)]
struct Echo;

impl Protocol for Echo {
    type State = u32;
    type Message = u32;
    type Note = Received<u32>;

    const ASSUMES: Assumptions = Assumptions {
        common_direction: true,
        common_chirality: false,
        no_holes: false,
    };
    const FIELDS: &'static [Field<u32>] = &[];
    const MESSAGE_KINDS: &'static [MessageKind] = &[];

    fn activate(
        &self,
        sent: &mut u32,
        _: PortSet,
        inbox: impl Iterator<Item = Received<u32>>,
        out: &mut Outbox<Self>,
    ) {
        let (taken, is_first): (Vec<_>, _) = (inbox.collect(), *sent == 0);
        for port in Port::ALL
            .into_iter()
            .filter(|_| is_first)
            .chain(taken.iter().map(|received| received.port))
        {
            *sent += 1;
            out.send(port, *sent);
        }
        for received in taken {
            out.note(received);
        }
    }

    fn kind(_: &u32) -> usize {
        0
    }

    fn explain(_: Option<&u32>) -> Sentence {
        Sentence {
            predicate: "",
            procedure: "",
        }
    }

    fn role(_: &u32) -> Role {
        Role::Undecided
    }
}

/// Shows `check` the world before each step, who was chosen, and the world after.
fn watch(
    schedule: Schedule,
    mut check: impl FnMut(&StillWorld<Still<Echo>>, &[ParticleId], &StillWorld<Still<Echo>>),
) {
    let scene = Family::Blob.generate(20, Seed(1)).unwrap();
    let mut world = StillWorld::new(
        Still::new(Echo, &[]),
        Arc::new(Network::new(&scene, Echo::ASSUMES).unwrap()),
        crate::Seed(0),
    );
    let (mut scheduler, mut chosen) = (Scheduler::new(schedule, &world), Vec::new());
    for _ in 0..3000 {
        let before = world.clone();
        scheduler.pick(&world, &mut chosen);
        world.step(&mut chosen, false, scheduler.inlet(), |_, _| ());
        scheduler.follow(&world);
        check(&before, &chosen, &world);
    }
}

fn enabled(world: &StillWorld<Still<Echo>>) -> Vec<ParticleId> {
    world
        .network()
        .shape
        .particles()
        .filter(|&particle| world.waiting_since(particle).is_some())
        .collect()
}

#[test]
fn a_particle_takes_what_waited_when_the_step_began_by_port_and_oldest_first() {
    for &kind in SchedulerKind::ALL {
        watch(Schedule::new(kind, Seed(1)), |before, chosen, after| {
            assert!(
                !chosen.is_empty()
                    && chosen
                        .iter()
                        .all(|particle| enabled(before).contains(particle))
            );
            for &particle in chosen {
                let notes = after
                    .notes()
                    .iter()
                    .filter(|&&(taker, _)| taker == particle);
                let taken: Vec<_> = notes.map(|&(_, received)| received).collect();
                assert!(
                    taken.iter().eq(before
                        .letters(particle)
                        .iter()
                        .map(|waiting| &waiting.received))
                );
                assert!(
                    taken.is_sorted_by(|a, b| (a.port, a.message) < (b.port, b.message)),
                    "{taken:?}"
                );
            }
            let in_flight: usize = enabled(after)
                .iter()
                .map(|&particle| after.letters(particle).len())
                .sum();
            assert_eq!(
                after.waiting() + after.notes().len(),
                before.waiting() + after.sent().count()
            );
            assert_eq!(after.waiting(), in_flight);
            assert_eq!(
                after.counters().messages,
                before.counters().messages + after.sent().count() as u64
            );
        });
    }
}

#[test]
fn an_activation_unit_ends_when_all_who_were_enabled_at_its_start_have_acted() {
    for &kind in SchedulerKind::ALL {
        let (mut owed, mut units) = (Vec::new(), 0);
        watch(Schedule::new(kind, Seed(2)), |before, chosen, after| {
            if owed.is_empty() {
                owed = enabled(before);
            }
            owed.retain(|particle| !chosen.contains(particle));
            units += u64::from(owed.is_empty());
            assert_eq!(after.counters().activation_units, units, "{kind:?}");
        });
    }
}

#[test]
fn an_adversary_makes_particles_wait_up_to_the_bound_and_no_longer() {
    for kind in [SchedulerKind::Starve, SchedulerKind::NewestFirst] {
        for bound in [0, 7, 150] {
            let mut longest = 0;
            watch(
                Schedule {
                    max_wait: Some(bound),
                    ..Schedule::new(kind, Seed(3))
                },
                |_, _, after| {
                    let since = enabled(after)
                        .into_iter()
                        .filter_map(|particle| after.waiting_since(particle))
                        .min();
                    longest = longest.max(after.counters().steps - since.unwrap());
                },
            );
            assert_eq!(longest, bound, "{kind:?}");
        }
    }
}

#[test]
fn synchronous_takes_everyone_and_round_robin_the_next_in_order() {
    watch(
        Schedule::new(SchedulerKind::Synchronous, Seed(0)),
        |before, chosen, _| assert_eq!(chosen.len(), enabled(before).len()),
    );
    let mut last = None;
    watch(
        Schedule::new(SchedulerKind::RoundRobin, Seed(0)),
        |before, chosen, _| {
            last = enabled(before)
                .into_iter()
                .find(|&particle| Some(particle) > last)
                .or(enabled(before).first().copied());
            assert_eq!(chosen, last.as_slice());
        },
    );
}
