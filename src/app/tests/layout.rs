//! Small screens, large scales, and the pointer's aim.

use egui::accesskit::Role;

use super::*;
use crate::catalogue::common_direction::pictures::tournament;

/// Every control is on the screen, and none lies on another. What scrolls is left out.
fn assert_tidy(window: &Window) {
    let (screen, canvas) = (
        window.0.ctx.viewport_rect(),
        window.get::<Stage>().main.rect,
    );
    let is_control = |node: &egui_kittest::kittest::AccessKitNode| {
        matches!(
            node.role(),
            Role::Button | Role::ComboBox | Role::TextInput | Role::Slider | Role::Label
        )
    };
    let controls: Vec<_> = window
        .0
        .query_all_by(is_control)
        .map(|node| (node.rect(), node.accesskit_node().label().or(node.value())))
        .collect();
    let in_side_panel =
        |rect: egui::Rect| rect.min.x >= canvas.max.x && rect.min.y > canvas.min.y + 30.0;
    let timeline = window
        .0
        .query_by_label("Timeline")
        .map_or(f32::MAX, |node| node.rect().min.y - 72.0);
    let fixed: Vec<_> = controls
        .iter()
        .filter(|(rect, _)| {
            !in_side_panel(*rect) || (rect.min.y > timeline && window.get::<Tab>() == &Tab::Events)
        })
        .collect();
    for (place, (rect, label)) in fixed.iter().enumerate() {
        assert!(
            screen.expand(0.5).contains_rect(*rect),
            "{label:?} at {rect} is off {screen}"
        );
        for (other, other_label) in &fixed[..place] {
            assert!(
                !rect.shrink(0.5).intersects(other.shrink(0.5)),
                "{label:?} lies on {other_label:?} in {screen}"
            );
        }
    }
}

#[test]
fn controls_fit_and_clicks_hit_at_every_size_and_scale() {
    for (width, height) in [(1024.0, 768.0), (1366.0, 768.0), (1600.0, 900.0)] {
        for scale in [1.0, 1.5, 2.0] {
            let mut window = Window::start(
                Some(Path::new("figure-1")),
                None,
                vec2(width, height),
                scale,
            );
            window.click_cell(14, 6);
            assert_eq!(window.get::<Selection>().focus(), Some(cell(14, 6)));
            window.shortcut(Command::End);
            window.shortcut(Command::Tab(Tab::Events));
            assert_tidy(&window);
            window.shortcut(Command::Mode(Mode::Draw));
            assert_tidy(&window);
        }
    }
}

#[test]
fn the_longest_choices_fit_a_small_projector() {
    let mut window = Window::start(Some(Path::new("island")), None, vec2(1024.0, 768.0), 1.0);
    for label in [
        "Events",
        "Protocol",
        "Sequential erosion",
        "Scheduler",
        "Random subset",
    ] {
        window.press(label);
    }
    assert_eq!(
        window.place("Scheduler").center().y,
        window.place("Present").center().y
    );
    assert_tidy(&window);
}

#[test]
fn ten_digit_counters_fit() {
    let folder = tempfile::tempdir().unwrap();
    let (path, scene) = (
        folder.path().join("long.ron"),
        crate::scene::Family::Line
            .generate(2100, crate::Seed(0))
            .unwrap()
            .to_ron(),
    );
    let branch = "(name: \"Long\", digests: [(9876543210, \"0\")])";
    std::fs::write(
        &path,
        format!(
            "(version: 1, protocol: \"common-direction\", schedule: (seed: \
         18446744073709551615), branches: [{branch}], scene: {scene})"
        ),
    )
    .unwrap();
    for (size, scale) in [(vec2(1024.0, 768.0), 2.0), (vec2(1600.0, 900.0), 1.0)] {
        let mut window = Window::start(Some(&path), None, size, scale);
        window.shortcut(Command::Tab(Tab::Events));
        assert!(window.has("9,876,543,210"));
        assert_tidy(&window);
    }
}

#[test]
fn a_tiny_window_survives_every_command() {
    for side in [1.0, 50.0] {
        let mut window = Window::start(Some(Path::new("pair")), None, Vec2::splat(side), 1.0);
        for entry in crate::app::entries::entries() {
            window.shortcut(entry.command);
            window.world().resource_mut::<Dialog>().close();
            assert!(
                window.get::<Stage>().main.scale.is_finite(),
                "{}",
                entry.label
            );
        }
    }
}

#[test]
fn a_touchpad_zooms_no_faster_than_a_wheel_and_both_keep_the_pointers_cell() {
    let zoomed = [
        (egui::MouseWheelUnit::Line, 2.0),
        (egui::MouseWheelUnit::Point, 200.0),
    ]
    .map(|(unit, amount)| {
        let mut window = Window::on("figure-1");
        let (pos, before) = (window.at(cell(14, 6)), window.get::<Stage>().main.scale);
        window.0.event(Event::PointerMoved(pos));
        window.0.event(Event::MouseWheel {
            unit,
            delta: amount * Vec2::Y,
            phase: egui::TouchPhase::Move,
            modifiers: Modifiers::NONE,
        });
        window.settle();
        assert!(window.at(cell(14, 6)).distance(pos) < 0.1);
        window.get::<Stage>().main.scale / before
    });
    assert!(
        1.2 < zoomed[1] && zoomed[1] <= zoomed[0] && zoomed[0] < 1.5,
        "{zoomed:?}"
    );
}

#[test]
fn north_east_is_up_and_to_the_right() {
    let window = Window::on("triangle");
    let way = window.at(cell(1, 1)) - window.at(cell(0, 0));
    assert!(way.x > 0.0 && way.y < 0.0);
}

#[test]
fn a_paused_window_asks_for_no_frames() {
    let mut window = Window::on("figure-1");
    window.press("Step ▶");
    window.0.remove_cursor();
    window.0.run_steps(5);
    assert!(!window.0.ctx.has_requested_repaint());
}

#[test]
fn escape_closes_a_menu() {
    let mut window = Window::on("figure-1");
    window.press("More…");
    assert!(window.has("Incoming label ring"));
    window.key(Modifiers::NONE, Key::Escape);
    assert!(!window.has("Incoming label ring"));
}

#[test]
fn a_zoom_outlasts_a_visit_to_draw() {
    let mut window = Window::on("figure-1");
    window.shortcut(Command::Zoom(Heading::Forward));
    let before = window.get::<Stage>().main.scale;
    for mode in ["Draw", "Watch"] {
        window.press(mode);
        assert_eq!(window.get::<Stage>().main.scale, before, "{mode}");
    }
}

#[test]
fn an_open_diagram_leaves_a_low_window_its_scene() {
    let mut window = Window::start(Some(Path::new("figure-1")), None, vec2(1024.0, 600.0), 1.0);
    window.shortcut(Command::Diagram(tournament::DIAGRAM));
    let height = window.at(cell(15, 1)).y - window.at(cell(15, 7)).y;
    assert!(height > 120.0, "{height}");
    assert_tidy(&window);
}

#[test]
fn a_diagram_that_was_opened_in_a_taller_window_gives_room_back() {
    let heights = [900.0, 700.0].map(|first| {
        let mut window = Window::start(Some(Path::new("figure-1")), None, vec2(1200.0, first), 1.0);
        window.shortcut(Command::Diagram(tournament::DIAGRAM));
        window.0.set_size(vec2(1200.0, 700.0));
        window.settle();
        window.get::<Stage>().main.rect.height()
    });
    assert_eq!(heights[0], heights[1]);
}
