//! Why? against the trace of a plain run, taken step by step.

use super::*;
use crate::{
    Seed,
    engine::{Schedule, SchedulerKind},
    grid::Place,
    history::DEFAULT_BUDGET,
    observe::{Algorithm, Execution, Setup, view::Activation},
    protocol::FieldId,
    random::Random,
    scene::{Family, gallery},
};

/// What one step left, and what was done in it.
struct Moment {
    /// By particle, and then by field.
    fields: Vec<Vec<Option<String>>>,
    places: Vec<Place>,
    activations: Vec<Activation>,
}

fn trace(setup: &Setup, steps: u64) -> Vec<Moment> {
    let (mut execution, mut moments) = (Execution::new(setup.clone()).unwrap(), Vec::new());
    loop {
        let view = execution.view();
        let particles = || view.network().shape.particles();
        let fields = |particle| {
            setup
                .algorithm
                .description
                .fields()
                .map(|(field, _)| view.field(particle, field))
                .collect()
        };
        moments.push(Moment {
            fields: particles().map(fields).collect(),
            places: particles().map(|particle| view.place(particle)).collect(),
            activations: view.activations().collect(),
        });
        if execution.is_silent() || execution.step() == steps.min(setup.horizon()) {
            return moments;
        }
        execution.run_until(execution.step() + 1);
    }
}

/// Every protocol under every scheduler, on a shape that suits it.
fn setups() -> impl Iterator<Item = Setup> {
    let each = Algorithm::self_running().flat_map(|algorithm| {
        SchedulerKind::ALL
            .iter()
            .map(move |&kind| (algorithm.clone(), kind))
    });
    each.zip(0..).map(|((algorithm, kind), seed)| {
        let scene = match algorithm.description.assumes.no_holes {
            true => gallery::find("hexagon").unwrap(),
            false if seed % 2 == 0 => gallery::find("ring").unwrap(),
            false => Family::Porous.generate(8, Seed(seed)).unwrap(),
        };
        let scene = algorithm.turn_at_random(scene, &mut Random::new(Seed(seed)));
        Setup {
            scene,
            algorithm,
            schedule: Schedule::new(kind, Seed(seed)),
        }
    })
}

fn ask(chain: &mut Chain, question: Question, run: &mut Timeline) -> Result<Link, NoCause> {
    let inquiry = question.ask(run).unwrap();
    let arrival = run.finish();
    chain.extend(inquiry, run, arrival).cloned()
}

/// The link's activation, which must be in the trace, on a cell that the particle held in that
/// step.
fn activation_of<'a>(link: &Link, trace: &'a [Moment]) -> &'a Activation {
    let step = link.step as usize;
    let holds = |moment: &Moment| {
        moment.places[link.particle.index()]
            .cells()
            .any(|cell| cell == link.stood)
    };
    let moves = trace[step]
        .activations
        .iter()
        .flat_map(|one| &one.moved)
        .filter(|(who, _)| *who == link.particle);
    let [before, after] = [&trace[step - 1], &trace[step]].map(holds);
    assert!(
        if moves.count() > 1 {
            before || after
        } else {
            before && after
        },
        "{link:?}"
    );
    assert_eq!(trace[0].places[link.particle.index()].head, link.cell);
    trace[step]
        .activations
        .iter()
        .find(|one| one.particle == link.particle)
        .unwrap()
}

#[test]
fn why_names_the_last_step_that_changed_a_field_and_the_cell_of_whoever_did_it() {
    let (mut by_neighbours, mut away_from_home) = (0, 0);
    for setup in setups() {
        let (trace, mut random) = (trace(&setup, 700), Random::new(setup.schedule.seed));
        let mut run = Timeline::new(setup.clone(), DEFAULT_BUDGET).unwrap();
        for (place, (field, crate::observe::FieldName { name, .. })) in setup
            .algorithm
            .description
            .fields()
            .enumerate()
            .cycle()
            .take(40)
        {
            let (step, particle) = (
                random.below(trace.len()),
                ParticleId::new(random.below(trace[0].places.len())),
            );
            let context = (&setup.algorithm, &setup.schedule, step, particle, name);
            let value = |step: usize| &trace[step].fields[particle.index()][place];
            let last = (1..=step).rfind(|&step| value(step) != value(step - 1));
            run.seek(step as u64);
            let mut chain = Chain::default();
            let answer = ask(&mut chain, Question::Field(particle, field), &mut run);
            assert_eq!(run.step(), last.unwrap_or(step) as u64, "{context:?}");
            let Some(last) = last else {
                assert!(
                    answer == Err(NoCause::NeverChanged) && chain.is_empty(),
                    "{context:?}"
                );
                continue;
            };
            let link = answer.unwrap();
            assert_eq!(
                (link.step, chain[0].stood),
                (last as u64, trace[step].places[particle.index()].head)
            );
            let activation = activation_of(&link, &trace);
            if link.particle == particle {
                let change = activation
                    .changed
                    .iter()
                    .position(|&(changed, _)| changed == field);
                assert_eq!(
                    change.map(|place| &activation.became[place]),
                    Some(value(step)),
                    "{context:?}"
                );
            } else {
                let owner = trace[last].places[particle.index()].head;
                assert!(
                    activation.touched.contains(&particle)
                        && link.action.contains(&format!("of {owner} to"))
                );
                by_neighbours += 1;
            }
            assert!(
                link.action.ends_with(
                    &value(step)
                        .as_deref()
                        .unwrap_or("nothing")
                        .replace('\n', ", ")
                )
            );
            away_from_home += usize::from(link.stood != link.cell);
        }
    }
    assert!(
        by_neighbours > 10 && away_from_home > 10,
        "{by_neighbours}, {away_from_home}"
    );
}

/// Asks the obvious question again and again, and now and then about a field.
fn wander(
    run: &mut Timeline,
    mut particle: ParticleId,
    random: &mut Random,
    trace: &[Moment],
) -> Chain {
    let (mut chain, fields): (_, Vec<FieldId>) = (
        Chain::default(),
        run.setup()
            .algorithm
            .description
            .fields()
            .map(|(field, _)| field)
            .collect(),
    );
    for _ in 0..8 {
        let about_field = (random.below(3) == 0)
            .then(|| Question::Field(particle, fields[random.below(fields.len())]));
        let Some(question) = about_field.or_else(|| Question::obvious(run, particle)) else {
            continue;
        };
        let asked_at = run.step() as usize;
        let Ok(link) = ask(&mut chain, question.clone(), run) else {
            continue;
        };
        let activation = activation_of(&link, trace);
        match question {
            Question::Message(to, _, text) => {
                assert!(
                    activation
                        .sent
                        .iter()
                        .any(|sent| (sent.0, &sent.2) == (to, &text))
                );
            }
            Question::Change(seer, ..) => {
                let own = [asked_at - 1, asked_at]
                    .into_iter()
                    .flat_map(|step| trace[step].places[seer.index()].cells());
                assert!(own.into_iter().any(|own| {
                    activation
                        .marked
                        .iter()
                        .any(|cell| cell.distance_to(own) <= 1)
                }));
            }
            Question::Activity(idle) => {
                let later = trace[link.step as usize + 1..=asked_at]
                    .iter()
                    .flat_map(|moment| &moment.activations);
                assert!(link.particle == idle && later.into_iter().all(|one| one.particle != idle));
            }
            Question::Field(..) => {}
        }
        particle = link.particle;
    }
    chain
}

#[test]
fn every_link_is_in_the_trace_and_a_stored_chain_comes_back_whole() {
    let mut causes = 0;
    for setup in setups() {
        let (trace, mut random) = (trace(&setup, 700), Random::new(setup.schedule.seed));
        let mut run = Timeline::new(setup.clone(), DEFAULT_BUDGET).unwrap();
        for _ in 0..3 {
            run.seek(random.below(trace.len()) as u64);
            let particle = ParticleId::new(random.below(trace[0].places.len()));
            let chain = wander(&mut run, particle, &mut random, &trace);
            let Some(stored) = chain.to_stored() else {
                continue;
            };
            let read: StoredChain = ron::from_str(&ron::to_string(&stored).unwrap()).unwrap();
            let mut fresh = Timeline::new(setup.clone(), DEFAULT_BUDGET).unwrap();
            fresh.head_for(1);
            assert_eq!(
                (read.rebuild(&mut fresh), fresh.step()),
                (Ok(chain.clone()), 1)
            );
            causes += chain.len() - 1;
        }
    }
    assert!(causes > 500, "{causes}");
}

fn figure_one() -> Timeline {
    Timeline::new(
        Setup {
            scene: gallery::find("figure-1").unwrap(),
            ..Setup::default()
        },
        DEFAULT_BUDGET,
    )
    .unwrap()
}

#[test]
fn asking_twice_about_a_field_adds_no_cause_and_loses_none() {
    let (mut run, mut chain) = (figure_one(), Chain::default());
    run.seek(u64::MAX);
    let particle = run
        .view()
        .network()
        .shape
        .at(Cell::new(13, 5).unwrap())
        .unwrap();
    let [parent, edge] = ["Parent", "West result"]
        .map(|name| run.setup().algorithm.description.field_named(name).unwrap());
    let first = ask(&mut chain, Question::Field(particle, parent), &mut run).unwrap();
    let before = chain.clone();
    assert_eq!(
        ask(&mut chain, Question::Field(particle, parent), &mut run),
        Err(NoCause::Known)
    );
    assert_eq!(
        ask(&mut chain, Question::Field(particle, edge), &mut run),
        Err(NoCause::NeverChanged)
    );
    assert_eq!(
        (&chain, run.step(), chain.cause_at(first.step)),
        (&before, first.step, Some(particle))
    );
}

#[test]
fn a_stored_chain_is_read_in_this_form_and_nonsense_is_refused() {
    let rebuild = |text: &str| {
        let mut run = figure_one();
        run.seek(7);
        let result = ron::from_str::<StoredChain>(text)
            .unwrap()
            .rebuild(&mut run);
        assert_eq!(run.step(), 7);
        result
    };
    let asking =
        |questions: &str| format!("(particle: (13, 5), step: 9000, questions: [{questions}])");
    let chain = rebuild(&asking(
        r#"Field("Parent"), Message((14, 6), 3522, 0), Activity"#,
    ));
    assert!(chain.unwrap_err().starts_with("Question 3 of"));
    let chain = rebuild(&asking(r#"Field("Parent"), Message((14, 6), 3522, 0)"#)).unwrap();
    assert_eq!(chain[2].to_string(), "(14, 6) sent “Reverse”");
    assert_eq!(rebuild(&asking("")), Ok(Chain::default()));
    for (text, fault) in [
        (
            "(particle: (2147483647, -2147483647), step: 1, questions: [])".into(),
            "where no particle began",
        ),
        (
            format!(
                "(particle: (13, 5), step: {}, questions: [Activity])",
                u64::MAX
            ),
            "the run ends at step 10,673",
        ),
        (
            "(particle: (13, 5), step: 0, questions: [Activity])".into(),
            "has not acted yet",
        ),
        (asking(r#"Field("Colour")"#), "has no field “Colour”"),
        (
            asking(r#"Field("Parent"), Message((14, 6), 3522, 7)"#),
            "no such message from (14, 6)",
        ),
        (asking("Change((14, 6), 99999)"), "saw no change"),
        (
            asking(&"Activity,".repeat(MAX_CAUSES + 1)),
            "more than 1,000 causes",
        ),
    ] {
        let error = rebuild(&text).unwrap_err();
        assert!(error.contains(fault), "{error}");
    }
}
