//! What the benchmarks need of the inside. It is no part of the public interface.

use crate::{
    Seed,
    grid::Cell,
    history::{Arrival, Timeline},
    observe::{Algorithm, Condition, Trigger},
    scene::{
        Particle, Scene,
        editor::{Editor, Piece},
    },
    study::{Progress, verify},
};

/// Gives a function that paints or erases a stroke of ten cells, and brings every count up to date.
pub fn brush(scene: Scene) -> impl FnMut(Cell) {
    let mut editor = Editor::new(scene);
    move |start| {
        for cell in (0..10).map(|step| Cell::from_axial(step, 0).shifted(Cell::ORIGIN, start)) {
            match editor.at(cell) {
                Some(_) => editor.clear(cell),
                None => editor
                    .put(Piece::Particle(Particle::new(cell)))
                    .expect("the cell is free"),
            }
        }
        editor.commit(());
        editor.recount();
    }
}

/// The protocol that a file's text describes.
pub fn protocol_file(text: &str) -> Algorithm {
    crate::language::load("benchmark", text).expect("the text has no mistake")
}

/// Verifies every shape up to a size on some threads, and gives the number of runs.
pub fn verify(max_size: usize, threads: usize) -> u64 {
    let population = verify::Population::ShapesUpTo(max_size);
    let plan = verify::Plan {
        algorithm: Algorithm::default(),
        population,
        seed: Seed(0),
        shard: Default::default(),
    };
    let pool = crate::threads::pool(threads).expect("threads can be started");
    pool.install(|| plan.run(&Progress::default()).runs)
}

/// The median time of a frame on each scene, playing or paused, in a real window.
#[cfg(all(feature = "gui", not(target_family = "wasm")))]
pub fn frames(
    scenes: Vec<(Scene, bool)>,
) -> Result<Vec<std::time::Duration>, crate::app::NoWindow> {
    crate::app::time_frames(scenes.into())
}

/// How long End takes in a real window.
#[cfg(all(feature = "gui", not(target_family = "wasm")))]
pub fn end(scene: Scene) -> Result<std::time::Duration, crate::app::NoWindow> {
    crate::app::time_end(scene)
}

/// Searches a run for a condition that never holds, from its start up to a step.
pub fn search(run: &mut Timeline, condition: &str, until: u64) {
    let condition = Condition::read(condition, &run.setup().algorithm.description);
    run.search_ahead(
        vec![Trigger::Condition(condition.expect("it is well written"))],
        until,
    );
    assert_eq!((run.finish(), run.step()), (Arrival::Reached, until));
}
