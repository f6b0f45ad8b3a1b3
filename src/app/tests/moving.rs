//! Particles that move.

use super::*;
use crate::{
    app::{canvas::Shows, debugging::Why},
    figure::Layer,
    grid::Place,
};

impl Window {
    /// Goes to the first handover, and gives the particle that was pushed and the one that pushed
    /// it.
    fn first_handover(&mut self) -> [ParticleId; 2] {
        let mut plain = crate::observe::Execution::new(self.run().setup().clone()).unwrap();
        while plain.view().handovers().is_empty() {
            plain.run_until(plain.step() + 1);
        }
        self.type_in("Step", &plain.step().to_string());
        let moved = plain.view().activations().next().unwrap().moved;
        [moved[0].0, moved[1].0]
    }
}

#[test]
fn a_selection_follows_its_particle_and_the_view_holds_the_whole_line() {
    let mut window = Window::on("huddle");
    assert_eq!(window.document().algorithm().name(), "form-line");
    window.press("To end");
    let last = window
        .run()
        .view()
        .network()
        .shape
        .particles()
        .max_by_key(|&one| window.run().view().place(one).head)
        .unwrap();
    let Place { head, .. } = window.run().view().place(last);
    assert!(
        window.get::<Stage>().main.rect.contains(window.at(head))
            && window.document().shape().at(head).is_none()
    );
    window.click(window.at(head));
    assert_eq!(window.focus(), last);
    window.press("To start");
    assert_eq!(window.focus(), last);
}

#[test]
fn the_canvas_shows_each_tail_and_the_cell_that_is_handed_over() {
    let mut window = Window::on("lake");
    window.first_handover();
    let expanded = window
        .run()
        .view()
        .positions()
        .unwrap()
        .all()
        .iter()
        .filter(|place| place.tail.is_some())
        .count();
    let world = window.world();
    let layers: Vec<_> = world
        .query::<&Shows>()
        .iter(world)
        .map(|shows| shows.0.name.layer)
        .collect();
    let counts = [Layer::Tail, Layer::Handover]
        .map(|layer| layers.iter().filter(|&&one| one == layer).count());
    assert!(counts == [expanded, 1] && expanded > 0, "{counts:?}");
}

#[test]
fn why_leads_from_a_pushed_particle_to_its_pusher_and_on_to_what_that_saw() {
    let mut window = Window::on("lake");
    let [pushed, pusher] = window.first_handover();
    let step = window.step();
    window.click(window.at(window.run().view().place(pushed).head));
    window.press("Particle");
    window.press("Why? Cells");
    assert_eq!((window.step(), window.focus()), (step, pusher));
    window.shortcut(Command::Why);
    assert!(window.step() < step && window.get::<Why>().chain.len() == 3);
    assert!(window.run().view().activation(window.focus()).is_some());
}

#[test]
fn compression_comes_with_its_plot_and_its_slider_starts_another_run() {
    let mut window = Window::on("row-of-four");
    window.press("Protocol");
    window.press("Compression");
    assert!(window.has("Diagram: Perimeter") && window.has("λ = 4"));
    let slider = window.place("Bias");
    window.drag(&[slider.center(), slider.left_center()]);
    assert_eq!(
        window.run().setup().algorithm.bias().map(f64::from),
        Some(0.5)
    );
    window.shortcut(Command::Undo);
    assert!(window.has("λ = 4"));
}

#[test]
fn a_row_of_the_comparison_opens_its_run() {
    let mut window = Window::on("pond");
    window.shortcut(Command::Compare);
    assert!(window.has("Not run: erosion needs a shape without holes"));
    window.press("Moving erosion");
    assert!(
        window.document().algorithm().name() == "moving-erosion"
            && !window.get::<Dialog>().is_open()
    );
}

#[test]
fn drawing_begins_from_the_shape_that_the_particles_have_moved_into() {
    let mut window = Window::on("huddle");
    let before = window.cells();
    window.shortcut(Command::End);
    let (view, end) = (window.run().view(), window.step());
    let mut line: Vec<(i32, i32)> = view
        .network()
        .shape
        .particles()
        .map(|one| view.place(one).head.into())
        .collect();
    line.sort_unstable();
    window.press("Draw");
    assert!(window.cells() == line && line != before && window.has("Undo brings back the run"));
    assert_eq!(window.document().algorithm().name(), "form-line");
    window.shortcut(Command::Undo);
    window.press("Watch");
    assert_eq!((window.cells(), window.step()), (before, end));
}
