//! The control that has the keyboard: it is ringed, and kept in sight.

use bevy::prelude::*;
use egui::{Event, Id, LayerId, Order, Popup, StrokeKind, accesskit};

use super::theme::colour;
use crate::{
    app::{
        frame::{EachFrame, Egui, Part, Phase},
        platform::Settings,
        queue::Acted,
    },
    figure::Ink,
};

/// In the last frame a control was pressed, and not with the pointer.
#[derive(Resource, Default)]
struct WasPressedByKey(bool);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<WasPressedByKey>()
        .add_observer(close_menus)
        .add_systems(
            EachFrame,
            (
                reveal.in_set(Phase::Input),
                (ring, note_press).in_set(Part::End),
            ),
        );
}

fn ring(egui: Res<Egui>, settings: Res<Settings>) {
    if let Some(focused) = egui
        .memory(egui::Memory::focused)
        .and_then(|id| egui.read_response(id))
    {
        let rect = focused
            .interact_rect
            .expand(2.0)
            .intersect(egui.viewport_rect());
        let painter = egui.layer_painter(LayerId::new(Order::Tooltip, Id::new("focus")));
        painter.rect_stroke(
            rect,
            6.0,
            (2.0, colour(Ink::Accent, settings.theme)),
            StrokeKind::Inside,
        );
    }
}

/// egui scrolls to a control for a screen reader, but not for Tab.
fn reveal(egui: Res<Egui>, mut last: Local<Option<Id>>) {
    let focused = egui.memory(egui::Memory::focused);
    let Some(new) = focused.filter(|_| std::mem::replace(&mut *last, focused) != focused) else {
        return;
    };
    if egui.read_response(new).is_some_and(|it| {
        it.interact_rect.area() < 0.9 * it.rect.area() || !it.interact_rect.is_positive()
    }) && !egui.text_edit_focused()
    {
        let request = accesskit::ActionRequest {
            action: accesskit::Action::ScrollIntoView,
            target_tree: accesskit::TreeId::ROOT,
            target_node: new.accesskit_id(),
            data: None,
        };
        egui.input_mut(|input| input.events.push(Event::AccessKitActionRequest(request)));
        egui.request_repaint();
    }
}

fn note_press(egui: Res<Egui>, mut was_pressed: ResMut<WasPressedByKey>) {
    let has_click = egui.output(|output| {
        output
            .events
            .iter()
            .any(|event| matches!(event, egui::output::OutputEvent::Clicked(_)))
    });
    was_pressed.0 = has_click && !egui.input(|input| input.pointer.any_click());
}

/// egui closes a menu only when its entry is chosen with the pointer.
fn close_menus(_: On<Acted>, egui: Option<Res<Egui>>, was_pressed: Res<WasPressedByKey>) {
    if let Some(egui) = egui.filter(|_| was_pressed.0) {
        Popup::close_all(&egui);
    }
}
