//! Draw mode.

use super::*;
use crate::{app::platform::Copied, figure::explain_edge, grid::Chirality};

pub(super) fn blank() -> Window {
    let mut window = Window::on("single");
    window.shortcut(Command::New);
    window
}

#[test]
fn a_fast_drag_leaves_no_gap_and_is_one_undo() {
    let mut window = blank();
    window.drag_cells(&[(-4, 0), (4, 0), (6, 2)]);
    assert_eq!(
        window.cells(),
        [(-4, 0), (-2, 0), (0, 0), (2, 0), (4, 0), (5, 1), (6, 2)]
    );
    window.drag_cells(&[(-2, 0), (2, 0)]);
    assert!(window.cells().len() == 4 && window.has("2 separate parts"));
    window.press("Watch");
    assert!(window.document().run().is_none() && window.has("no chain of neighbours joins"));
    window.shortcut(Command::Undo);
    assert!(window.cells().len() == 7 && window.document().run().is_some());
    window.shortcut(Command::Undo);
    assert!(window.cells().is_empty() && window.has("no particles"));
    window.shortcut(Command::Redo);
    assert_eq!(window.cells().len(), 7);
}

#[test]
fn each_tool_draws_its_figure() {
    let mut window = blank();
    for (tool, path, particles, holes) in [
        ("Line", [(0, 0), (3, 3)], 4, 0),
        ("Hexagon", [(0, 0), (4, 0)], 19, 0),
        ("Loop", [(0, 0), (4, 0)], 12, 1),
    ] {
        window.press(tool);
        window.drag_cells(&path);
        assert_eq!(
            (
                window.cells().len(),
                window.document().editor().census().holes
            ),
            (particles, holes)
        );
        window.press("Undo");
    }
    window.press("Obstacle");
    window.click_cell(2, 0);
    window.press("Particle");
    window.drag_cells(&[(0, 0), (4, 0)]);
    window.press("Flip");
    window.drag_cells(&[(0, 0), (2, 0), (0, 0)]);
    let scene = window.document().scene();
    let turns: Vec<_> = scene
        .particles
        .iter()
        .map(|particle| particle.chirality)
        .collect();
    assert_eq!(
        (turns, &scene.obstacles),
        (
            vec![Chirality::Clockwise, Chirality::CounterClockwise],
            &vec![cell(2, 0)]
        )
    );
}

#[test]
fn symmetry_paints_every_image() {
    let mut window = blank();
    for (symmetry, expected) in [
        ("2-fold", &[(-3, -1), (3, 1)][..]),
        ("3-fold", &[(-3, 1), (0, -2), (3, 1)]),
        ("Mirrored", &[(-3, 1), (3, 1)]),
    ] {
        window.press(symmetry);
        window.click_cell(3, 1);
        assert_eq!(window.cells(), expected);
        window.click_cell(3, 1);
    }
    assert!(window.cells().is_empty());
}

#[test]
fn a_selection_moves_turns_and_copies_with_a_preview() {
    let mut window = blank();
    window.drag_cells(&[(-2, 0), (2, 0)]);
    window.press("Select");
    window.drag_cells(&[(-3, 1), (3, -1)]);
    window.drag_cells(&[(0, 0), (0, 2)]);
    assert_eq!(window.cells(), [(-2, 2), (0, 2), (2, 2)]);
    window.shortcut(Command::Rotate(Heading::Forward));
    assert_eq!(
        window.cells(),
        [(-2, 2), (0, 2), (2, 2)],
        "it is only a preview"
    );
    window.press("Place");
    assert_eq!(window.cells(), [(-1, 1), (0, 2), (1, 3)]);
    window.shortcut(Command::Copy);
    assert!(
        window
            .get::<Copied>()
            .0
            .as_ref()
            .unwrap()
            .contains("(at: (1, 3), compass: 1)")
    );
    window.shortcut(Command::Paste);
    window.shortcut(Command::Mirror);
    window.click_cell(4, 0);
    assert_eq!(
        window.cells(),
        [(-1, 1), (0, 2), (1, 3), (3, 1), (4, 0), (5, -1)]
    );
}

#[test]
fn undoing_an_edit_brings_the_old_run_back() {
    let mut window = Window::on("figure-1");
    window.type_in("Step", "500");
    window.shortcut(Command::Bookmark);
    let old = window.run().execution().report();
    window.press("Draw");
    window.click_cell(14, 4);
    window.press("Watch");
    assert_eq!(
        (window.step(), window.run().setup().scene.particles.len()),
        (0, 26)
    );
    window.shortcut(Command::Undo);
    assert_eq!(
        (
            window.run().execution().report(),
            window.run().bookmarks().len()
        ),
        (old, 1)
    );
}

#[test]
fn panels_and_fields_keep_their_input_to_themselves() {
    let mut window = blank();
    let camera = window.get::<Stage>().main;
    for pos in [
        Pos2::new(1500.0, 800.0),
        Pos2::new(1220.0, 810.0),
        Pos2::new(700.0, 885.0),
    ] {
        window.click(pos);
        window.0.event(Event::MouseWheel {
            unit: egui::MouseWheelUnit::Line,
            delta: Vec2::Y,
            phase: egui::TouchPhase::Move,
            modifiers: Modifiers::NONE,
        });
        window.settle();
    }
    window.press("Name");
    for key in [Key::G, Key::Num4, Key::T, Key::Space] {
        window.key(Modifiers::NONE, key);
    }
    window.key(Modifiers::SHIFT, Key::D);
    assert!(window.cells().is_empty() && window.get::<Stage>().main == camera);
    assert!(!window.get::<Dialog>().is_open() && *window.get::<Mode>() == Mode::Draw);
}

#[test]
fn an_edge_explains_its_colour() {
    let window = Window::on("figure-1");
    let explain = |west, east| explain_edge(window.document().shape(), west, east);
    assert!(
        matches!(explain(cell(10, 4), cell(12, 4)), (common, reason) if common.is_empty() && reason.starts_with("Dark blue"))
    );
    assert!(
        matches!(explain(cell(5, 3), cell(7, 3)), (common, reason) if common == [cell(6, 4)] && reason.starts_with("Light blue"))
    );
}

#[test]
fn undo_during_a_preview_takes_back_only_the_preview() {
    let mut window = blank();
    window.drag_cells(&[(-2, 0), (2, 0)]);
    for command in [
        Command::SelectAll,
        Command::Rotate(Heading::Forward),
        Command::Undo,
    ] {
        window.shortcut(command);
    }
    assert_eq!(window.cells(), [(-2, 0), (0, 0), (2, 0)]);
    assert!(!window.has("This is a preview"));
}

#[test]
fn particles_that_are_put_on_others_are_said_to_merge() {
    let mut window = blank();
    window.drag_cells(&[(-2, 0), (2, 0)]);
    window.press("Select");
    window.click_cell(-2, 0);
    window.drag_cells(&[(-2, 0), (-1, 1)]);
    assert!(!window.has("merged"));
    window.drag_cells(&[(-1, 1), (2, 0)]);
    assert!(window.cells().len() == 2 && window.has("merged with what was on 1 cell."));
}

#[test]
fn the_pace_cannot_be_changed_where_it_cannot_be_seen() {
    let mut window = blank();
    for command in [
        Command::Speed(Heading::Forward),
        Command::Speed(Heading::Back),
        Command::Story,
    ] {
        window.shortcut(command);
        assert!(window.get::<Settings>().tells_story(), "{command:?}");
    }
}

#[test]
fn an_edit_drops_the_words_that_came_with_a_shape_but_not_the_users_own() {
    let words = |window: &Window| {
        (
            window.document().name().to_owned(),
            window.document().scene().description.clone(),
        )
    };
    let mut window = Window::on("figure-1");
    let given = words(&window);
    window.press("Draw");
    window.click_cell(14, 4);
    assert_eq!(
        words(&window),
        (format!("{}, edited", given.0), String::new())
    );
    window.shortcut(Command::Undo);
    assert_eq!(words(&window), given);
    window.type_in("Description", "Mine");
    window.click_cell(14, 4);
    assert_eq!(words(&window).1, "Mine");

    let generated = crate::scene::Family::Line
        .generate(3, crate::Seed(0))
        .unwrap();
    window
        .get::<Queue>()
        .ask(crate::app::document::Show::scene(generated));
    window.settle();
    window.click_cell(1, 1);
    assert_eq!((window.cells().len(), &*words(&window).1), (4, ""));
}
