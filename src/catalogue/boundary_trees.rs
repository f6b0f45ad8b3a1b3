//! Boundary trees: the description, the marks, and an observer that compares the finished trees
//! whole.

use hexx::Vec2;

use super::{
    common_chirality::{self, ANY_STRETCHES},
    stretches,
};
use crate::{
    engine::{StillWorld, World},
    figure::{Drawing, Face, Layer, Marks, Pictures},
    grid::{Chirality, Gap, ParticleId, Shape},
    observe::{
        Algorithm, Check, Description, Detail, END, EventKind, ObservedWorld, Observer, Remark,
        Sign, Witness, view::BoundaryMark,
    },
    protocol::{
        Role, Still,
        boundary_trees::{BoundaryTrees, Judged, LATE_JUDGING, Letter, Topic},
    },
    words::count,
};

type Particles = StillWorld<Still<BoundaryTrees>>;

const DECIDE: Check = Check::at_silence(
    "trees-decide",
    "The leaders are the heads from which the finished trees read greatest.",
);
const SYMMETRIC: Check = Check::at_silence(
    "leaders-symmetric",
    "If there are j leaders, then 1/j of a turn maps the shape onto itself, and each leader onto the next.",
);
const NARROWED: EventKind = EventKind::new("TieBroken", "Trees differ", Sign::ArrowUp, 50);

pub(super) fn algorithm(name: &'static str) -> Algorithm {
    let description = Description {
        source: "Our rules for the assumptions of Bazzi and Briones, and not their algorithm. Theirs compares trees in pairs, and ours \
                 compares all at once."
.into(),
        terminates: Some(true),
        checks: vec![DECIDE, SYMMETRIC],
        events: vec![NARROWED, EventKind::LEADER],
        stages: ["Boundaries", "Heads", "Trees", "Comparing", "Ending"].map(String::from).into(),
        candidate: Some(stretches::CANDIDATE),
        grows_trees: true,
        flaws: vec![LATE_JUDGING],
        ..Description::of_still::<BoundaryTrees>(name)
    };
    let pictures = Pictures {
        marks: Marks {
            draw,
            ..Marks::NONE
        },
        ..Pictures::NONE
    };
    Algorithm::still::<_, ForestObserver>(description.with_pictures(pictures), [], |variant| {
        Still::new(BoundaryTrees { flaw: variant.flaw }, BoundaryTrees::SETTERS)
    })
}

#[derive(Clone)]
struct ForestObserver {
    /// For each particle, the number of its tree, in the order in which their roots began.
    tree_of: Vec<Option<u8>>,
    trees: u8,
}

/// The particles that hold heads, in order round the boundary.
fn heads(world: &Particles) -> Vec<ParticleId> {
    let network = world.network();
    let first = network
        .shape
        .particles()
        .find_map(|one| Some((one, world.state(one).heads().next()?.0)));
    let next = |&(particle, gap): &(ParticleId, Gap)| {
        let (other, port) = network.across(particle, gap.after)?;
        let gap = Gap::all(network.occupied(other)).find(|gap| gap.before == port)?;
        Some((other, gap)).filter(|&position| Some(position) != first)
    };
    // With mixed chiralities the walk may never come home.
    let walk = std::iter::successors(first, next).take(3 * network.shape.len());
    walk.filter(|&(one, gap)| world.state(one).heads().any(|(own, _)| own == gap))
        .map(|(one, _)| one)
        .collect()
}

/// A label for each visit of the walk round a tree.
fn encoding(world: &Particles, root: ParticleId) -> Vec<Letter> {
    let (mut letters, mut path) = (Vec::new(), vec![(root, 0)]);
    while let Some((particle, visits)) = path.pop() {
        let state = world.state(particle);
        letters.extend(state.label(world.occupied(particle)).map(Letter::Label));
        let child = state.tree.and_then(|tree| {
            world
                .network()
                .neighbour(particle, tree.children.nth(visits)?)
        });
        path.extend(
            child
                .into_iter()
                .flat_map(|child| [(particle, visits + 1), (child, 0)]),
        );
    }
    letters
}

fn winners(world: &Particles, heads: &[ParticleId]) -> Vec<ParticleId> {
    let encodings: Vec<_> = heads.iter().map(|&head| encoding(world, head)).collect();
    let (longest, k) = (
        encodings.iter().map(Vec::len).max().unwrap_or(0),
        heads.len(),
    );
    let reading = |head: usize| -> Vec<_> {
        let column = |place| (0..k).map(move |behind| ((head + k - behind) % k, place));
        (0..longest)
            .flat_map(column)
            .map(|(head, place)| encodings[head].get(place).copied().unwrap_or(Letter::End))
            .collect()
    };
    let greatest = (0..k).map(reading).max();
    let mut winners: Vec<_> = (0..k)
        .filter(|&head| Some(reading(head)) == greatest)
        .map(|head| heads[head])
        .collect();
    winners.sort_unstable();
    winners.dedup();
    winners
}

fn is_orbit(shape: &Shape, leaders: &[ParticleId]) -> bool {
    let Some(first) = leaders
        .first()
        .map(|&one| shape.cell(one))
        .filter(|_| 6 % leaders.len() == 0)
    else {
        return false;
    };
    let turns_onto = |&next: &ParticleId| {
        let image = |one| {
            shape.at(shape
                .cell(one)
                .rotated(first, 6 / leaders.len() as i32)
                .shifted(first, shape.cell(next)))
        };
        shape.particles().all(|one| {
            image(one).is_some_and(|other| leaders.contains(&one) == leaders.contains(&other))
        })
    };
    leaders.iter().any(turns_onto)
}

impl Observer<Particles> for ForestObserver {
    const DETAILS: &'static [Detail] = &[ANY_STRETCHES; 3];

    fn new(world: &Particles) -> Self {
        Self {
            tree_of: vec![None; world.network().shape.len()],
            trees: 0,
        }
    }

    fn after(&mut self, world: &Particles, actors: &[ParticleId], witness: &mut Witness) {
        for &actor in actors {
            let state = world.state(actor);
            if let Some((_, heads)) = state.heads().next() {
                witness.tell("head", || {
                    let text = stretches::tell_heads(heads, "The outline can do no more.");
                    Remark::at_step(text)
                        .within(Topic::RollCall)
                        .marking(actor, "head")
                        .showing(ANY_STRETCHES)
                });
            }
            if let (Some(tree), None) = (state.tree, self.tree_of[actor.index()]) {
                let parent = tree
                    .parent
                    .and_then(|port| world.network().neighbour(actor, port));
                self.tree_of[actor.index()] =
                    parent.map_or(Some(self.trees), |parent| self.tree_of[parent.index()]);
                self.trees = self.trees.saturating_add(parent.is_none().into());
            }
        }
        for &(
            head,
            Judged {
                living: [before, now],
                ..
            },
        ) in world
            .notes()
            .iter()
            .filter(|(_, judged)| judged.living[0] > judged.living[1])
        {
            witness.event(NARROWED, Some(head), || {
                format!(
                    "{} sees the trees differ, and {before} heads become {now}.",
                    world.head(head)
                )
            });
            witness.tell("narrowed", || {
                let text = format!(
                    "A hole, a compass or the schedule has made the trees differ. All heads see the same labels, and those with the greatest stay: {now} of {before}."
);
                Remark::at_step(text).within(Topic::Columns).marking(head, "sees it first").showing(Detail::Labels)
            });
        }
    }

    fn at_silence(&mut self, world: &Particles, witness: &mut Witness) {
        let (shape, leaders, heads) = (&world.network().shape, world.leaders(), heads(world));
        if !is_orbit(shape, &leaders) {
            witness.fail(
                SYMMETRIC,
                leaders.first().copied(),
                format!(
                    "it ends with {}, which no turn of the shape explains",
                    count(leaders.len(), "leader")
                ),
            );
        }
        let winners = winners(world, &heads);
        if shape.len() > 1 && winners != leaders {
            let cells = |all: &[ParticleId]| {
                Vec::from_iter(all.iter().map(|&one| shape.cell(one).to_string())).join(" ")
            };
            return witness.fail(
                DECIDE,
                leaders.first().copied(),
                format!(
                    "the trees choose [{}], but [{}] lead",
                    cells(&winners),
                    cells(&leaders)
                ),
            );
        }
        let text = match leaders[..] {
            [leader] if self.trees == 0 => format!(
                "{} leads. It was the only particle with a head, so no trees were needed.",
                shape.cell(leader)
            ),
            [leader] => format!(
                "{} leads. The outline left {} heads, and the trees read greatest from this one.",
                shape.cell(leader),
                heads.len()
            ),
            _ => format!(
                "{} lead. A turn maps the cells, the compasses and the trees onto themselves, so nothing tells them apart.",
                leaders.len()
            ),
        };
        witness.tell(END, || {
            Remark::at_step(text).marking_all(leaders.iter().copied(), "leader")
        });
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.tree_of[..])
    }

    fn component(&self, particle: ParticleId) -> Option<usize> {
        self.tree_of[particle.index()].map(usize::from)
    }

    fn boundary_marks(world: &Particles, particle: ParticleId, _: Chirality) -> Vec<BoundaryMark> {
        let state = world.state(particle);
        let marks = || common_chirality::marks(world.network(), particle, &state.boundary);
        state.tree.map_or_else(marks, |_| Vec::new())
    }
}

/// Under each head, the label that it is showing.
fn draw(drawing: &mut Drawing) {
    let run = drawing
        .subject
        .view()
        .and_then(ObservedWorld::<Particles, ForestObserver>::behind);
    let Some(run) = run.filter(|_| drawing.frame.pixels >= 40.0) else {
        return;
    };
    let font = (Face::Mono, 0.17 * drawing.look.weight.min(1.15));
    for (particle, cell, at) in drawing.in_sight() {
        if let Some(letter) = run
            .world
            .state(particle)
            .column
            .slot(0)
            .filter(|_| run.world.role(particle) == Role::Candidate)
        {
            drawing.add(Layer::StatusWord, cell, 0, at - 0.38 * Vec2::Y, |picture| {
                picture.tag(font, Vec2::ZERO, &letter.to_string())
            });
        }
    }
}
