//! egui in the project's typefaces and colours.

use std::sync::Arc;

use egui::{
    Color32, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Shadow, Stroke,
    TextStyle, Ui, vec2,
};

use crate::figure::{Face, Ink, Theme, typefaces::fonts_for};

pub(crate) fn colour(ink: Ink, theme: Theme) -> Color32 {
    from_rgb(ink.rgb(theme))
}

pub(crate) fn from_rgb(rgb: u32) -> Color32 {
    let [_, red, green, blue] = rgb.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

pub(crate) fn theme_of(ui: &Ui) -> Theme {
    if ui.visuals().dark_mode {
        Theme::Dark
    } else {
        Theme::Light
    }
}

pub(crate) fn ink(ui: &Ui, ink: Ink) -> Color32 {
    colour(ink, theme_of(ui))
}

fn family(face: Face) -> FontFamily {
    match face {
        Face::Regular => FontFamily::Proportional,
        Face::Bold => FontFamily::Name("bold".into()),
        Face::Mono => FontFamily::Monospace,
    }
}

pub(crate) fn font(face: Face, size: f32) -> FontId {
    FontId::new(size, family(face))
}

pub(crate) fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::empty();
    for face in [Face::Regular, Face::Bold, Face::Mono] {
        for (name, bytes) in fonts_for(face) {
            fonts
                .font_data
                .insert(name.into(), Arc::new(FontData::from_static(bytes)));
            fonts
                .families
                .entry(family(face))
                .or_default()
                .push(name.into());
        }
    }
    fonts
}

/// Sets everything up, and says whether it is ready. Fonts take effect only from the next pass.
pub(crate) fn install(context: &egui::Context) -> bool {
    if context.fonts(|fonts| fonts.families().contains(&family(Face::Bold))) {
        return true;
    }
    context.set_fonts(fonts());
    context.add_plugin(super::touch::LongTouch);
    context.options_mut(|options| {
        options.zoom_with_keyboard = false;
        // Otherwise keys would still go into a field after a drag on the canvas.
        options.input_options.surrender_focus_on = egui::SurrenderFocusOn::Presses;
        // A pass applies requests and drives the protocol, so it must not be repeated.
        options.max_passes = std::num::NonZeroUsize::MIN;
        // A press is a click however long it lasts, as on any other button.
        options.input_options.max_click_duration = f64::INFINITY;
    });
    context.set_style_of(egui::Theme::Light, style(Theme::Light));
    context.set_style_of(egui::Theme::Dark, style(Theme::Dark));
    context.request_repaint();
    false
}

fn style(theme: Theme) -> egui::Style {
    let ink = |ink| colour(ink, theme);
    let mut visuals = if theme == Theme::Dark {
        egui::Visuals::dark()
    } else {
        egui::Visuals::light()
    };
    let shadow = Shadow {
        offset: [0, 4],
        blur: 16,
        spread: 0,
        color: Color32::from_black_alpha(40),
    };
    visuals.panel_fill = ink(Ink::Panel);
    visuals.window_fill = ink(Ink::Panel);
    visuals.extreme_bg_color = ink(Ink::Panel);
    visuals.window_shadow = shadow;
    visuals.popup_shadow = shadow;
    visuals.window_corner_radius = CornerRadius::same(10);
    visuals.menu_corner_radius = CornerRadius::same(8);
    visuals.window_stroke = Stroke::new(1.0, ink(Ink::Border));
    visuals.faint_bg_color = ink(Ink::Well);
    visuals.selection.bg_fill = ink(Ink::AccentSoft);
    visuals.selection.stroke = Stroke::new(1.0, ink(Ink::Text));
    visuals.hyperlink_color = ink(Ink::Accent);
    visuals.error_fg_color = ink(Ink::Alarm);
    visuals.weak_text_color = Some(ink(Ink::Faint));
    visuals.slider_trailing_fill = true;
    visuals.handle_shape = egui::style::HandleShape::Circle;
    // A blinking cursor would keep the window awake.
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    for (widget, ground, rim) in [
        (&mut widgets.noninteractive, Ink::Panel, Ink::Border),
        (&mut widgets.inactive, Ink::Panel, Ink::Border),
        (&mut widgets.hovered, Ink::AccentWash, Ink::AccentSoft),
        (&mut widgets.active, Ink::AccentSoft, Ink::Accent),
        (&mut widgets.open, Ink::AccentWash, Ink::Border),
    ] {
        widget.bg_fill = ink(if ground == Ink::Panel {
            Ink::Well
        } else {
            ground
        });
        widget.weak_bg_fill = ink(ground);
        widget.bg_stroke = Stroke::new(1.0, ink(rim));
        widget.fg_stroke = Stroke::new(1.5, ink(Ink::Text));
        widget.corner_radius = CornerRadius::same(6);
        widget.expansion = 0.0;
    }
    let mut style = egui::Style {
        visuals,
        ..Default::default()
    };
    style.text_styles = [
        (TextStyle::Small, font(Face::Regular, 12.5)),
        (TextStyle::Body, font(Face::Regular, 14.0)),
        (TextStyle::Button, font(Face::Regular, 14.0)),
        (TextStyle::Heading, font(Face::Bold, 18.0)),
        (TextStyle::Monospace, font(Face::Mono, 13.0)),
    ]
    .into();
    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(6.0, 6.0);
    spacing.button_padding = vec2(10.0, 5.0);
    spacing.slider_rail_height = 5.0;
    spacing.icon_width = 16.0;
    spacing.combo_height = 420.0;
    spacing.scroll = egui::style::ScrollStyle::thin();
    spacing.window_margin = egui::Margin::same(14);
    style.interaction.selectable_labels = false;
    style
}
