//! Endless exercises. A seed and a number fix each one.

use serde::{Deserialize, Serialize};

use super::{Answer, Mark, Moment, Question, Run, Stop};
use crate::{
    Seed,
    catalogue::common_direction::events,
    engine::{Schedule, SchedulerKind},
    figure::Overlay,
    grid::{Cell, Chirality, EdgeColour},
    observe::Setup,
    random::Random,
    scene::{Family, Scene},
    words::title,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Drill {
    Colour,
    BoundaryLabel,
    Encoding,
    Winner,
}

impl Drill {
    pub(crate) const ALL: [Self; 4] = [
        Self::Colour,
        Self::BoundaryLabel,
        Self::Encoding,
        Self::Winner,
    ];

    pub(crate) fn name(self) -> &'static str {
        ["Edge colours", "Boundary labels", "Encodings", "Who wins?"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Practice {
    /// `None` takes them all, one after another.
    pub(crate) drill: Option<Drill>,
    pub(crate) seed: Seed,
}

impl Practice {
    pub(crate) fn stop(self, number: usize) -> Stop {
        let drill = self.drill.unwrap_or(Drill::ALL[number % Drill::ALL.len()]);
        let mut random = Random::new(Seed(
            Random::new(self.seed).seed().0.wrapping_add(number as u64),
        ));
        let colour = EdgeColour::ALL[random.below(3)];
        loop {
            let stop = match drill {
                Drill::Colour => colour_an_edge(colour, &mut random),
                Drill::BoundaryLabel => give_a_boundary_label(&mut random),
                Drill::Encoding => Some(write_an_encoding(&mut random)),
                Drill::Winner => name_the_winner(&mut random),
            };
            if let Some(stop) = stop {
                return stop;
            }
        }
    }
}

fn scene(family: Family, particles: usize, random: &mut Random) -> Scene {
    let scene = family
        .generate(particles, random.seed())
        .expect("these families have every small size");
    Scene {
        name: "Practice".into(),
        ..scene.with_random_chirality(random.seed())
    }
}

/// A fact about some cells.
fn fact(name: &str, cells: &[Cell]) -> String {
    let cells: String = cells
        .iter()
        .map(|cell| format!(" {},{}", cell.x(), cell.y()))
        .collect();
    format!("{{={name}{cells}}}")
}

fn exercise(scene: Scene, overlays: &[Overlay], text: &str, ask: &str, answer: Answer) -> Stop {
    let setup = Setup {
        scene,
        schedule: Schedule::new(SchedulerKind::Synchronous, Seed(0)),
        ..Setup::default()
    };
    Stop {
        run: Run {
            setup,
            ..Run::default()
        },
        overlays: overlays.to_vec().into(),
        text: text.into(),
        question: Some(Question {
            ask: ask.into(),
            answer,
            because: String::new(),
            hint: String::new(),
            reveals: true,
        }),
        ..Stop::default()
    }
}

fn choice<const N: usize>(right: String, options: [&str; N]) -> Answer {
    Answer::Choice(
        right,
        options.map(|option| (title(option), String::new())).into(),
    )
}

fn colour_an_edge(colour: EdgeColour, random: &mut Random) -> Option<Stop> {
    let scene = scene(
        [Family::Blob, Family::Porous, Family::Tree][random.below(3)],
        9,
        random,
    );
    let shape = scene.shape();
    let edges: Vec<_> = shape.edges().filter(|edge| edge.colour == colour).collect();
    let [west, east] = edges
        .get(random.below(edges.len().max(1)))?
        .ends
        .map(|end| shape.cell(end));
    let answer = choice(
        fact("colour", &[west, east]),
        EdgeColour::ALL.map(EdgeColour::name),
    );
    let stop = exercise(scene, &[], "", "What colour is the marked edge?", answer);
    Some(Stop {
        plain: true,
        marks: vec![Mark::Edge(west, east, "?".into())],
        ..stop
    })
}

fn give_a_boundary_label(random: &mut Random) -> Option<Stop> {
    let scene = scene(Family::Blob, 4, random);
    let (shape, way) = (scene.shape(), |port| {
        Chirality::CounterClockwise.direction(port)
    });
    let positions: Vec<_> = shape
        .boundaries(true)
        .into_iter()
        .flat_map(|boundary| boundary.positions)
        .collect();
    let &(sender, gap) = positions.get(random.below(positions.len().max(1)))?;
    let (exit, side) = if random.coin() {
        (gap.after, -1)
    } else {
        (gap.before, 1)
    };
    let (from, [to, empty]) = (
        shape.cell(sender),
        [exit, exit.plus(side)].map(|port| shape.cell(sender).neighbour(way(port))),
    );
    let receiver = shape.at(to).filter(|_| shape.at(empty).is_none())?;
    let [own, other] =
        [sender, receiver].map(|particle| scene.particles[particle.index()].chirality);
    let ports = [
        (from, own.port(way(exit))),
        (from, own.port(way(exit.plus(side)))),
        (to, other.port(way(exit.plus(3)))),
    ];
    let [x, i, y] = ports.map(|(_, port)| port);
    let text = format!(
        "s sends r a message along the boundary beside the shaded cell. s reaches r by port \
         {x} and that cell by port {i}; r reaches s by port {y}. Their chiralities are {}.",
        if own == other { "the same" } else { "opposite" }
    );
    let marks = [
        Mark::Name(from, "s".into()),
        Mark::Name(to, "r".into()),
        Mark::Cell(empty, String::new()),
    ];
    let marks = marks
        .into_iter()
        .chain(ports.map(|(cell, port)| Mark::Port(cell, port.index(), String::new())))
        .collect();
    let answer = Answer::Typed(fact("boundary-label", &[from, to, empty]));
    Some(Stop {
        marks,
        ..exercise(
            scene,
            &[],
            &text,
            "Which boundary label does s attach?",
            answer,
        )
    })
}

fn write_an_encoding(random: &mut Random) -> Stop {
    let scene = scene(
        [Family::Blob, Family::Tree][random.below(2)],
        [2, 3, 3, 4][random.below(4)],
        random,
    );
    let marks = scene
        .particles
        .iter()
        .zip('a'..)
        .map(|(particle, name)| Mark::Name(particle.at, name.into()))
        .collect();
    let answer = Answer::Typed(fact("encoding", &[scene.particles[0].at]));
    let text = "The tour starts at the gold root, and takes each particle's children in the \
         order of its ports.";
    let ask = "Write the encoding: the label at each visit, in the letters P, C, D, E and N.";
    Stop {
        moment: Moment::End,
        marks,
        ..exercise(scene, &[Overlay::TREE, Overlay::PORTS], text, ask, answer)
    }
}

fn name_the_winner(random: &mut Random) -> Option<Stop> {
    let scene = scene(
        [Family::Blob, Family::Tree][random.below(2)],
        4 + random.below(3),
        random,
    );
    let (shape, grey) = (scene.shape(), scene.shape().grey_components());
    // A particle alone may compare and merge in one step, which would give the answer away.
    let is_fair = grey.len() == 2 && (0..2).all(|part| grey.members(part).len() > 1);
    let dark: Vec<_> = shape
        .edges()
        .filter(|edge| edge.colour == EdgeColour::DarkBlue)
        .collect();
    let west = dark
        .first()
        .filter(|_| is_fair && dark.len() == 1)
        .map(|edge| shape.cell(edge.ends[0]))?;
    let answer = choice(fact("winner", &[west]), ["West", "East"]);
    let text = "Read each tree's labels along its tour, from the root. The order is P > C > D > \
         active D > E > N.";
    let overlays = [Overlay::COMPONENTS, Overlay::TREE, Overlay::PORTS];
    Some(Stop {
        moment: Moment::Before(events::WIN, 1),
        ..exercise(scene, &overlays, text, "Which component wins?", answer)
    })
}
