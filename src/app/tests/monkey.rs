//! Thousands of random commands and inputs: no panic, and no lost edit.

use egui_file_dialog::FileDialog;

use super::*;
use crate::{
    Seed,
    app::{
        availability::Availability,
        document::ChooseFile,
        editing::{Brush, Edit},
        entries::entries,
        queue,
        ui::dialog::Prompt,
    },
    random::Random,
    scene::Scene,
};

fn act(window: &mut Window, random: &mut Random) {
    let size = window.0.ctx.viewport_rect().size();
    let mut pos = || {
        Pos2::new(
            random.below(size.x as usize) as f32,
            random.below(size.y as usize) as f32,
        )
    };
    let (pos, other) = (pos(), pos());
    let button = |pos, button, pressed| Event::PointerButton {
        pos,
        button,
        pressed,
        modifiers: Modifiers::NONE,
    };
    let events = match random.below(12) {
        0..5 => {
            let shortcuts: Vec<_> = entries().filter_map(|entry| entry.shortcut).collect();
            let shortcut = shortcuts[random.below(shortcuts.len())];
            [true, false]
                .map(|pressed| Event::Key {
                    key: shortcut.logical_key,
                    physical_key: None,
                    pressed,
                    repeat: false,
                    modifiers: shortcut.modifiers,
                })
                .into()
        }
        5..8 => vec![
            Event::PointerMoved(pos),
            button(pos, PointerButton::Primary, true),
            button(pos, PointerButton::Primary, false),
        ],
        8 | 9 => {
            let which = [PointerButton::Primary, PointerButton::Secondary]
                [usize::from(random.below(4) == 0)];
            vec![
                Event::PointerMoved(pos),
                button(pos, which, random.coin()),
                Event::PointerMoved(pos.lerp(other, 0.2)),
            ]
        }
        10 => vec![Event::Text(
            ["7", "-1", "é<&%\\\"", "99999999999999999999999"][random.below(4)].into(),
        )],
        _ => {
            let delta = Vec2::Y * (random.below(5) as f32 - 2.0);
            vec![Event::MouseWheel {
                unit: egui::MouseWheelUnit::Line,
                delta,
                phase: egui::TouchPhase::Move,
                modifiers: Modifiers::NONE,
            }]
        }
    };
    for event in events {
        window.0.input_mut().events.push(event);
        window.0.step();
    }
}

#[test]
fn a_monkey_neither_crashes_it_nor_loses_an_edit() {
    let mut edits = 0;
    for seed in 0..4 {
        let (home, mut random) = (tempfile::tempdir().unwrap(), Random::new(Seed(seed)));
        let mut window = Window::start(None, Some(home.path()), vec2(1280.0, 800.0), 1.0);
        let mut unsaved: Option<Scene> = None;
        for _ in 0..1000 {
            act(&mut window, &mut random);
            // The last frame's requests, which would otherwise run in the middle of the check.
            queue::apply(window.world());
            // The monkey has no business among real files, and a sweep would outlast the test.
            let is_sweeping = window.has("fits an exponent");
            let mut dialog = window.world().resource_mut::<Dialog>();
            let is_asked = dialog.draft::<Prompt>().is_some()
                || dialog.draft::<(ChooseFile, FileDialog)>().is_some();
            if is_asked || is_sweeping || random.below(4) == 0 {
                dialog.close();
            }
            if window.has_quit() {
                assert!(window.document().unsaved().is_empty());
                window = Window::start(None, Some(home.path()), vec2(1280.0, 800.0), 1.0);
            }
            if window.get::<Brush>().stroke.is_some()
                || unsaved.as_ref() == Some(window.document().scene())
            {
                continue;
            }
            // Whatever unsaved scene has been replaced must be within reach of undo or redo.
            if let Some(old) = unsaved.take() {
                assert!(
                    is_within_reach(&mut window, &old),
                    "seed {seed} lost {}",
                    old.to_ron()
                );
            }
            unsaved = window
                .document()
                .is_scene_unsaved()
                .then(|| window.document().scene().clone());
            edits += usize::from(unsaved.is_some());
        }
        window.key(Modifiers::NONE, Key::Escape);
        window.button(Pos2::ZERO, false);
        window.settle();
        let (scene, is_unsaved) = (
            window.document().scene().clone(),
            window.document().has_changes(),
        );
        drop(window);
        let again = Window::start(None, Some(home.path()), vec2(1280.0, 800.0), 1.0);
        assert!(
            !is_unsaved || *again.document().scene() == scene,
            "seed {seed} was not recovered"
        );
    }
    assert!(edits > 100, "only {edits} edits were made");
}

fn is_within_reach(window: &mut Window, scene: &Scene) -> bool {
    if window
        .get::<Beside>()
        .document
        .as_ref()
        .is_some_and(|left| left.scene() == scene)
    {
        return true;
    }
    // During a preview, Undo takes back only that.
    window.get::<Queue>().ask(Edit::DropGesture);
    [
        [Command::Undo, Command::Redo],
        [Command::Redo, Command::Undo],
    ]
    .into_iter()
    .any(|[there, back]| {
        let mut go = |command| {
            let can = window.get::<Availability>().can(command);
            window.get::<Queue>().ask(command);
            queue::apply(window.world());
            can.then(|| window.document().scene() == scene)
        };
        // Strokes can follow each other with no check between them, so it may be several undos
        // away.
        let mut seen = Vec::new();
        while let Some(is_it) = (seen.last() != Some(&true)).then(|| go(there)).flatten() {
            seen.push(is_it);
        }
        for _ in seen.iter() {
            assert!(go(back).is_some());
        }
        seen.contains(&true)
    })
}
