//! Every check can fail: by a flaw, a broken assumption, or a run that is tampered with.

use std::{collections::BTreeSet, sync::Arc};

use crate::{
    Seed,
    catalogue::{
        common_chirality::HeadsObserver,
        common_direction::{CompetitionObserver, events},
        erosion::ErosionObserver,
    },
    engine::{Network, StillWorld, World},
    grid::{ParticleId, Port, PortSet},
    observe::{
        Algorithm, Failure, Limit, ObservedWorld, Observer, Plain, Setup, Steppable, Trigger,
        view::View,
    },
    protocol::{
        FlawKind, Protocol, Role, Still,
        common_chirality::CommonChirality,
        common_direction::{
            ASSUME_CHIRALITY, CommonDirection, Label, Message, NO_DRAW, Note, Outcome, STALE_DRAWS,
            Side, Standing, State,
        },
        erosion::Erosion,
    },
    scene::gallery,
};

/// A synchronous run in which `tamper` gets the world after each step, before the observer does.
fn run<P: Protocol, O: Observer<Particles<P>>>(
    protocol: P,
    scene: &str,
    mut tamper: impl FnMut(&mut Particles<P>),
) -> Vec<Failure> {
    let mut run = observed::<P, O>(protocol, scene);
    while !Limit::step(5000).stops(&run) {
        run.step_tampered(&mut tamper);
    }
    run.findings().failures.clone()
}

fn observed<P: Protocol, O: Observer<Particles<P>>>(
    protocol: P,
    scene: &str,
) -> ObservedWorld<Particles<P>, O> {
    let network = Arc::new(Network::new(&gallery::find(scene).unwrap(), P::ASSUMES).unwrap());
    ObservedWorld::new(
        StillWorld::new(Still::new(protocol, &[]), network, Seed(0)),
        &Setup::default(),
        [].into(),
    )
}

type Particles<P> = StillWorld<Still<P>>;
type Election = Particles<CommonDirection>;

fn election(scene: &str, tamper: impl FnMut(&mut Election)) -> Vec<Failure> {
    run::<_, CompetitionObserver>(CommonDirection::default(), scene, tamper)
}

fn flawed(scene: &str, flaw: FlawKind) -> Vec<Failure> {
    run::<_, CompetitionObserver>(CommonDirection { flaw: Some(flaw) }, scene, |_| ())
}

/// Tampers with each note, and with the state of the particle that wrote it.
fn at_notes(scene: &str, tamper: impl Fn(&mut Note, &mut State)) -> Vec<Failure> {
    election(scene, |world| {
        let mut notes = std::mem::take(world.notes_mut());
        for (particle, note) in notes.iter_mut() {
            tamper(note, world.state_mut(*particle));
        }
        *world.notes_mut() = notes;
    })
}

/// The first particle sends this in the first step as well.
fn forged(scene: &str, port: usize, messages: &[Message]) -> Vec<Failure> {
    election(scene, |world| {
        if world.counters().steps == 1 {
            for &message in messages.iter() {
                world.forge(ParticleId::new(0), Port::ALL[port], message);
            }
        }
    })
}

fn change_standing(me: &mut State, from: Standing, to: Standing) {
    let lanes = me
        .positions
        .iter_mut()
        .flatten()
        .flat_map(|position| &mut position.lanes);
    for lane in lanes.filter(|lane| lane.standing == from) {
        lane.standing = to;
    }
}

fn no_positions(note: &mut Note, me: &mut State) {
    if *note == Note::Started {
        me.positions = [None; 2];
    }
}

fn a_second_root(world: &mut Election) {
    if let Some(&(root, note)) = world
        .notes()
        .iter()
        .find(|(_, note)| *note == Note::GreyLeader)
    {
        world
            .notes_mut()
            .push((ParticleId::new((root.index() + 1) % 3), note));
    }
}

fn activate_every_edge(world: &mut Election) {
    let Some(&(end, Note::Comparing { side, .. })) = world.notes().first() else {
        return;
    };
    let Some(active) = world.state(end).ends[side] else {
        return;
    };
    for particle in world.network().shape.particles() {
        for side in Side::BOTH {
            if let Some(end) = &mut world.state_mut(particle).ends[side] {
                end.usage = active.usage;
            }
        }
    }
}

/// Each check, words that its failure must hold, and a run that breaks it.
type Breach = (&'static str, &'static str, fn() -> Vec<Failure>);

const COMMON_DIRECTION: &[Breach] = &[
    ("chirality-learnt", "is wrong about", || {
        forged("rhombus", 0, &[Message::Relay { same: false }])
    }),
    ("chirality-learnt", "claims to know", || {
        forged("pair", 0, &[Message::Relay { same: false }])
    }),
    ("chirality-learnt", "has not learnt", || {
        election("triangle", |world| {
            if world.is_silent() {
                world.state_mut(ParticleId::new(0)).chirality = Default::default();
            }
        })
    }),
    ("light-blue-on-one-boundary", "0 positions", || {
        at_notes("triangle", no_positions)
    }),
    ("two-boundaries-at-most", "its 1 position", || {
        at_notes("triangle", no_positions)
    }),
    ("stay-on-boundary", "takes it for", || {
        flawed("figure-1", ASSUME_CHIRALITY)
    }),
    (
        "symmetric-heads",
        "counts 2 heads, but its boundary has 3",
        || {
            at_notes("triangle", |note, _| {
                if let Note::HeadElected { heads, .. } = note {
                    *heads -= 1;
                }
            })
        },
    ),
    ("one-head-each-way", "stays, though", || {
        at_notes("hexagon", |_, me| {
            change_standing(me, Standing::NotHead, Standing::Follower)
        })
    }),
    ("one-head-each-way", "withdraws, though", || {
        at_notes("triangle", |_, me| {
            change_standing(me, Standing::CompetingHead, Standing::NotHead)
        })
    }),
    ("one-head-wins", "has not won", || {
        at_notes("triangle", |_, me| {
            change_standing(me, Standing::Leader, Standing::Follower)
        })
    }),
    ("one-grey-root", "both lead", || {
        election("triangle", a_second_root)
    }),
    ("labels-match-trees", "which is not label 1", || {
        at_notes("pair", |note, _| {
            if let Note::LabelsCompared { own, .. } = note {
                *own = Label::default();
            }
        })
    }),
    ("comparisons-correct", "the encodings are equal", || {
        flawed("row-of-four", NO_DRAW)
    }),
    ("comparisons-correct", "the West has the greater", || {
        at_notes("pair", |note, _| {
            if let Note::LabelsCompared { outcome, .. } = note {
                *outcome = Some(Outcome::Drawn);
            }
        })
    }),
    ("merges-keep-trees", "holds 1 of its component's 2", || {
        at_notes("pair", |note, me| {
            if *note == Note::MergeComplete {
                me.tree.children = PortSet::EMPTY;
            }
        })
    }),
    ("merges-keep-trees", "its own component", || {
        flawed("figure-6", NO_DRAW)
    }),
    ("internal-edge-alone", "and so is an edge", || {
        election("figure-6", activate_every_edge)
    }),
    ("all-edges-internal", "(2, 0)–(4, 0)", || {
        flawed("row-of-four", STALE_DRAWS)
    }),
    ("one-leader", "2 leaders", || {
        flawed("row-of-four", STALE_DRAWS)
    }),
    ("matches-model", "disagree", || {
        flawed("row-of-four", NO_DRAW)
    }),
    ("bounded-queues", "18 messages", || {
        forged("triangle", 1, &[Message::Hello; 17])
    }),
    ("nothing-impossible", "(2, 0) is told to reverse", || {
        forged("pair", 0, &[Message::Reverse])
    }),
];

/// Tampers with the first particle's state at silence.
fn heads(scene: &str, tamper: fn(&mut <CommonChirality as Protocol>::State)) -> Vec<Failure> {
    run::<_, HeadsObserver>(CommonChirality, scene, |world| {
        if world.is_silent() {
            tamper(world.state_mut(ParticleId::new(0)));
        }
    })
}

const COMMON_CHIRALITY: &[Breach] = &[
    ("stay-on-boundary", "takes it for", || {
        heads("figure-1", |_| ())
    }),
    ("symmetric-heads", "2 heads", || {
        heads("triangle", |me| me.positions = [None; 3])
    }),
];

/// The third particle withdraws together with the first.
fn withdraw_in_the_middle(world: &mut Particles<Erosion>) {
    let end = *world.state(ParticleId::new(0));
    if Erosion::role(&end) == Role::Withdrawn {
        *world.state_mut(ParticleId::new(2)) = end;
    }
}

const EROSION: &[Breach] = &[
    ("candidates-connected", "not at a corner", || {
        run::<_, ErosionObserver>(Erosion, "row-of-four", withdraw_in_the_middle)
    }),
    ("adjacent-leaders", "0 leaders", || {
        run::<_, ErosionObserver>(Erosion, "ring", |_| ())
    }),
];

#[test]
fn every_check_of_every_protocol_can_fail() {
    for (name, breaches) in
        Algorithm::NAMES
            .iter()
            .zip([COMMON_DIRECTION, COMMON_CHIRALITY, EROSION])
    {
        let mut missed: Vec<_> = breaches
            .iter()
            .map(|&(check, words, breach)| (check, words, breach()))
            .collect();
        missed.retain(|(check, words, failures)| {
            !failures
                .iter()
                .any(|failure| failure.check == *check && failure.detail.contains(words))
        });
        assert_eq!(missed, []);
        let tested: BTreeSet<_> = breaches
            .iter()
            .map(|breach| breach.0)
            .chain(["bounded-queues", "nothing-impossible"])
            .collect();
        assert_eq!(
            tested,
            Algorithm::named(name, None)
                .unwrap()
                .description
                .checks
                .iter()
                .map(|check| check.name)
                // Those two have tests of their own, for every protocol.
                .filter(|name| !["all-terminate", "answers-final"].contains(name))
                .collect()
        );
    }
}

#[test]
fn with_no_tampering_none_fails() {
    for scene in ["pair", "triangle", "row-of-four", "figure-1", "figure-6"] {
        assert_eq!(at_notes(scene, |_, _| ()), []);
    }
    assert_eq!(heads("triangle", |_| ()), []);
    assert_eq!(
        run::<_, ErosionObserver>(Erosion, "row-of-four", |_| ()),
        []
    );
}

#[test]
fn a_protocol_that_elects_nobody_fails_some_leader() {
    assert_eq!(
        run::<_, Plain>(Erosion, "ring", |_| ())[0].check,
        "some-leader"
    );
}

#[test]
fn each_of_the_papers_results_is_cited_once() {
    let cited: Vec<_> = Algorithm::default()
        .description
        .checks
        .iter()
        .filter_map(|check| check.paper)
        .collect();
    assert_eq!(
        cited.join(", "),
        "Notes 1 to 3, Note 4, Note 5, Theorem 2, Lemma 1, Lemma 2, Lemma 3, Theorem 3, \
         Lemma 4, Lemma 5, Lemma 6, Lemma 7, Lemma 8, Theorem 4"
    );
}

#[test]
fn a_long_run_is_the_run_of_single_steps_and_keeps_to_its_limit() {
    let mut long = observed::<_, CompetitionObserver>(CommonDirection::default(), "figure-1");
    let mut stepped = long.clone();
    assert!(long.has_uniform_scheduler());
    let merge = [Trigger::Event(Some(events::MERGE))];
    for (activations, triggers) in [
        (700, &[][..]),
        (701, &[]),
        (u64::MAX, &merge),
        (u64::MAX, &[]),
    ] {
        let limit = Limit {
            activations,
            ..Limit::step(u64::MAX)
        };
        assert_eq!(
            long.advance(limit, triggers, None),
            triggers.first().cloned()
        );
        let mut hit = None;
        while hit.is_none() && !limit.stops(&stepped) {
            hit = stepped.advance(Limit::step(stepped.counters().steps + 1), triggers, None);
        }
        assert_eq!(
            (long.counters(), long.digest()),
            (stepped.counters(), stepped.digest())
        );
    }
}
