//! The pen, and changing the shape, while presenting.

use super::*;
use crate::{
    app::{
        session::{ChosenLook, Presenting},
        teaching::Authoring,
    },
    figure::{Form, Frame, Look, Subject},
    files::Source,
    lesson::Lesson,
};

impl Window {
    fn take_tool(&mut self, name: &str) {
        self.0
            .event(Event::PointerMoved(self.at(cell(0, 0)) + vec2(9.0, 9.0)));
        self.0.event(Event::PointerMoved(self.at(cell(0, 0))));
        self.0.run_steps(2);
        self.press(name);
    }

    /// The ends of each stroke in a figure, to the nearest cell.
    fn strokes_in(&self, look: &Look) -> Vec<[Cell; 2]> {
        let picture =
            Subject::Run(self.run().execution()).draw(Frame::around([Cell::ORIGIN], 5.0), look);
        let ends = |form| match form {
            Form::Path(points) => {
                Some([points[0], *points.last()?].map(|at| Cell::nearest(Cell::ORIGIN, at)))
            }
            _ => None,
        };
        picture
            .0
            .into_iter()
            .filter_map(|mark| ends(mark.form))
            .collect()
    }

    fn strokes(&self) -> Vec<[Cell; 2]> {
        self.strokes_in(&self.get::<ChosenLook>().look)
    }
}

#[test]
fn a_long_stroke_is_kept_whole_and_a_quick_eraser_misses_none() {
    let mut window = Window::on("row-of-four");
    window.shortcut(Command::Present);
    window.take_tool("Pen");
    let (west, east) = (window.at(cell(0, 0)), window.at(cell(6, 0)));
    window.button(west, true);
    for part in 0..11 {
        let zigzag = (0..100).map(|nth| {
            Event::PointerMoved(
                west.lerp(east, part as f32 / 10.0) + vec2(0.0, 8.0 * (nth % 2) as f32),
            )
        });
        window.0.input_mut().events.extend(zigzag);
        window.0.step();
    }
    window.button(east, false);
    window.settle();
    let strokes = window.strokes();
    assert_eq!(
        (strokes.len(), strokes[0][0], strokes[1][1]),
        (2, cell(0, 0), cell(6, 0))
    );
    window.take_tool("Eraser");
    window.drag_cells(&[(1, 1), (1, -1)]);
    assert_eq!(window.strokes(), strokes[1..]);
}

#[test]
fn strokes_stay_with_the_cells_and_go_into_a_stop() {
    let mut window = Window::on("row-of-four");
    window.shortcut(Command::Present);
    window.take_tool("Pen");
    window.drag_cells(&[(0, 0), (2, 0)]);
    window.drag_cells(&[(4, 0), (6, 0)]);
    window.shortcut(Command::Zoom(Heading::Back));
    window.shortcut(Command::End);
    assert_eq!(
        window.strokes(),
        [[cell(0, 0), cell(2, 0)], [cell(4, 0), cell(6, 0)]]
    );
    window.take_tool("Eraser");
    window.click(window.at(cell(0, 0)).lerp(window.at(cell(2, 0)), 0.5));
    assert_eq!(window.strokes(), [[cell(4, 0), cell(6, 0)]]);
    assert!(window.get::<Selection>().cells().is_empty());
    window.shortcut(Command::AddStop);
    let text = window.get::<Authoring>().draft().to_ron();
    let lesson =
        Lesson::read(&Source::decode("mine", text.as_bytes()).unwrap(), None, &[]).unwrap();
    assert!(
        text.contains("version: 3")
            && window.strokes_in(&lesson.stops[0].look()) == window.strokes()
    );
}

#[test]
fn a_particle_is_added_and_removed_without_leaving_the_presentation() {
    let mut window = Window::on("pair");
    window.shortcut(Command::Present);
    window.shortcut(Command::End);
    window.choose_for((1, 1), "Add a particle, and run again");
    window.choose_for((0, 0), "Remove it, and run again");
    assert_eq!((window.cells(), window.step()), (vec![(1, 1), (2, 0)], 0));
    window.shortcut(Command::End);
    assert!(window.run().view().leaders().len() == 1 && window.get::<Presenting>().0);
}
