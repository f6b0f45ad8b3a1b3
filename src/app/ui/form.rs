//! The window's form: a desk's, or one of two for a finger and a small screen.

use egui::{Context, Id, Panel, Ui};

/// In points. With [`Form::HANDHELD_ZOOM`] it makes a target of 44 pixels.
pub(crate) const FINGER: f32 = 38.0;

/// A handheld's smallest type, in points.
pub(crate) const LEAST_TYPE: f32 = 12.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Form {
    #[default]
    Desk,
    /// Buttons are in rows above and below, and a panel is a sheet under the canvas.
    Upright,
    /// Buttons are in a rail at the side, to leave the canvas and the words all the height.
    Sideways,
}

impl Form {
    /// It brings [`LEAST_TYPE`] to 14 pixels.
    pub(crate) const HANDHELD_ZOOM: f32 = 1.18;

    pub(crate) fn of(context: &Context) -> Self {
        context
            .data(|data| data.get_temp(Id::NULL))
            .unwrap_or_default()
    }

    /// Makes it the form of this frame's widgets.
    pub(crate) fn apply(self, context: &Context) {
        context.data_mut(|data| data.insert_temp(Id::NULL, self));
        let (height, padding) = if self == Self::Desk {
            (28.0, 10.0)
        } else {
            (FINGER, 14.0)
        };
        context.all_styles_mut(|style| {
            (
                style.spacing.interact_size.y,
                style.spacing.button_padding.x,
            ) = (height, padding);
            // No tip is wider than a phone.
            style.spacing.tooltip_width = if self == Self::Desk { 500.0 } else { 270.0 };
        });
    }
}

pub(crate) fn is_handheld(context: &Context) -> bool {
    Form::of(context) != Form::Desk
}

/// Lowers the controls that follow, as far as the form allows, and sets the gap between rows.
pub(crate) fn tighten(ui: &mut Ui, height: f32, gap: f32) {
    ui.spacing_mut().item_spacing.y = gap;
    if !is_handheld(ui.ctx()) {
        let spacing = ui.spacing_mut();
        spacing.interact_size.y = height;
        spacing.button_padding.y = spacing.button_padding.y.min((height - 18.0).max(0.0) / 2.0);
    }
}

/// A panel beside the canvas, which is `width` wide on a desk.
pub(crate) fn sheet(ui: &Ui, name: &str, width: f32) -> Panel {
    let (form, space) = (Form::of(ui.ctx()), ui.available_size());
    let id = Id::new((name, form as u8));
    let panel = match form {
        Form::Desk => Panel::right(id).exact_size(width),
        Form::Upright => Panel::bottom(id).exact_size(0.56 * space.y),
        Form::Sideways => Panel::right(id).exact_size((0.56 * space.x).min(width.max(366.0))),
    };
    panel.resizable(false)
}
