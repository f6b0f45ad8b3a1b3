//! `known-end`: its description, its observer and its marks.

use hexx::Vec2;

use super::common_direction::marks;
use crate::{
    engine::{StillWorld, World},
    figure::{Drawing, Face, Layer, Marks, Pictures},
    grid::{Chirality, EdgeColour, ParticleId},
    observe::{
        Algorithm, Check, Description, Detail, END, EventKind, ObservedWorld, Observer, Remark,
        Sign, Witness, view::BoundaryMark,
    },
    protocol::{
        Still,
        known_end::{Answer, KnownEnd, NO_EDGE_TEST, Note, Topic},
    },
    words::count,
};

type Particles = StillWorld<Still<KnownEnd>>;

const RIGHT: Check = Check::at_silence(
    "right-answer",
    "With no dark-blue edge one particle leads, and with one its West end does. With more, all know that, and none leads.",
);
const COUNTED: EventKind = EventKind::new("EndsCounted", "Ends counted", Sign::Square, 30);

pub(super) fn algorithm(name: &'static str) -> Algorithm {
    let description = Description {
        source: "The grey election and the trees are those of Chalopin, Das and Kokkou. Their paper names the two cases that can \
                 terminate, but gives no rules. The rest is ours."
            .into(),
        task: "elect a leader or rule one out, and know it".into(),
        terminates: Some(true),
        checks: vec![RIGHT],
        events: vec![COUNTED, EventKind::LEADER],
        stages: ["Chirality", "Grey election", "Trees", "Counting", "Answer"].map(String::from).into(),
        candidate: Some("head or root"),
        grows_trees: true,
        flaws: vec![NO_EDGE_TEST],
        ..Description::of_still::<KnownEnd>(name)
    };
    let pictures = Pictures {
        marks: Marks {
            draw,
            ..Marks::NONE
        },
        ..Pictures::NONE
    };
    Algorithm::still::<_, EndsObserver>(description.with_pictures(pictures), [], |variant| {
        Still::new(KnownEnd { flaw: variant.flaw }, KnownEnd::SETTERS)
    })
}

#[derive(Clone)]
struct EndsObserver;

impl Observer<Particles> for EndsObserver {
    const DETAILS: &'static [Detail] = &[Detail::Stretches(Chirality::CounterClockwise); 3];

    fn new(_: &Particles) -> Self {
        Self
    }

    fn after(&mut self, world: &Particles, _: &[ParticleId], witness: &mut Witness) {
        for &(root, note) in world.notes() {
            let (topic, procedure, text) = match note {
                Note::Counted(ends) => {
                    witness.event(COUNTED, Some(root), || {
                        format!(
                            "{} counts the ends in its component: {ends}.",
                            world.head(root)
                        )
                    });
                    let (topic, text) = match (ends.west, ends.east) {
                        (0, 0) => (
                            "no end",
                            "This root counts no end of a dark-blue edge. So its component is the whole system, and it can lead for good.",
                        ),
                        (1, 0) | (0, 1) => (
                            "one end",
                            "This root counts just one end. If the component across that edge does too, the two are the whole system, and the edge's West end will lead.",
                        ),
                        (1, 1) => (
                            "two ends",
                            "This root counts one West end and one East end. They may be the two ends of one edge inside its component, or belong to two edges.",
                        ),
                        _ => (
                            "more ends",
                            "This root counts two ends of the same kind, so there are several dark-blue edges. No election terminates on all such shapes, so it only tells the others.",
                        ),
                    };
                    (topic, Topic::Count, text)
                }
                Note::Tested { is_inner: true } => (
                    "inner",
                    Topic::Test,
                    "The steps add up to nothing, so the two ends are neighbours. Theirs is the only dark-blue edge, and its West end will lead.",
                ),
                Note::Tested { is_inner: false } => (
                    "apart",
                    Topic::Test,
                    "The steps leave a remainder, so the two ends belong to different edges. There are several, and this root says so.",
                ),
            };
            witness.tell(topic, || {
                Remark::at_step(text)
                    .within(procedure)
                    .marking(root, "root")
            });
        }
    }

    fn at_silence(&mut self, world: &Particles, witness: &mut Witness) {
        let (shape, leaders) = (&world.network().shape, world.leaders());
        let edges = shape.count_edges(EdgeColour::DarkBlue);
        let is_wrong =
            |&one: &ParticleId| (world.state(one).answer == Some(Answer::Several)) != (edges > 1);
        let has = format!("with {}", count(edges, "dark-blue edge"));
        let text = match (shape.particles().find(is_wrong), &leaders[..]) {
            (Some(wrong), _) => {
                return witness.fail(
                    RIGHT,
                    Some(wrong),
                    format!("{has}, {} has the wrong answer", shape.cell(wrong)),
                );
            }
            (None, []) if edges > 1 => format!(
                "Every particle knows that there are several dark-blue edges, and has stopped. Rightly, {has}, nobody leads."
            ),
            (None, &[leader]) if edges == 0 => format!(
                "{} leads as the root of the only component, and every particle knows that it is over.",
                shape.cell(leader)
            ),
            (None, &[leader]) if world.state(leader).is_west_end() => {
                format!(
                    "{} leads as the West end of the only dark-blue edge, and every particle knows that it is over.",
                    shape.cell(leader)
                )
            }
            (None, &[leader]) => {
                return witness.fail(
                    RIGHT,
                    Some(leader),
                    format!("{} leads, and is not the West end", shape.cell(leader)),
                );
            }
            _ => {
                return witness.fail(
                    RIGHT,
                    None,
                    format!("{has}, it ends with {}", count(leaders.len(), "leader")),
                );
            }
        };
        witness.tell(END, || {
            Remark::at_step(text).marking_all(leaders.iter().copied(), "leader")
        });
    }

    fn boundary_marks(
        world: &Particles,
        particle: ParticleId,
        round: Chirality,
    ) -> Vec<BoundaryMark> {
        let state = world.state(particle);
        let marks = || marks::boundary(world.network(), &state.grey, particle, round);
        state.answer.map_or_else(marks, |_| Vec::new())
    }
}

/// Under each particle its share of the sum, or else which end it is.
fn draw(drawing: &mut Drawing) {
    let run = drawing
        .subject
        .view()
        .and_then(ObservedWorld::<Particles, EndsObserver>::behind);
    let Some(run) = run.filter(|_| drawing.frame.pixels >= 40.0) else {
        return;
    };
    let font = (Face::Bold, 0.16 * drawing.look.weight.min(1.15));
    for (particle, cell, at) in drawing.in_sight() {
        let state = run.world.state(particle);
        let words = match (
            state.share().filter(|&share| share != [0; 2]),
            state.is_west_end(),
            state.is_east_end(),
        ) {
            (Some([x, y]), ..) => format!("{x:+} {y:+}"),
            _ if !state.grey.has_label() => continue,
            (None, true, true) => "both ends".into(),
            (None, true, false) => "West end".into(),
            (None, false, true) => "East end".into(),
            (None, false, false) => continue,
        };
        drawing.add(Layer::StatusWord, cell, 0, at - 0.36 * Vec2::Y, |picture| {
            picture.tag(font, Vec2::ZERO, &words)
        });
    }
}
