//! Words that explain themselves.

use super::*;
use crate::app::teaching::Teaching;

const MEANING: &str = "Whether a particle numbers its ports clockwise";

fn at_a_stop() -> Window {
    lessons::open_stops(
        r#"(run: (scene: "triangle"), overlays: [], text: "(1, 1) has a chirality, and no other chirality.")"#,
    )
}

fn stop_name(window: &Window) -> String {
    window.get::<Teaching>().0.as_ref().unwrap().stop().name()
}

#[test]
fn a_term_opens_under_the_pointer_and_leads_to_its_lesson() {
    let mut window = at_a_stop();
    let term = window.0.get_by_label("Term: chirality").rect().center();
    assert!(!window.has(MEANING));
    for (at, is_open) in [(term, true), (Pos2::new(900.0, 100.0), false), (term, true)] {
        window.0.event(Event::PointerMoved(at));
        window.settle();
        assert_eq!(window.has(MEANING), is_open);
    }
    window.press("Lesson 2: What a particle knows");
    assert_eq!(stop_name(&window), "Ports and chirality");
}

#[test]
fn a_tap_leaves_the_card_open() {
    let mut window = at_a_stop();
    window.press("Term: chirality");
    window.0.event(Event::PointerGone);
    window.settle();
    assert!(window.has(MEANING));
}

#[test]
fn the_keyboard_reaches_a_term_and_its_lesson() {
    let mut window = at_a_stop();
    let has_opened = (0..30).any(|_| {
        window.key(Modifiers::NONE, Key::Tab);
        window.has(MEANING)
    });
    assert!(has_opened);
    window.key(Modifiers::NONE, Key::Enter);
    assert_eq!(stop_name(&window), "Ports and chirality");
}

#[test]
fn the_caption_the_pseudocode_and_the_inspector_have_terms() {
    let mut window = Window::on("figure-1");
    window.shortcut(Command::End);
    let canvas = window.get::<Stage>().main.rect;
    let has_term = |window: &Window, is_there: fn(egui::Rect, egui::Rect) -> bool| {
        let mut terms = window.0.query_all_by_label_contains("Term: ");
        terms.any(|term| is_there(term.rect(), canvas))
    };
    assert!(has_term(&window, |term, canvas| term.top()
        > canvas.bottom()
        && term.right() < canvas.right()));
    window.click_cell(14, 6);
    for tab in [Tab::Algorithm, Tab::Particle] {
        window.shortcut(Command::Tab(tab));
        assert!(
            has_term(&window, |term, canvas| term.left() > canvas.right()
                && term.bottom() < canvas.bottom()),
            "{tab:?}"
        );
    }
}

#[test]
fn a_cell_in_a_sentence_is_marked_while_it_is_pointed_at() {
    let mut window = at_a_stop();
    let is_marked = |window: &Window| {
        let (at, mut shapes) = (window.at(cell(1, 1)), window.0.output().shapes.iter());
        shapes.any(|one| matches!(one.shape, egui::Shape::Circle(circle) if circle.center.distance(at) < 1.0))
    };
    assert!(!is_marked(&window));
    // A screen reader is told the sentence too.
    let is_shown =
        |node: &egui_kittest::Node| node.accesskit_node().role() != egui::accesskit::Role::Status;
    let words = window
        .0
        .query_all_by_label_contains("(1, 1) has")
        .find(is_shown)
        .unwrap()
        .rect();
    window
        .0
        .event(Event::PointerMoved(words.left_center() + vec2(15.0, 0.0)));
    window.settle();
    assert!(is_marked(&window));
}
