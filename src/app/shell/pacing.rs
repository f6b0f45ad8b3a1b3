//! Handing input to egui at a pace that keeps its meaning.
//!
//! egui takes a frame's presses and releases as one gesture, and bevy_egui gives every key of a
//! frame that frame's last modifiers. On a slow frame, or the first after a rest, a click or a
//! finger's stroke would be lost, and Ctrl+Z would be Z.

use std::collections::{HashMap, VecDeque};

use bevy::{
    input::{
        InputSystems,
        keyboard::{Key, KeyboardInput},
        touch::TouchPhase,
    },
    prelude::*,
    time::TimeReceiver,
    window::{RequestRedraw, WindowEvent},
};
use bevy_egui::{EguiContext, EguiInput, EguiPreUpdateSet, input::ModifierKeysState};

use crate::app::menus::KeyIsHeld;

pub(super) fn plugin(app: &mut App) {
    let before_egui = one_press_a_frame
        .before(InputSystems)
        .before(EguiPreUpdateSet::ProcessInput);
    let after_egui = tidy_up
        .after(EguiPreUpdateSet::ProcessInput)
        .before(EguiPreUpdateSet::BeginPass);
    app.init_resource::<KeyIsHeld>()
        .add_systems(PreUpdate, (before_egui, after_egui));
    // With this, Bevy's clock is the time of the last frame drawn. After a rest, a press would be
    // stamped with a time before the rest, and seem to last as long.
    app.world_mut().remove_resource::<TimeReceiver>();
}

/// What must be remembered to mend the events that follow.
#[derive(Default)]
struct Memory {
    pointer: Option<CursorMoved>,
    /// What each key that is down meant when it went down.
    keys: HashMap<KeyCode, Key>,
}

impl Memory {
    /// Alt, let go while Shift is down, is reported as Meta. bevy_egui would take Alt to be down
    /// for ever.
    fn mend(&mut self, key: &mut KeyboardInput) {
        if !key.state.is_pressed() {
            key.logical_key = self
                .keys
                .remove(&key.key_code)
                .unwrap_or(key.logical_key.clone());
        } else if !key.repeat {
            self.keys.insert(key.key_code, key.logical_key.clone());
        }
    }
}

/// Takes the events back, and deals them out again up to the first press or release.
fn one_press_a_frame(
    mut events: ResMut<Messages<WindowEvent>>,
    mut keys: ResMut<Messages<KeyboardInput>>,
    mut touches: ResMut<Messages<TouchInput>>,
    mut backlog: Local<VecDeque<WindowEvent>>,
    mut memory: Local<Memory>,
    mut is_held: ResMut<KeyIsHeld>,
    mut redraw: MessageWriter<RequestRedraw>,
) {
    // A held key must not run on after it is let go, nor answer one dialog after another.
    let is_behind = !backlog.is_empty();
    let is_surplus = |event: &WindowEvent| match event {
        WindowEvent::KeyboardInput(key) => {
            key.repeat && (is_behind || matches!(key.logical_key, Key::Enter | Key::Escape))
        }
        _ => false,
    };
    backlog.extend(events.drain().filter(|event| !is_surplus(event)));
    keys.clear();
    touches.clear();
    is_held.0 = false;
    if !backlog.is_empty() {
        // One more frame: for the backlog, and because egui learns of a new size a frame late.
        redraw.write(RequestRedraw);
    }
    while let Some(mut event) = backlog.pop_front() {
        let ends_frame = match &mut event {
            WindowEvent::KeyboardInput(key) => {
                memory.mend(key);
                is_held.0 = key.repeat;
                keys.write(key.clone());
                key.state.is_pressed()
            }
            WindowEvent::CursorMoved(moved) => {
                memory.pointer = Some(CursorMoved {
                    delta: None,
                    ..moved.clone()
                });
                false
            }
            WindowEvent::MouseButtonInput(_) => {
                // bevy_egui keeps the pointer in points, which go stale when the interface is
                // scaled.
                events.write_batch(memory.pointer.clone().map(WindowEvent::from));
                true
            }
            WindowEvent::TouchInput(touch) => {
                touches.write(*touch);
                touch.phase != TouchPhase::Moved
            }
            _ => false,
        };
        events.write(event);
        if ends_frame {
            return;
        }
    }
}

/// Says whether the event is to be kept.
fn mend(event: &mut egui::Event, has_super: bool, pixels_per_point: f32) -> bool {
    match event {
        // egui hears of the Super key only as a Mac's Cmd, and would take Super+C for C.
        egui::Event::Key {
            pressed: true,
            modifiers,
            ..
        } => !has_super || modifiers.mac_cmd,
        // These have come as pixels.
        egui::Event::MouseWheel {
            unit: egui::MouseWheelUnit::Point,
            delta,
            ..
        } => {
            *delta /= pixels_per_point;
            true
        }
        _ => true,
    }
}

/// Drops what has been dealt out, and mends what bevy_egui has made of it.
fn tidy_up(
    mut events: ResMut<Messages<WindowEvent>>,
    mut inputs: Query<(&mut EguiInput, &mut EguiContext)>,
    mut held: Local<egui::Modifiers>,
    mut last_zoom: Local<f32>,
    modifiers: Option<Res<ModifierKeysState>>,
) {
    let crossing = |event| match event {
        WindowEvent::CursorLeft(_) => Some(true),
        WindowEvent::CursorEntered(_) => Some(false),
        _ => None,
    };
    let has_left = events.drain().filter_map(crossing).last() == Some(true);
    for (mut input, mut context) in &mut inputs {
        let has_super = modifiers.as_ref().is_some_and(|down| down.win);
        let scale = context.get_mut().pixels_per_point();
        input
            .events
            .retain_mut(|event| mend(event, has_super, scale));
        // It repeats the modifiers in every frame. egui repaints on any event, so the window would
        // never rest.
        input.events.retain(|event| {
            let egui::Event::ModifiersChanged(now) = *event else {
                return true;
            };
            let is_new = *held != now;
            *held = now;
            is_new
        });
        // It says that the pointer has gone only of a finger, and leaves its place stale when the
        // interface is scaled. A drag goes on outside the window.
        let zoom = context.get_mut().zoom_factor();
        let count = input.events.len();
        let is_lost = has_left || zoom != *last_zoom;
        *last_zoom = zoom;
        if is_lost && !context.get_mut().input(|input| input.pointer.any_down()) {
            input
                .events
                .insert(if has_left { count } else { 0 }, egui::Event::PointerGone);
        }
    }
}

#[cfg(test)]
mod tests {
    use bevy::input::{ButtonState, mouse::MouseButtonInput};

    use super::*;

    /// How many of one frame's events each of the next five frames gets.
    fn dealt(events: impl IntoIterator<Item = WindowEvent>) -> [usize; 5] {
        let mut world = World::new();
        world.init_resource::<Messages<WindowEvent>>();
        world.init_resource::<Messages<KeyboardInput>>();
        world.init_resource::<Messages<TouchInput>>();
        world.init_resource::<Messages<RequestRedraw>>();
        world.init_resource::<KeyIsHeld>();
        let system = world.register_system(one_press_a_frame);
        world.write_message_batch(events);
        [(); 5].map(|()| {
            world.run_system(system).unwrap();
            world
                .resource_mut::<Messages<WindowEvent>>()
                .drain()
                .count()
        })
    }

    #[test]
    fn two_clicks_in_one_frame_are_dealt_out_over_four() {
        let window = Entity::PLACEHOLDER;
        let button = |state| MouseButtonInput {
            button: MouseButton::Left,
            state,
            window,
        };
        let click = |x| -> [WindowEvent; 3] {
            [
                CursorMoved {
                    window,
                    position: Vec2::splat(x),
                    delta: None,
                }
                .into(),
                button(ButtonState::Pressed).into(),
                button(ButtonState::Released).into(),
            ]
        };
        assert_eq!(
            dealt([1.0, 2.0].into_iter().flat_map(click)),
            [3, 2, 3, 2, 0]
        );
    }

    #[test]
    fn a_finger_comes_down_in_a_frame_of_its_own() {
        use TouchPhase::{Ended, Moved, Started};
        let touch = |phase| {
            TouchInput {
                phase,
                position: Vec2::ZERO,
                window: Entity::PLACEHOLDER,
                force: None,
                id: 0,
            }
            .into()
        };
        assert_eq!(
            dealt([Started, Moved, Moved, Ended, Started, Ended].map(touch)),
            [1, 3, 1, 1, 0]
        );
    }

    #[test]
    fn a_key_with_super_is_dropped_unless_that_is_a_macs_cmd() {
        let is_kept = |modifiers, has_super| {
            let mut key = egui::Event::Key {
                key: egui::Key::C,
                physical_key: None,
                pressed: true,
                repeat: false,
                modifiers,
            };
            mend(&mut key, has_super, 1.0)
        };
        assert!(is_kept(egui::Modifiers::NONE, false) && is_kept(egui::Modifiers::MAC_CMD, true));
        assert!(!is_kept(egui::Modifiers::NONE, true));
    }

    #[test]
    fn a_wheel_goes_as_far_at_any_pixel_ratio() {
        let wheel = |distance| egui::Event::MouseWheel {
            unit: egui::MouseWheelUnit::Point,
            delta: egui::vec2(0.0, distance),
            phase: egui::TouchPhase::Move,
            modifiers: default(),
        };
        let mut event = wheel(240.0);
        mend(&mut event, false, 2.0);
        assert_eq!(event, wheel(120.0));
    }

    #[test]
    fn a_key_is_let_go_as_what_it_was_when_it_went_down() {
        let mut memory = Memory::default();
        let mut released = [
            (Key::Alt, ButtonState::Pressed),
            (Key::Meta, ButtonState::Released),
        ]
        .map(|(logical_key, state)| {
            let (key_code, window) = (KeyCode::AltLeft, Entity::PLACEHOLDER);
            KeyboardInput {
                key_code,
                logical_key,
                state,
                text: None,
                repeat: false,
                window,
            }
        });
        for key in &mut released {
            memory.mend(key);
        }
        assert_eq!(released[1].logical_key, Key::Alt);
    }

    #[test]
    fn a_resize_asks_for_another_frame_and_a_rest_for_none() {
        let mut app = App::new();
        app.add_message::<WindowEvent>()
            .add_message::<KeyboardInput>()
            .add_message::<TouchInput>()
            .add_message::<RequestRedraw>();
        app.add_plugins(plugin);
        let resized = bevy::window::WindowResized {
            window: Entity::PLACEHOLDER,
            width: 800.0,
            height: 600.0,
        };
        app.world_mut().write_message(WindowEvent::from(resized));
        let redraws = [(); 2].map(|()| {
            app.update();
            app.world_mut()
                .resource_mut::<Messages<RequestRedraw>>()
                .drain()
                .count()
        });
        assert_eq!(redraws, [1, 0]);
    }
}
