//! Moving by hand, ports and compasses, and being the scheduler.

use bevy::ecs::system::RunSystemOnce;

use super::*;
use crate::{
    app::{
        notice::Notice,
        session::{ChosenLook, Presenting, Shown},
    },
    figure::{Form, Frame, Look, Overlay, Subject, legend},
    grid::{Chirality, Direction},
    observe::{Algorithm, Setup},
    scene::Scene,
};

/// Three in a row, on a projector.
fn presenting(protocol: &str) -> Window {
    let setup = Setup {
        scene: Scene::from_cells([0, 2, 4].map(|x| cell(x, 0))),
        algorithm: Algorithm::named(protocol, None).unwrap(),
        ..Setup::default()
    };
    let mut window =
        Window::start_with(Start::Setup(Box::new(setup)), None, vec2(800.0, 600.0), 1.0);
    window.shortcut(Command::Present);
    window
}

impl Window {
    fn news(&self) -> &str {
        self.get::<Notice>()
            .0
            .as_ref()
            .map_or("", |news| &news.text)
    }

    pub(super) fn choose_for(&mut self, (x, y): (i32, i32), entry: &str) {
        self.click_with(PointerButton::Secondary, self.at(cell(x, y)));
        self.press(entry);
    }

    /// Every text that the canvas has with these overlays.
    fn written(&self, overlays: &[Overlay]) -> Vec<String> {
        let look = Look {
            overlays: overlays.to_vec().into(),
            ..Look::default()
        };
        let frame = Frame {
            pixels: 100.0,
            ..Frame::around([Cell::ORIGIN], 6.0)
        };
        let marks = Subject::Run(self.run().execution())
            .draw(frame, &look)
            .0
            .into_iter();
        marks
            .filter_map(|mark| {
                if let Form::Text { text, .. } = mark.form {
                    Some(text)
                } else {
                    None
                }
            })
            .collect()
    }
}

#[test]
fn drags_make_the_four_moves_and_the_legal_ones_are_marked_first() {
    let mut window = presenting("by-hand");
    window.button(window.at(cell(4, 0)), true);
    assert!(
        window.has("expand at (6, 0)")
            && window.has("expand at (3, 1)")
            && !window.has(" at (2, 0)")
    );
    window.button(window.at(cell(4, 0)), false);
    window.settle();
    for (drag, words) in [
        ([(4, 0), (6, 0)], "(4, 0) expands"),
        ([(4, 0), (2, 0)], "(6, 0) pulls"),
        ([(0, 0), (2, 0)], "(0, 0) pushes"),
        ([(0, 0), (2, 0)], "(2, 0) contracts into its head"),
    ] {
        window.drag_cells(&drag);
        assert!(window.has(words) && window.news().is_empty(), "{words}");
    }
    window.drag_cells(&[(2, 0), (4, 0)]);
    assert_eq!(
        (window.news(), window.step()),
        (
            "Refused: (2, 0) tries to expand into a cell that is taken.",
            4
        )
    );
    window.shortcut(Command::Undo);
    assert_eq!((window.step(), window.run().length()), (3, 3));
}

#[test]
fn a_cut_is_made_and_its_parts_are_marked_until_they_join() {
    let mut window = presenting("by-hand");
    window.drag_cells(&[(4, 0), (6, 0)]);
    assert!(window.written(&[]).is_empty());
    let [tail, head] = [4, 6].map(|x| window.at(cell(x, 0)));
    window.drag(&[tail.lerp(head, 0.55), head]);
    assert!(window.has("The check stay-connected fails"));
    assert_eq!(window.written(&[]), ["part 1", "part 2"]);
    window.drag_cells(&[(6, 0), (4, 0)]);
    assert!(window.written(&[]).is_empty());
}

#[test]
fn an_expanded_particle_is_renumbered_from_its_menu_and_keeps_its_moves() {
    let mut window = presenting("by-hand");
    window.drag_cells(&[(4, 0), (6, 0)]);
    let numbers = window.written(&[Overlay::PORTS]);
    assert!(numbers.len() == 22 && numbers.contains(&"9".into()));
    let point = |window: &mut Window| {
        window.0.event(Event::PointerMoved(
            window.at(cell(2, 0)).lerp(window.at(cell(4, 0)), 0.5),
        ));
        window.settle();
    };
    point(&mut window);
    assert!(window.has("This is port 0 of (2, 0), and port 5 of (4, 0)."));
    window.choose_for((6, 0), "Turn its compass");
    window.choose_for((2, 0), "Turn its compass");
    window.choose_for((2, 0), "Flip its chirality");
    point(&mut window);
    assert!(window.has("This is port 1 of (2, 0), and port 4 of (4, 0)."));
    assert!(window.step() == 1 && window.get::<ChosenLook>().look.overlays.has(Overlay::PORTS));
}

#[test]
fn the_flip_tool_turns_the_compasses_of_a_selection_and_draw_shows_them() {
    for (protocol, port) in [("erosion", 5), ("common-direction", 0)] {
        let mut window = presenting(protocol);
        window.shortcut(Command::Mode(Mode::Draw));
        window.shortcut(Command::Tool(crate::app::command::Tool::Flip));
        window.press("Compass");
        window.click_cell(0, 0);
        window.0.event(Event::PointerMoved(
            window.at(cell(0, 0)).lerp(window.at(cell(2, 0)), 0.5),
        ));
        window.settle();
        assert!(window.has(&format!("This is port {port} of (0, 0)")));
        let legend = |shown: Shown| {
            legend::entries(
                shown.subject(),
                Frame::around([Cell::ORIGIN], 3.0),
                &Look::default(),
                &legend::Extras::default(),
            )
        };
        let legend = window.world().run_system_once(legend).unwrap();
        assert_eq!(
            legend
                .iter()
                .any(|entry| entry.meaning == "East, for everyone"),
            port == 0
        );
        window.shortcut(Command::SelectAll);
        window.click_cell(4, 0);
        let particles = &window.document().scene().particles;
        assert_eq!(
            Vec::from_iter(particles.iter().map(|one| one.compass)),
            [
                Direction::NorthWest,
                Direction::NorthEast,
                Direction::NorthEast
            ]
        );
        assert!(
            particles
                .iter()
                .all(|one| one.chirality == Chirality::CounterClockwise)
        );
    }
}

#[test]
fn clicks_make_a_schedule_that_can_be_read_back_and_changed() {
    let mut window = presenting("common-direction");
    window.press("Scheduler");
    window.press("You, by clicking");
    window.click_cell(4, 0);
    window.press("Gather several");
    window.click_cell(0, 0);
    window.click_cell(2, 0);
    assert_eq!(window.step(), 1);
    window.press("Activate them together");
    assert_eq!(
        (window.step(), window.run().view().counters().activations),
        (2, 3)
    );
    window.press("More");
    window.press_part("Done by hand");
    assert!(window.has("Activate (4, 0)") && window.has("Activate (0, 0) and (2, 0)"));
    window.press_part("Change entry 1");
    window.press("Remove it");
    assert_eq!(
        (
            window.step(),
            window.run().view().counters().activations,
            window.run().branches().len()
        ),
        (1, 2, 3)
    );
    window.shortcut(Command::Undo);
    assert_eq!((window.step(), window.run().branches().len()), (2, 2));
    assert!(window.get::<Presenting>().0);
}

#[test]
fn a_hold_shows_its_wait_and_an_endless_one_its_stall() {
    let mut window = presenting("common-direction");
    window.press("Scheduler");
    window.type_in("Bound on waiting", "1");
    window.choose_for((0, 0), "Hold back");
    window.key(Modifiers::NONE, Key::ArrowRight);
    assert_eq!(window.written(&[]), ["1/1"]);
    window.key(Modifiers::NONE, Key::ArrowRight);
    assert!(window.has("(0, 0) has reached the bound on waiting, 1 step"));
    window.choose_for((0, 0), "Hold it for ever");
    window.shortcut(Command::End);
    assert!(
        window.has("The run stalls")
            && window.has("Outside the model")
            && window.written(&[])[0].ends_with("/∞")
    );
    window.choose_for((0, 0), "Show its state");
    assert!(window.has("Held for ever") && window.has("from (2, 0)"));
    window.choose_for((0, 0), "Release");
    window.shortcut(Command::End);
    assert!(window.run().execution().is_silent() && window.get::<Presenting>().0);
}
