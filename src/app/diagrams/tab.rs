//! The algorithm, in its tab or beside a presentation.

use bevy::prelude::*;
use egui::{Rect, Sense, vec2};
use hexx::Vec2;

use super::{
    Diagrams,
    sheets::{Easel, least_scale},
};
use crate::{
    app::{
        canvas::Half,
        command::Tab,
        document::ProtocolFiles,
        frame::{EachFrame, Part},
        session::{ChosenLook, tab_is},
        ui::{
            Screen,
            form::sheet,
            widgets::{ground, scrolled},
        },
    },
    figure::{Diagram, Ink, diagram::zoom_on_slide},
};

const SHEET: (Diagram, Half) = (Diagram::ALGORITHM, Half::Main);

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        EachFrame,
        (
            show_on_slide.in_set(Part::Side),
            show_in_tab
                .in_set(Part::SideContent)
                .run_if(tab_is(Tab::Algorithm)),
        ),
    );
}

/// A protocol file has its editor here instead.
fn show_in_tab(mut screen: ResMut<Screen>, files: Res<ProtocolFiles>, mut easel: Easel) {
    let Some(ui) = screen.side.as_mut().filter(|_| files.shown().is_none()) else {
        return;
    };
    let scale = least_scale(ui);
    let space = Vec2::new(((ui.available_width() - 8.0) / scale).max(250.0), 100.0);
    let Some(size) = easel.lay_out(SHEET, space, None) else {
        return;
    };
    scrolled(ui, "algorithm", |ui| {
        let (rect, _) = ui.allocate_exact_size(scale * vec2(size.x, size.y), Sense::hover());
        easel.show(ui, SHEET, rect, scale);
    });
}

/// Nobody scrolls a slide, so it is scaled to fit.
fn show_on_slide(
    mut screen: ResMut<Screen>,
    diagrams: Res<Diagrams>,
    chosen: Res<ChosenLook>,
    mut easel: Easel,
) {
    let Screen {
        rest: Some(ui),
        is_presenting: true,
        ..
    } = &mut *screen
    else {
        return;
    };
    if !diagrams.is_algorithm_on_slide || easel.subjects.run(Half::Main).is_none() {
        return;
    }
    let panel =
        sheet(ui, "algorithm", 0.42 * ui.available_width()).frame(ground(ui, Ink::Panel, 8, 2));
    panel.show(ui, |ui| {
        let rect = ui.available_rect_before_wrap();
        let space = Vec2::new(
            Diagram::ALGORITHM.least_size.x.max(rect.width() / 1.1) / zoom_on_slide(&chosen.look),
            100.0,
        );
        if let Some(size) = easel.lay_out(SHEET, space, None) {
            let scale = (rect.size() / vec2(size.x, size.y)).min_elem().max(0.05);
            easel.show(
                ui,
                SHEET,
                Rect::from_min_size(rect.min, scale * vec2(size.x, size.y)),
                scale,
            );
        }
        ui.advance_cursor_after_rect(rect);
    });
}
