//! The window's scale and theme, and the room for the side panel and the canvas.

use bevy::prelude::{App, IntoScheduleConfigs, Res, ResMut};
use egui::{Panel, Ui, UiBuilder, Vec2, os::OperatingSystem, vec2};

use super::{
    command::{self, Command, Tab},
    document::ProtocolFiles,
    entries::TABS,
    frame::{EachFrame, Egui, Part},
    platform::{Device, Settings},
    session::{Embedded, Presenting, Shown},
    ui::{Controls, Screen, widgets::ground},
};
use crate::{
    figure::{Ink, Theme},
    system::System,
};

/// The least room, in points, that the panels need. A smaller window scales the interface down.
const LEAST: Vec2 = vec2(820.0, 560.0);
/// The size in points of a presentation, whatever the screen.
const SLIDE: Vec2 = vec2(800.0, 600.0);
/// Fewer pixels than this to a point, and words cannot be read.
const LEAST_PIXELS: f32 = 0.6;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        EachFrame,
        (
            (choose_zoom, begin).in_set(Part::Begin),
            side_panel.in_set(Part::Side),
            end.in_set(Part::End),
        ),
    );
}

fn begin(
    egui: Res<Egui>,
    (settings, device): (Res<Settings>, Res<Device>),
    (presenting, embedded): (Res<Presenting>, Res<Embedded>),
    mut screen: ResMut<Screen>,
) {
    egui.set_theme(if settings.theme == Theme::Dark {
        egui::Theme::Dark
    } else {
        egui::Theme::Light
    });
    let seconds = if device.wants_less_motion { 0.0 } else { 0.1 };
    egui.all_styles_mut(|style| {
        style.animation_time = seconds;
        style.scroll_animation = egui::style::ScrollAnimation::duration(seconds);
    });
    // For the names of keys, and the keys of text fields.
    egui.set_os(match device.system {
        System::Linux => OperatingSystem::Nix,
        System::Mac => OperatingSystem::Mac,
        System::Windows => OperatingSystem::Windows,
    });
    let whole = egui.viewport_rect();
    let builder = UiBuilder::new()
        .layer_id(egui::LayerId::background())
        .max_rect(whole);
    screen.rest = Some(Ui::new(egui.0.clone(), "window".into(), builder));
    screen.is_presenting = presenting.0;
    screen.is_embedded = embedded.0;
    screen.is_workbench = !presenting.0
        && !embedded.0
        && whole.width() > 0.8 * LEAST.x
        && whole.height() > 0.8 * LEAST.y;
}

/// A `Ui` must not outlive its pass.
fn end(mut screen: ResMut<Screen>) {
    *screen = Screen::default();
}

fn choose_zoom(context: Res<Egui>, settings: Res<Settings>, presenting: Res<Presenting>) {
    let native = context.native_pixels_per_point().unwrap_or(1.0);
    // In whole pixels, so that rounding cannot make the zoom hunt.
    let pixels =
        (context.input(|input| input.viewport_rect().size() * input.pixels_per_point)).round();
    let wanted = native * f32::from(settings.zoom_percent.clamp(70, 200)) / 100.0;
    let scale = if presenting.0 {
        (pixels / SLIDE).min_elem()
    } else {
        wanted.min((pixels / LEAST).min_elem())
    };
    let zoom = ((scale * 50.0 + 0.01).floor() / 50.0).max(LEAST_PIXELS) / native;
    // The window's size reaches egui a frame after the zoom does, so one change must settle first.
    let (id, frame) = (egui::Id::new("zoomed"), context.cumulative_frame_nr());
    if context
        .data(|data| data.get_temp::<u64>(id))
        .is_some_and(|then| frame < then + 3)
    {
        context.request_repaint();
    } else if (zoom - context.zoom_factor()).abs() > 0.001 {
        context.set_zoom_factor(zoom);
        context.data_mut(|data| data.insert_temp(id, frame));
    }
}

fn side_panel(
    mut screen: ResMut<Screen>,
    shown: Shown,
    controls: Controls,
    (files, settings): (Res<ProtocolFiles>, Res<Settings>),
) {
    let is_chosen = shown.is_drawing() || settings.panels.contains(&command::Panel::Details);
    let (is_wanted, can_shut) = (
        screen.lesson_wants_side.unwrap_or(is_chosen),
        screen.lesson_wants_side.is_none(),
    );
    if !is_wanted {
        return;
    }
    let Screen {
        rest: Some(ui),
        is_workbench: true,
        side,
        ..
    } = &mut *screen
    else {
        return;
    };
    let width = match shown.run() {
        _ if shown.is_drawing() => 300.0,
        // For every tab, or the tabs would move under the pointer.
        Some(_) if files.shown().is_some() => (0.47 * ui.available_width()).clamp(366.0, 860.0),
        Some(_) => (0.35 * ui.available_width()).clamp(366.0, 404.0),
        None => return,
    };
    Panel::right("side")
        .resizable(false)
        .frame(ground(ui, Ink::Panel, 10, 6))
        .exact_size(width)
        .show(ui, |ui| {
            if let Some(run) = shown.run() {
                tabs(
                    ui,
                    &controls,
                    !run.frontier().failures().is_empty(),
                    can_shut,
                );
                ui.add_space(2.0);
            }
            let space = ui.available_rect_before_wrap();
            *side = Some(ui.new_child(UiBuilder::new().id_salt("content").max_rect(space)));
            ui.advance_cursor_after_rect(space);
        });
}

fn tabs(ui: &mut Ui, controls: &Controls, has_failed_check: bool, can_shut: bool) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        ui.spacing_mut().button_padding.x = (ui.available_width().min(384.0) - 306.0) / 14.0;
        for entry in TABS {
            let name = if entry.command == Command::Tab(Tab::Breakpoints) {
                "Breaks"
            } else {
                entry.label
            };
            let is_alarming = entry.command == Command::Tab(Tab::Checks) && has_failed_check;
            controls.tab(ui, entry.command, name, is_alarming.then_some(Ink::Alarm));
        }
        if can_shut {
            controls.shut_button(ui, command::Panel::Details);
        }
    });
}
