//! The drawer under the canvas. Shut, it is a row of names.

use bevy::{ecs::system::SystemParam, prelude::*};
use egui::{Align, Layout, Panel, Rect, Ui, vec2};
use hexx::Vec2;

use super::{
    Adjust, Diagrams, ZOOM,
    recording::Recordings,
    sheets::{Easel, least_scale},
};
use crate::{
    app::{
        canvas::Half,
        command::Command,
        debugging::Intervene,
        document::Beside,
        frame::{EachFrame, Part},
        ui::{
            Controls, HasControls, Screen,
            form::{self, Form},
            theme::ink,
            widgets::{ground, picker, scrolled, sign_button, zoom_factor},
        },
    },
    figure::{Diagram, Ink, diagram::LaneOrder},
    observe::Algorithm,
    protocol::Parameter,
    words::title,
};

const ROW: f32 = 30.0;
/// Between the two sheets of the side-by-side view.
const GAP: f32 = 24.0;

#[derive(SystemParam)]
struct Drawer<'w> {
    diagrams: Res<'w, Diagrams>,
    recordings: Res<'w, Recordings>,
    controls: Controls<'w>,
    easel: Easel<'w>,
}

pub(super) fn plugin(app: &mut App) {
    // Two sheets need the whole width, so the drawer then takes its room before the side panel
    // does.
    let has_two = |beside: Res<Beside>, diagrams: Res<Diagrams>| {
        beside.document.is_some() && diagrams.open.is_some()
    };
    app.add_systems(
        EachFrame,
        (
            show.in_set(Part::WideDrawer).run_if(has_two),
            show.in_set(Part::Drawer).run_if(not(has_two)),
        ),
    );
}

fn show(mut screen: ResMut<Screen>, mut drawer: Drawer, has_controls: Res<HasControls>) {
    if screen.form != Form::Desk {
        return drawer.handheld(&mut screen);
    }
    let is_bare = screen.is_presenting || screen.is_embedded;
    let Some(ui) = screen
        .strips()
        .filter(|_| drawer.easel.subjects.run(Half::Main).is_some())
    else {
        return;
    };
    let (frame, height) = (ground(ui, Ink::Panel, 10, 2), ui.available_height());
    // A height that suited one window would crush the canvas of a lower one. A page's first frames
    // have no true size.
    let id = |name: &str| egui::Id::new((name, (ui.ctx().content_rect().height() / 50.0) as u32));
    let panel = match (drawer.diagrams.open, is_bare) {
        (None, _) if !has_controls.0 => return,
        (None, _) => Panel::bottom("shut drawer")
            .resizable(false)
            .exact_size(ROW + 4.0),
        (Some(_), true) => Panel::bottom("drawer on slide")
            .resizable(false)
            .exact_size(0.48 * height),
        (Some(diagram), false) if diagram.is_plot => Panel::bottom(id("low drawer"))
            .resizable(true)
            .default_size(165.0)
            .size_range(0.15 * height..=0.75 * height),
        (Some(_), false) => Panel::bottom(id("drawer"))
            .resizable(true)
            .default_size((0.42 * height).clamp(190.0, 330.0))
            .size_range(0.25 * height..=0.75 * height),
    };
    panel.frame(frame).show(ui, |ui| {
        if !is_bare {
            ui.horizontal(|ui| drawer.row(ui));
        }
        let space = ui.available_rect_before_wrap();
        if let Some(diagram) = drawer.diagrams.open {
            drawer.sheets(ui, diagram, space.shrink2(vec2(0.0, 3.0)));
        }
        ui.advance_cursor_after_rect(space);
    });
}

impl Drawer<'_> {
    /// The diagram keeps the size of its letters, and scrolls. Diagrams are chosen in the menu.
    fn handheld(&mut self, screen: &mut Screen) {
        let can_shut = screen.is_workbench && screen.lesson_wants_side.is_none();
        let (Some(ui), Some(diagram), Some(_)) = (
            screen.strips(),
            self.diagrams.open,
            self.easel.subjects.run(Half::Main),
        ) else {
            return;
        };
        form::sheet(ui, "drawer", 520.0)
            .frame(ground(ui, Ink::Panel, 6, 2))
            .show(ui, |ui| {
                if can_shut {
                    ui.horizontal(|ui| self.settings(ui));
                }
                let halves = if self.easel.subjects.run(Half::Beside).is_some() {
                    2.0
                } else {
                    1.0
                };
                let least = least_scale(ui)
                    * vec2(halves * (diagram.least_size.x + GAP), diagram.least_size.y);
                let size = (ui.available_size() - vec2(2.0, 2.0)).max(least);
                scrolled(ui, diagram.title, |ui| {
                    let (space, _) = ui.allocate_exact_size(size, egui::Sense::hover());
                    self.sheets(ui, diagram, space);
                });
            });
    }

    fn row(&self, ui: &mut Ui) {
        ui.spacing_mut().interact_size.y = ROW - 6.0;
        ui.spacing_mut().button_padding = vec2(7.0, 2.0);
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.set_height(ROW - 2.0);
        for command in Diagram::in_drawer().map(Command::Diagram) {
            if self.controls.availability.can(command) {
                self.controls.tab(ui, command, command.entry().label, None);
            }
        }
        self.settings(ui);
    }

    fn settings(&self, ui: &mut Ui) {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            if let Some(open) = self.diagrams.open
                && sign_button(ui, "×", "Shut the drawer", true).clicked()
            {
                self.controls.ask(Command::Diagram(open));
            }
            if self.diagrams.open == Some(Diagram::SPACE_TIME) {
                self.lane_controls(ui);
            } else if let Some(run) = self.easel.subjects.run(Half::Main) {
                let algorithm = &run.setup().algorithm;
                for parameter in &algorithm.description.parameters {
                    self.slider(ui, algorithm, parameter);
                }
            }
        });
    }

    /// Each value is another run, so one is taken only when the handle is let go.
    fn slider(&self, ui: &mut Ui, algorithm: &Algorithm, parameter: &Parameter) {
        let (old, id) = (
            algorithm.variant.value(parameter),
            egui::Id::new(parameter.name),
        );
        let mut value = ui.data(|data| data.get_temp(id)).unwrap_or(old);
        ui.add_sized(
            [58.0, 20.0],
            egui::Label::new(format!("{} = {value}", parameter.symbol)),
        );
        ui.spacing_mut().slider_width = (ui.available_width() - 12.0).clamp(40.0, 220.0);
        let slider = egui::Slider::new(&mut value, parameter.slider.clone())
            .clamping(egui::SliderClamping::Edits)
            .max_decimals(1)
            .show_value(false);
        let slider = ui.add(slider).on_hover_text(title(parameter.meaning));
        slider.widget_info(|| {
            egui::WidgetInfo::labeled(egui::WidgetType::Slider, true, title(parameter.name))
        });
        if slider.is_pointer_button_down_on() {
            ui.data_mut(|data| data.insert_temp(id, value));
            return;
        }
        ui.data_mut(|data| data.remove::<f64>(id));
        if value != old
            && let Ok(varied) = algorithm
                .clone()
                .varied(&algorithm.variant.clone().with(parameter, value))
        {
            self.controls.ask(Intervene::Algorithm(varied));
        }
    }

    fn lane_controls(&self, ui: &mut Ui) {
        let zoom = self.diagrams.zoom;
        for (sign, hint, factor, can) in [
            ("+", "Fewer steps", 2.0, zoom < *ZOOM.end()),
            ("−", "More steps", 0.5, zoom > *ZOOM.start()),
        ] {
            if sign_button(ui, sign, hint, can).clicked() {
                self.controls.ask(Adjust::Zoom(factor));
            }
        }
        let orders = [
            None,
            Some(LaneOrder::Boundary),
            Some(LaneOrder::Tour),
            Some(LaneOrder::Selection),
        ];
        let name = |order| match order {
            None => "Lanes to suit".into(),
            Some(LaneOrder::Boundary) => "By boundary".into(),
            Some(LaneOrder::Tour) => "By tour".into(),
            Some(LaneOrder::Selection) => "By selection".into(),
        };
        if ui.available_width() > 125.0
            && let Some(order) = picker(ui, "Lanes", (self.diagrams.order, orders), 120.0, name)
        {
            self.controls.ask(Adjust::Order(order));
        }
    }

    fn sheets(&mut self, ui: &Ui, diagram: Diagram, space: Rect) {
        if self.easel.subjects.run(Half::Beside).is_none() {
            return self.sheet(ui, (diagram, Half::Main), space);
        }
        let middle = space.center().x;
        ui.painter()
            .vline(middle, space.y_range(), (1.0, ink(ui, Ink::Border)));
        let [left, right] = self.easel.halves();
        self.sheet(ui, (diagram, left), space.with_max_x(middle - GAP / 2.0));
        self.sheet(ui, (diagram, right), space.with_min_x(middle + GAP / 2.0));
    }

    fn sheet(&mut self, ui: &Ui, (diagram, half): (Diagram, Half), rect: Rect) {
        let space = Vec2::new(rect.width(), rect.height()).max(Vec2::ONE);
        let scale = (space / diagram.least_size)
            .min_element()
            .min(least_scale(ui));
        self.easel.lay_out(
            (diagram, half),
            space / scale,
            self.recordings.traffic(half),
        );
        let is_hovered = self
            .easel
            .show(ui, (diagram, half), rect, scale)
            .is_some_and(|sheet| sheet.hovered());
        let factor = ui.input(zoom_factor);
        if is_hovered && diagram == Diagram::SPACE_TIME && factor != 1.0 {
            self.controls.follow(Adjust::Zoom(factor));
        }
    }
}
