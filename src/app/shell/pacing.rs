//! Handing input to egui at a pace that keeps its meaning.
//!
//! egui takes a frame's presses and releases as one gesture, and bevy_egui gives every key of a
//! frame that frame's last modifiers. On a slow frame, or the first after a rest, a click would be
//! lost and Ctrl+Z would be Z.

use std::collections::VecDeque;

use bevy::{
    input::{InputSystems, keyboard::KeyboardInput},
    prelude::*,
    time::TimeReceiver,
    window::{RequestRedraw, WindowEvent},
};
use bevy_egui::{EguiInput, EguiPreUpdateSet};

pub(super) fn plugin(app: &mut App) {
    let before_egui = one_press_a_frame.before(InputSystems).before(EguiPreUpdateSet::ProcessInput);
    let after_egui = tidy_up.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass);
    app.add_systems(PreUpdate, (before_egui, after_egui));
    // With this, Bevy's clock is the time of the last frame drawn. After a rest, a press would be
    // stamped with a time before the rest, and seem to last as long.
    app.world_mut().remove_resource::<TimeReceiver>();
}

/// Takes the events back, and deals them out again up to the first press or release.
fn one_press_a_frame(
    mut events: ResMut<Messages<WindowEvent>>,
    mut keys: ResMut<Messages<KeyboardInput>>,
    mut backlog: Local<VecDeque<WindowEvent>>,
    mut pointer: Local<Option<CursorMoved>>,
    mut redraw: MessageWriter<RequestRedraw>,
) {
    // A held key must not run on after it is let go.
    let is_behind = !backlog.is_empty();
    backlog.extend(
        events.drain().filter(|event| !matches!(event, WindowEvent::KeyboardInput(key) if key.repeat && is_behind)),
    );
    keys.clear();
    if !backlog.is_empty() {
        // One more frame: for the backlog, and because egui learns of a new size a frame late.
        redraw.write(RequestRedraw);
    }
    while let Some(event) = backlog.pop_front() {
        let ends_frame = match &event {
            WindowEvent::KeyboardInput(key) => {
                keys.write(key.clone());
                key.state.is_pressed()
            }
            WindowEvent::CursorMoved(moved) => {
                *pointer = Some(CursorMoved { delta: None, ..moved.clone() });
                false
            }
            WindowEvent::MouseButtonInput(_) => {
                // bevy_egui keeps the pointer in points, which go stale when the interface is scaled.
                events.write_batch(pointer.clone().map(WindowEvent::from));
                true
            }
            _ => false,
        };
        events.write(event);
        if ends_frame {
            return;
        }
    }
}

/// Drops what has been dealt out. Also drops the modifiers that bevy_egui repeats every frame:
/// egui repaints on any event, so the window would never rest.
fn tidy_up(
    mut events: ResMut<Messages<WindowEvent>>,
    mut inputs: Query<&mut EguiInput>,
    mut held: Local<egui::Modifiers>,
) {
    events.clear();
    for mut input in &mut inputs {
        input.events.retain(
            |event| !matches!(*event, egui::Event::ModifiersChanged(now) if std::mem::replace(&mut *held, now) == now),
        );
    }
}

#[cfg(test)]
mod tests {
    use bevy::input::{ButtonState, mouse::MouseButtonInput};

    use super::*;

    #[test]
    fn two_clicks_in_one_frame_are_dealt_out_over_four() {
        let mut world = World::new();
        world.init_resource::<Messages<WindowEvent>>();
        world.init_resource::<Messages<KeyboardInput>>();
        world.init_resource::<Messages<RequestRedraw>>();
        let (window, system) = (Entity::PLACEHOLDER, world.register_system(one_press_a_frame));
        for x in [1.0, 2.0] {
            world.write_message(WindowEvent::from(CursorMoved { window, position: Vec2::splat(x), delta: None }));
            for state in [ButtonState::Pressed, ButtonState::Released] {
                world.write_message(WindowEvent::from(MouseButtonInput { button: MouseButton::Left, state, window }));
            }
        }
        let dealt = [(); 5].map(|()| {
            world.run_system(system).unwrap();
            world.resource_mut::<Messages<WindowEvent>>().drain().count()
        });
        assert_eq!(dealt, [3, 2, 3, 2, 0]);
    }

    #[test]
    fn a_resize_asks_for_another_frame_and_a_rest_for_none() {
        let mut app = App::new();
        app.add_message::<WindowEvent>().add_message::<KeyboardInput>().add_message::<RequestRedraw>();
        app.add_plugins(plugin);
        let resized = bevy::window::WindowResized { window: Entity::PLACEHOLDER, width: 800.0, height: 600.0 };
        app.world_mut().write_message(WindowEvent::from(resized));
        let redraws = [(); 2].map(|()| {
            app.update();
            app.world_mut().resource_mut::<Messages<RequestRedraw>>().drain().count()
        });
        assert_eq!(redraws, [1, 0]);
    }
}
