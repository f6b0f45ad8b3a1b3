//! A protocol can be made while the program runs, gets the whole debugger, and leaves nothing
//! behind when it is dropped.

use std::sync::Arc;

use super::{
    Algorithm, Description, FieldName, Setup, Trigger, description::KindName, observer::Plain,
};
use crate::{
    Seed,
    engine::{Schedule, SchedulerKind},
    grid::{ParticleId, PortSet},
    history::{DEFAULT_BUDGET, Timeline},
    protocol::{
        Explanation, FieldId, Goal, KindId, Output, Received, Role, Rules, Start, StillRules,
    },
    scene::gallery,
};

/// Each field starts below its bound. With no mail, a particle counts its fields down one by one.
/// When all are zero it tells its neighbours.
#[derive(Clone)]
struct Countdown {
    bounds: Arc<Vec<usize>>,
}

impl Rules for Countdown {
    type State = Vec<usize>;
    type Message = String;

    type Note = ();

    fn first_state(&self, start: Start) -> Vec<usize> {
        self.bounds
            .iter()
            .map(|&bound| start.random.below(bound))
            .collect()
    }

    fn field(&self, state: &Vec<usize>, _: PortSet, field: FieldId) -> Option<String> {
        Some(state[field.0].to_string())
    }

    fn kind(&self, _: &String) -> KindId {
        KindId(0)
    }

    fn role(&self, state: &Vec<usize>) -> Role {
        if state.iter().all(|&left| left == 0) {
            Role::Follower
        } else {
            Role::Undecided
        }
    }
}

impl StillRules for Countdown {
    type Outbox = Output<String, ()>;

    fn guard(&self, state: &Vec<usize>, _: PortSet, _: bool) -> bool {
        self.role(state) == Role::Undecided
    }

    fn activate(
        &self,
        state: &mut Vec<usize>,
        occupied: PortSet,
        _: impl Iterator<Item = Received<String>>,
        out: &mut Self::Outbox,
    ) {
        let Some(left) = state.iter_mut().find(|left| **left > 0) else {
            return;
        };
        *left -= 1;
        if self.role(state) == Role::Follower {
            out.messages
                .extend(occupied.iter().map(|port| (port, "done".into())));
        }
    }

    fn explain(&self, _: Option<&String>) -> Explanation {
        Explanation {
            predicate: format!("counts {} fields down", self.bounds.len()).into(),
            procedure: "".into(),
        }
    }
}

fn countdown(bounds: &Arc<Vec<usize>>, scheduler: SchedulerKind, seed: u64) -> Timeline {
    let field = |bound| FieldName::new("Counts", &format!("Below {bound}"));
    let description = Description {
        goal: Goal::Silence,
        fields: bounds.iter().map(field).collect(),
        message_kinds: vec![KindName {
            name: "done".into(),
            letter: 'D',
        }],
        ..Description::new("countdown")
    };
    let rules = Countdown {
        bounds: Arc::clone(bounds),
    };
    let algorithm = Algorithm::still::<_, Plain>(description, [], move |_| rules.clone());
    let (scene, schedule) = (
        gallery::find("hexagon").unwrap(),
        Schedule::new(scheduler, Seed(seed)),
    );
    Timeline::new(
        Setup {
            scene,
            algorithm,
            schedule,
        },
        DEFAULT_BUDGET,
    )
    .unwrap()
}

/// Every field of every particle.
fn counts(run: &Timeline) -> Vec<Vec<u64>> {
    let fields = run.setup().algorithm.description.fields();
    let of = |particle| {
        fields
            .clone()
            .map(|(id, _)| run.view().field(particle, id).unwrap().parse().unwrap())
            .collect()
    };
    run.view().network().shape.particles().map(of).collect()
}

#[test]
fn its_fields_and_first_states_are_chosen_at_run_time() {
    for bounds in [vec![3], vec![9, 2, 40]].map(Arc::new) {
        let first = |seed| counts(&countdown(&bounds, SchedulerKind::Random, seed));
        assert!(first(0).iter().all(|state| state.len() == bounds.len()));
        assert!(first(0).iter().any(|state| *state != first(0)[0]));
        assert!(first(0) == first(0) && first(0) != first(1));
    }
}

#[test]
fn its_still_particles_act_with_no_mail_under_every_scheduler() {
    for &scheduler in SchedulerKind::ALL {
        let mut run = countdown(&Arc::new(vec![9, 2, 40]), scheduler, 0);
        let totals: Vec<u64> = counts(&run)
            .iter()
            .map(|state| state.iter().sum())
            .collect();
        run.seek(u64::MAX);
        assert!(run.view().is_silent() && run.execution().failures().is_empty());
        assert!(
            counts(&run).concat().iter().all(|&left| left == 0),
            "{scheduler:?}"
        );
        if scheduler == SchedulerKind::Synchronous {
            // The slowest counts down, and then its neighbours take its message.
            assert_eq!(run.step(), totals.iter().max().unwrap() + 1);
        }
    }
}

#[test]
fn with_nothing_to_do_it_is_silent_from_the_start() {
    assert!(
        countdown(&Arc::new(vec![1]), SchedulerKind::Random, 0)
            .view()
            .is_silent()
    );
}

#[test]
fn it_takes_a_breakpoint_on_a_field_and_is_gone_once_dropped() {
    let (bounds, particle) = (Arc::new(vec![50, 60]), ParticleId::new(0));
    let mut run = countdown(&bounds, SchedulerKind::Random, 0);
    let first = counts(&run).remove(0);
    let field = run
        .setup()
        .algorithm
        .description
        .field_named("Below 60")
        .unwrap();
    run.search_ahead(vec![Trigger::Field(particle, field)], u64::MAX);
    while run.work(u64::MAX).is_none() {}
    assert_eq!(counts(&run)[0], [0, first[1] - 1]);
    assert_eq!(
        run.view().activation(particle).unwrap().sentence.predicate,
        "counts 2 fields down"
    );
    assert!(Arc::strong_count(&bounds) > 1);
    drop(run);
    assert_eq!(Arc::strong_count(&bounds), 1);
}
