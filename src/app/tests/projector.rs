//! Every stop that we ship, as a small projector shows it.

use bevy::{ecs::system::RunSystemOnce, prelude::Res};
use egui::{Rect, Shape};

use super::*;
use crate::{
    app::canvas::Subjects,
    figure::{Form, Layer, RADIUS, lettering},
    lesson::Lesson,
};

/// In pixels, on a screen that is 768 high.
const SMALLEST_TYPE: f32 = 14.0;

/// A line of text, or with no words a particle.
pub(super) struct Print {
    pub(super) words: String,
    /// In points, like the rest.
    pub(super) size: f32,
    pub(super) rect: Rect,
    /// What can be seen of its surface.
    clip: Rect,
    /// It is laid over the scene, and must leave the particles in sight.
    is_note: bool,
}

fn on_canvas(subjects: Subjects, stage: Res<Stage>) -> Vec<Print> {
    let mut prints = Vec::new();
    for half in Half::BOTH {
        let (Some((subject, _, look)), viewport) = (subjects.of(half), stage.viewport(half)) else {
            continue;
        };
        for item in subject.items(viewport.frame(), &look) {
            let (clip, is_note) = (viewport.rect, item.name.layer >= Layer::Spotlight);
            let place = |at, size| {
                Rect::from_center_size(
                    viewport.screen_from_world(item.at + at),
                    viewport.scale * size,
                )
            };
            // What belongs to a cell that the stop has zoomed past is not meant to be read.
            if !is_note
                && !clip
                    .shrink(0.4 * viewport.scale)
                    .contains(viewport.screen_from_world(item.at))
            {
                continue;
            }
            if item.name.layer == Layer::Particle {
                let rect = place(hexx::Vec2::ZERO, Vec2::splat(1.4 * RADIUS));
                prints.push(Print {
                    words: String::new(),
                    size: f32::MAX,
                    rect,
                    clip,
                    is_note,
                });
            }
            for mark in &item.picture.0 {
                if let (Form::Disc(at, radius), "chirality's ground") =
                    (&mark.form, mark.style.name)
                {
                    let rect = place(*at, Vec2::splat(1.6 * radius));
                    prints.push(Print {
                        words: "↺".into(),
                        size: f32::MAX,
                        rect,
                        clip,
                        is_note,
                    });
                }
                if let Form::Text {
                    text,
                    at,
                    size,
                    face,
                    ..
                } = &mark.form
                {
                    let rect = place(*at, vec2(lettering::width(text, (*face, *size)), *size));
                    prints.push(Print {
                        words: text.clone(),
                        size: size * viewport.scale,
                        rect,
                        clip,
                        is_note,
                    });
                }
            }
        }
    }
    prints
}

fn add_painted(prints: &mut Vec<Print>, shape: &Shape, clip: Rect) {
    match shape {
        Shape::Vec(shapes) => shapes
            .iter()
            .for_each(|shape| add_painted(prints, shape, clip)),
        // A wide board, which hides the scene.
        Shape::Rect(ground) if ground.fill.is_opaque() && ground.rect.area() > 300_000.0 => {
            prints.retain(|print| !ground.rect.contains(print.rect.center()));
        }
        Shape::Text(text) => {
            let sizes = text
                .galley
                .job
                .sections
                .iter()
                .map(|section| section.format.font_id.size);
            let size = sizes.fold(f32::MAX, f32::min);
            for row in text
                .galley
                .rows
                .iter()
                .filter(|row| !row.text().trim().is_empty())
            {
                let rect = row
                    .rect_without_leading_space()
                    .translate(text.pos.to_vec2());
                let rect = Rect::from_center_size(rect.center(), vec2(rect.width(), 0.8 * size));
                let clip = if text.galley.elided {
                    Rect::NOTHING
                } else {
                    clip
                };
                prints.push(Print {
                    words: row.text(),
                    size,
                    rect,
                    clip,
                    is_note: false,
                });
            }
        }
        _ => {}
    }
}

/// What is on the canvas, and what egui has painted.
pub(super) fn prints(window: &mut Window) -> Vec<Print> {
    let mut prints = window.world().run_system_once(on_canvas).unwrap();
    for one in &window.0.output().shapes {
        add_painted(
            &mut prints,
            &one.shape,
            one.clip_rect.intersect(window.0.ctx.viewport_rect()),
        );
    }
    prints
}

fn faults(window: &mut Window) -> Vec<String> {
    let prints = prints(window);
    let mut faults = Vec::new();
    for (place, print @ Print { words, .. }) in prints.iter().enumerate() {
        let pixels = print.size * window.0.ctx.pixels_per_point();
        if pixels < SMALLEST_TYPE {
            faults.push(format!("“{words}” is small, at {pixels:.1} pixels"));
        }
        if !words.is_empty() && !print.clip.expand(1.0).contains_rect(print.rect) {
            faults.push(format!("“{words}” is clipped"));
        }
        let is_covered = |other: &&Print| {
            other.rect.shrink(0.5).intersects(print.rect.shrink(0.5))
                && (print.is_note || !(other.words.is_empty() || words.is_empty()))
        };
        faults.extend(
            prints[..place]
                .iter()
                .filter(is_covered)
                .map(|other| format!("“{words}” lies on “{}”", other.words)),
        );
    }
    faults
}

fn presented(lesson: &Lesson) -> Vec<String> {
    let (mut window, mut all) = (lessons::open(lesson), Vec::new());
    window.shortcut(Command::Present);
    for (number, stop) in (1..).zip(&lesson.stops) {
        // A question is seen twice: open, and with its answer.
        for _ in 0..=usize::from(stop.question.is_some()) {
            window.play_on();
            all.extend(
                faults(&mut window)
                    .into_iter()
                    .map(|fault| format!("{}, stop {number}: {fault}", lesson.title)),
            );
            window.key(Modifiers::NONE, Key::PageDown);
        }
    }
    all
}

#[test]
fn no_stop_has_small_type_clipped_text_or_marks_that_overlap() {
    let lessons = Lesson::built_in().iter().chain([Lesson::lecture()]);
    let faults: Vec<_> = lessons.flat_map(presented).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn each_of_those_faults_is_noticed() {
    let long = "word ".repeat(900);
    for (stop, expected) in [
        (r#"run: (scene: "pair"), marks: [Port((0, 0), 0, "x"), Port((0, 0), 0, "y")], text: """#.into(), "lies on"),
        (r#"run: (scene: "figure-1"), moment: End, overlays: [Status], board: Outline, text: """#.into(), "is small"),
        (format!(r#"run: (scene: "pair"), text: "{long}""#), "is clipped"),
    ] {
        let mut window = lessons::open_stops(&format!("({stop})"));
        window.shortcut(Command::Present);
        assert!(faults(&mut window).iter().any(|fault| fault.contains(expected)), "{expected}");
    }
}
