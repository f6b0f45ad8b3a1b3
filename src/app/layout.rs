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
    ui::{
        Controls, Screen,
        form::{Form, is_handheld, sheet},
        widgets::{ground, picker},
    },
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
/// The least width in points of a handheld's layout, and that of its rail.
const NARROWEST: f32 = 300.0;
const RAIL: f32 = 146.0;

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
    let mut ui = Ui::new(egui.0.clone(), "window".into(), builder);
    screen.form = Form::of(&egui);
    if screen.form == Form::Sideways {
        let panel = Panel::right("rail")
            .resizable(false)
            .exact_size(RAIL)
            .frame(ground(&ui, Ink::Panel, 5, 4));
        screen.rail = Some(panel.show(&mut ui, rest_of).inner);
    }
    screen.rest = Some(ui);
    screen.is_presenting = presenting.0;
    screen.is_embedded = embedded.0;
    screen.is_workbench = !presenting.0
        && !embedded.0
        && (screen.form != Form::Desk
            || (whole.width() > 0.8 * LEAST.x && whole.height() > 0.8 * LEAST.y));
}

/// The room that is left in a panel, for other systems to fill.
fn rest_of(ui: &mut Ui) -> Ui {
    let space = ui.available_rect_before_wrap();
    let content = ui.new_child(UiBuilder::new().id_salt("content").max_rect(space));
    ui.advance_cursor_after_rect(space);
    content
}

/// A window that is too small for a desk's layout gets a handheld's, with a mouse too.
fn form_for(device: Device, pixels: Vec2, native: f32) -> Form {
    let size = pixels / native;
    let is_small = size.x < 500.0 || (pixels / LEAST).min_elem() < 0.75;
    // An open keyboard leaves an upright phone wider than it is high.
    let is_wide = size.x > size.y.max(500.0);
    match (device.is_touched || is_small) && size.max_elem() >= NARROWEST {
        false => Form::Desk,
        true if is_wide => Form::Sideways,
        true => Form::Upright,
    }
}

/// A `Ui` must not outlive its pass.
fn end(mut screen: ResMut<Screen>) {
    *screen = Screen::default();
}

fn choose_zoom(
    context: Res<Egui>,
    settings: Res<Settings>,
    presenting: Res<Presenting>,
    device: Res<Device>,
) {
    let native = context.native_pixels_per_point().unwrap_or(1.0);
    // In whole pixels, so that rounding cannot make the zoom hunt.
    let pixels =
        (context.input(|input| input.viewport_rect().size() * input.pixels_per_point)).round();
    let wanted = native * f32::from(settings.zoom_percent.clamp(70, 200)) / 100.0;
    let (form, slide) = (
        form_for(*device, pixels, native),
        (pixels / SLIDE).min_elem(),
    );
    let handheld = (Form::HANDHELD_ZOOM * wanted).min(pixels.x / NARROWEST);
    let scale = match (form, presenting.0) {
        (Form::Desk, true) => slide,
        (Form::Desk, false) => wanted.min((pixels / LEAST).min_elem()),
        (_, true) => slide.max(handheld),
        (_, false) => handheld,
    };
    form.apply(&context);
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
    let is_chosen = (shown.is_drawing() && screen.form == Form::Desk)
        || settings.panels.contains(&command::Panel::Details);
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
    sheet(ui, "side", width)
        .frame(ground(ui, Ink::Panel, 10, 6))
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
            *side = Some(rest_of(ui));
        });
}

fn tabs(ui: &mut Ui, controls: &Controls, has_failed_check: bool, can_shut: bool) {
    ui.horizontal(|ui| {
        if is_handheld(ui.ctx()) {
            return tab_list(ui, controls, has_failed_check, can_shut);
        }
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

/// For a sheet, where the tabs have no room side by side.
fn tab_list(ui: &mut Ui, controls: &Controls, has_failed_check: bool, can_shut: bool) {
    let tabs = TABS.iter().map(|entry| entry.command);
    let Some(open) = tabs.clone().find(|&tab| controls.availability.is_on(tab)) else {
        return;
    };
    let name = |tab: Command| {
        let has_failed = tab == Command::Tab(Tab::Checks) && has_failed_check;
        format!(
            "{}{}",
            tab.entry().label,
            if has_failed { " ⚠" } else { "" }
        )
    };
    if let Some(tab) = picker(ui, "Tab", (open, tabs), 150.0, name) {
        controls.ask(tab);
    }
    if can_shut {
        controls.shut_button(ui, command::Panel::Details);
    }
}
