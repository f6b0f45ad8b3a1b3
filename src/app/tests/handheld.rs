//! A phone, by touch alone.

use egui::{
    TouchPhase,
    accesskit::{Action, Role},
};

use super::*;
use crate::{
    app::{document::Show, platform::Device, session::Presenting},
    lesson::Lesson,
};

/// In the page's pixels, with the pixel ratio.
const PHONES: [(Vec2, f32); 2] = [(vec2(360.0, 740.0), 3.0), (vec2(740.0, 360.0), 2.0)];

impl Window {
    fn phone((size, ratio): (Vec2, f32)) -> Self {
        let mut app = App::new();
        start::assemble(&mut app, Store::at(None), Start::Usual);
        app.world_mut().resource_mut::<Device>().is_touched = true;
        Self::of(app, size * ratio, ratio)
    }

    fn finger(&mut self, pos: Pos2, pressed: bool) {
        let phase = if pressed {
            TouchPhase::Start
        } else {
            TouchPhase::End
        };
        let touch = Event::Touch {
            device_id: egui::TouchDeviceId(0),
            id: egui::TouchId(0),
            phase,
            pos,
            force: None,
        };
        let button = Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        let events = &mut self.0.input_mut().events;
        events.extend([touch, Event::PointerMoved(pos), button]);
        events.extend((!pressed).then_some(Event::PointerGone));
        self.0.step();
    }

    /// The frames last half a second each, so this is a tap on a slow phone.
    fn tap_at(&mut self, pos: Pos2) {
        self.finger(pos, true);
        self.0.step();
        self.finger(pos, false);
        self.settle();
    }

    fn tap(&mut self, label: &str) {
        self.0
            .query_all_by_label(label)
            .for_each(|node| node.scroll_to_me());
        self.settle();
        let place = self.place(label).center();
        assert!(
            self.0.ctx.viewport_rect().contains(place),
            "“{label}” is off the screen"
        );
        self.tap_at(place);
    }

    fn hold_at(&mut self, pos: Pos2) {
        self.finger(pos, true);
        self.0.run_steps(5);
        self.finger(pos, false);
        self.settle();
    }

    /// Small type, small targets, and controls that are out of reach.
    fn faults_on_phone(&mut self) -> Vec<String> {
        let (zoom, screen) = (self.0.ctx.zoom_factor(), self.0.ctx.viewport_rect());
        let mut faults = Vec::new();
        for node in self
            .0
            .query_all_by(|node| node.data().supports_action(Action::Click))
        {
            let (rect, about) = (node.rect(), node.accesskit_node());
            let name = about.label().or(about.value()).unwrap_or_default();
            if !matches!(about.role(), Role::Unknown | Role::ScrollBar)
                && zoom * rect.size().min_elem() < 44.0
            {
                faults.push(format!("“{name}” is a small target"));
            }
            // A wide diagram is swiped.
            if about.role() != Role::Image && !screen.x_range().expand(1.0).contains(rect.right()) {
                faults.push(format!("“{name}” runs off the side"));
            }
        }
        let canvas = self.get::<Stage>().main.rect;
        faults.extend(
            projector::prints(self)
                .into_iter()
                .filter(|print| zoom * print.size < 14.0)
                .map(|print| format!("“{}” is small", print.words)),
        );
        if zoom * canvas.size().min_elem() < 130.0 {
            faults.push(format!("the canvas has only {}", canvas.size()));
        }
        faults
    }

    #[track_caller]
    fn assert_fits_phone(&mut self) {
        assert_eq!(
            self.faults_on_phone(),
            [""; 0],
            "in {}",
            self.0.ctx.viewport_rect()
        );
    }
}

#[test]
fn a_desks_layout_does_not_pass_for_a_phones() {
    let faults = Window::first_screen(None).faults_on_phone().join("\n");
    assert!(
        faults.contains("is a small target") && faults.contains("is small"),
        "{faults}"
    );
}

#[test]
fn a_shape_is_drawn_elected_on_and_shared() {
    for phone in PHONES {
        let mut window = Window::phone(phone);
        let tap = |window: &mut Window, labels: &[&str]| {
            for label in labels {
                window.assert_fits_phone();
                window.tap(label);
            }
        };
        tap(&mut window, &["Draw", "Clear"]);
        for (x, y) in [(0, 0), (2, 0), (1, 1)] {
            window.tap_at(window.at(cell(x, y)));
        }
        tap(&mut window, &["All tools", "All tools", "Done", "▶ Play"]);
        window.play_on();
        assert_eq!(
            (window.cells().len(), window.run().view().leaders().len()),
            (3, 1)
        );
        tap(
            &mut window,
            &[
                "Details",
                "Put the details away",
                "Menu",
                "Copy link…",
                "Copy the link",
            ],
        );
        assert!(window.has("The link is copied."));
    }
}

#[test]
fn a_presentation_can_be_led_and_left() {
    for phone in PHONES {
        let mut window = Window::phone(phone);
        for label in ["Learn", &Lesson::lecture().title, "Menu", "Present", "Next"] {
            window.tap(label);
            window.assert_fits_phone();
        }
        assert!(window.get::<Presenting>().0 && window.has("·  2 of"));
        window.tap("Leave");
        assert!(!window.get::<Presenting>().0);
    }
}

#[test]
fn every_stop_fits_and_leads_on() {
    let mut faults = Vec::new();
    // Each lesson is seen one way up, to halve the time.
    for (lesson, phone) in Lesson::built_in().iter().zip(PHONES.into_iter().cycle()) {
        let mut window = Window::phone(phone);
        window
            .get::<Queue>()
            .ask(Show::new(Opened::Lesson(lesson.clone()), None));
        window.settle();
        for number in 1..=lesson.stops.len() {
            assert!(
                window.has(&format!("·  {number} of")),
                "{}, {number}",
                lesson.title
            );
            for label in ["Show the answer", "Next stop"] {
                if window.0.query_by_label(label).is_some() {
                    let place = format!("{}, stop {number}", lesson.title);
                    faults.extend(
                        window
                            .faults_on_phone()
                            .iter()
                            .map(|fault| format!("{place}: {fault}")),
                    );
                    window.tap(label);
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn practice_the_tabs_and_the_diagrams_fit() {
    let mut faults = Vec::new();
    for phone in PHONES {
        let mut window = Window::phone(phone);
        window.shortcut(Command::End);
        window.tap_at(window.at(cell(14, 6)));
        let tabs = crate::app::entries::TABS.iter().map(|entry| entry.command);
        let others = [
            Command::Practise,
            Command::Page(Heading::Forward),
            Command::Gallery,
        ];
        let away = [Command::Panel(crate::app::command::Panel::Details)];
        for command in tabs
            .chain(away)
            .chain(Diagram::in_drawer().map(Command::Diagram))
            .chain(others)
        {
            window.shortcut(command);
            faults.extend(
                window
                    .faults_on_phone()
                    .iter()
                    .map(|fault| format!("{}: {fault}", command.entry().label)),
            );
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_tap_or_a_long_touch_does_what_a_mouse_would() {
    let mut window = Window::phone(PHONES[0]);
    let edge = |window: &Window| window.at(cell(10, 4)).lerp(window.at(cell(12, 4)), 0.5);
    window.tap_at(edge(&window));
    assert!(window.has("Dark blue: horizontal") && window.get::<Selection>().focus().is_none());

    window.finger(window.place("End").center(), true);
    window.0.run_steps(5);
    assert!(window.has("Go to the end"));
    window.finger(window.place("End").center(), false);
    window.settle();
    assert_eq!(window.step(), 0);

    window.hold_at(window.at(cell(14, 6)));
    window.assert_fits_phone();
    window.tap("Hold back");

    window.tap("Draw");
    let cells = window.cells();
    window.hold_at(edge(&window));
    assert!(window.has("Dark blue: horizontal") && window.cells() == cells);
}

#[test]
fn a_tap_near_a_term_opens_it() {
    let mut window = Window::phone(PHONES[0]);
    let lesson =
        lessons::of_stops(r#"(run: (scene: "triangle"), overlays: [], text: "Chirality")"#);
    window
        .get::<Queue>()
        .ask(Show::new(Opened::Lesson(lesson), None));
    window.settle();
    let (term, zoom) = (
        window.place("Term: chirality").center(),
        window.0.ctx.zoom_factor(),
    );
    for (pixels, opens) in [(40.0, false), (21.0, true)] {
        window.tap_at(term + vec2(0.0, pixels / zoom));
        assert_eq!(
            window.has("Whether a particle numbers its ports"),
            opens,
            "{pixels}"
        );
    }
}
