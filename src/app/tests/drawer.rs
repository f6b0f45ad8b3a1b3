//! The diagrams under the canvas.

use super::*;
use crate::{
    catalogue::common_direction::{
        events,
        pictures::{encodings, tournament},
    },
    figure::Ink,
    observe::EventKind,
};

const SPACE_TIME: (Diagram, Half) = (Diagram::SPACE_TIME, Half::Main);

impl Window {
    fn first(&self, kind: EventKind) -> u64 {
        self.run()
            .log()
            .events
            .iter()
            .find(|event| event.kind == kind)
            .unwrap()
            .step
    }

    fn hover(&mut self, pos: Pos2) {
        self.0.event(Event::PointerMoved(pos));
        self.0.run_steps(2);
    }

    /// The middles of the rings and frames that are painted in the accent colour.
    fn accents(&self) -> Vec<Pos2> {
        let accent = crate::app::ui::theme::from_rgb(Ink::Accent.rgb(crate::figure::Theme::Light));
        let middle = |clipped: &egui::epaint::ClippedShape| match &clipped.shape {
            egui::Shape::Circle(ring) if ring.stroke.color == accent => Some(ring.center),
            egui::Shape::Rect(frame) if frame.stroke.color == accent => Some(frame.rect.center()),
            _ => None,
        };
        self.0.output().shapes.iter().filter_map(middle).collect()
    }
}

#[test]
fn the_drawer_is_shut_at_first_and_offers_what_the_protocol_has() {
    let mut window = Window::on("hexagon");
    assert!(window.has("Encodings") && !window.has("Diagram: Space and time"));
    for is_open in [true, false] {
        window.press("Space and time");
        assert_eq!(window.has("Diagram: Space and time"), is_open);
    }
    window.press("Protocol");
    window.press("Erosion");
    assert!(window.has("Space and time") && !window.has("Encodings"));
}

#[test]
fn space_and_time_follows_the_timeline_and_a_point_is_a_moment_and_a_particle() {
    let mut window = Window::on("figure-1");
    window.press("Space and time");
    window.type_in("Step", "5000");
    let shades = |window: &Window| {
        window
            .get::<Sheets>()
            .sheet(SPACE_TIME.0, SPACE_TIME.1)
            .picture
            .0
            .iter()
            .any(|mark| mark.style.ink == Ink::AccentSoft)
    };
    assert!(!shades(&window));
    let spots = window.get::<Sheets>().spots(SPACE_TIME.0, SPACE_TIME.1);
    let (words, place) = spots
        .into_iter()
        .find(|spot| spot.0.starts_with("Step 5,00"))
        .unwrap();
    let words = words.to_owned();
    window.click(place.center());
    let (step, cell) = (
        crate::words::grouped(window.step()),
        window.get::<Selection>().focus().unwrap(),
    );
    assert!(
        words.starts_with(&format!("Step {step}: {cell} ")) && shades(&window),
        "{words}"
    );
}

#[test]
fn choosing_a_point_keeps_the_lanes_of_a_selection() {
    let mut window = Window::on("figure-1");
    window
        .world()
        .resource_mut::<Selection>()
        .set([cell(10, 4), cell(12, 4)]);
    window.press("Space and time");
    window.click_spot(SPACE_TIME, "(12, 4) takes");
    assert!(window.step() > 0 && window.get::<Selection>().cells().len() == 2);
    assert_eq!(
        window
            .get::<Sheets>()
            .spots(SPACE_TIME.0, SPACE_TIME.1)
            .iter()
            .filter(|spot| spot.0.starts_with('('))
            .count(),
        2
    );
}

#[test]
fn hovering_links_a_diagram_and_the_canvas_both_ways() {
    let mut window = Window::on("row-of-four");
    window.press("Space and time");
    window
        .world()
        .resource_mut::<Selection>()
        .set([cell(0, 0), cell(4, 0)]);
    window.settle();
    let (lane, particle) = (window.spot(SPACE_TIME, "(4, 0)"), window.at(cell(4, 0)));
    let marks = |window: &Window, at: Pos2| {
        window
            .accents()
            .iter()
            .filter(|mark| mark.distance(at) < 1.0)
            .count()
    };
    let before = [lane.center(), particle].map(|at| marks(&window, at));
    window.hover(particle);
    assert_eq!(marks(&window, lane.center()), before[0] + 1);
    window.hover(lane.left_center() + vec2(9.0, 0.0));
    assert_eq!(marks(&window, particle), before[1] + 1);
}

#[test]
fn a_meeting_of_the_tournament_leads_to_its_encodings_on_both_sides() {
    let mut window = Window::on("figure-1");
    window.press("Tournament");
    window.click_spot((tournament::DIAGRAM, Half::Main), "the West wins");
    assert_eq!(window.step(), window.first(events::WIN));
    window.press("Encodings");
    window.shortcut(Command::PinBeside);
    let [left, right] = [Half::Beside, Half::Main]
        .map(|half| window.spot((encodings::DIAGRAM, half), "East's label 1 "));
    assert!(left.max.x < 800.0 && 800.0 < right.min.x);
    window.shortcut(Command::Present);
    assert!(window.has("Diagram: Encodings"));
}
