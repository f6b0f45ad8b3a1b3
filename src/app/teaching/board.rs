//! A stop's board. It takes the side panel's place, or if it is wide the canvas's too.

use bevy::prelude::*;
use egui::{Rect, Sense, Ui, UiBuilder, vec2};
use hexx::Vec2;

use super::{Class, Teaching};
use crate::{
    app::{
        canvas::Stage,
        command::Command,
        frame::{EachFrame, Part},
        session::{Presenting, Select, Shown},
        ui::{
            Screen,
            form::{Form, is_handheld, sheet},
            paint,
            terms::Passage,
            theme::ink,
            widgets::{ground, scrolled},
        },
    },
    figure::{
        Diagram, Ink,
        diagram::{Sheet, Table},
    },
};

/// In points.
const HANDHELD_TYPE: f32 = 12.5;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(|command: On<Command>, teaching: ResMut<Teaching>| {
        put_away(teaching, matches!(*command, Command::Tab(_)))
    })
    .add_observer(
        |select: On<Select>, teaching: ResMut<Teaching>, presenting: Res<Presenting>| {
            put_away(teaching, !select.cells.is_empty() && !presenting.0);
        },
    )
    .add_systems(
        EachFrame,
        (
            show_at_side.in_set(Part::WideDrawer),
            show_over_canvas.in_set(Part::Dialogs),
        ),
    );
}

/// One who asks for a tab or a particle wants the side panel back.
fn put_away(mut teaching: ResMut<Teaching>, is_asked: bool) {
    if let Some(class) = &mut teaching.0 {
        class.wants_side_panel |= is_asked;
    }
}

/// The class, while the window is as its stop has set it.
fn at_stop<'a>(teaching: &'a Teaching, shown: &Shown) -> Option<&'a Class> {
    teaching
        .0
        .as_ref()
        .filter(|class| !class.wants_side_panel && !class.has_left(shown))
}

fn board<'a>(teaching: &'a Teaching, shown: &Shown) -> Option<&'a Table> {
    at_stop(teaching, shown)?.staged.as_ref()?.board.as_ref()
}

fn show_at_side(mut screen: ResMut<Screen>, teaching: Res<Teaching>, shown: Shown) {
    let needs_panel = |class: &Class| {
        class.stop().view == Some(Diagram::ALGORITHM) || class.stop().focus.is_some()
    };
    // One who has begun to edit a stop's program must not lose the editor.
    screen.lesson_wants_side = teaching.0.as_ref().is_some_and(needs_panel).then_some(true);
    let Some(ui) = screen.strips() else { return };
    let Some(class) = at_stop(&teaching, &shown) else {
        return;
    };
    let table = board(&teaching, &shown);
    if let Some(table) = table.filter(|table| !table.is_wide()) {
        let mut panel = sheet(ui, "board", (0.45 * ui.available_width()).min(520.0)).frame(ground(
            ui,
            Ink::Panel,
            10,
            8,
        ));
        if Form::of(ui.ctx()) == Form::Upright {
            // A short board leaves the rest to the canvas.
            let needed = table
                .draw_in_type(ui.available_width() - 26.0, HANDHELD_TYPE)
                .size
                .y
                + 20.0;
            panel = panel.exact_size(needed.min(0.56 * ui.available_height()));
        }
        panel.show(ui, |ui| {
            let rect = ui.available_rect_before_wrap();
            show(ui, table, rect);
            ui.advance_cursor_after_rect(rect);
        });
    }
    // Pseudocode that the stop does not speak of would only draw the eye from its words.
    screen.lesson_wants_side = Some(table.is_none() && needs_panel(class));
}

fn show_over_canvas(
    mut screen: ResMut<Screen>,
    teaching: Res<Teaching>,
    shown: Shown,
    stage: Res<Stage>,
) {
    if let Some(ui) = &mut screen.canvas
        && let Some(table) = board(&teaching, &shown).filter(|table| table.is_wide())
    {
        let rect = ui.max_rect();
        ui.painter().rect_filled(rect, 0.0, ink(ui, Ink::Panel));
        let margin = ((rect.width() - 1000.0) / 2.0).max(14.0);
        show(
            ui,
            table,
            rect.with_min_y(rect.min.y + stage.chips)
                .shrink2(vec2(margin, 8.0)),
        );
    }
}

/// A handheld's board keeps its letters large enough to read, and scrolls.
fn show(ui: &mut Ui, table: &Table, rect: Rect) {
    let space = Vec2::new(rect.width(), rect.height()).max(Vec2::ONE);
    if !is_handheld(ui.ctx()) {
        return draw(ui, table, &table.draw(space), rect);
    }
    let sheet = table.draw_in_type(space.x - 6.0, HANDHELD_TYPE);
    let mut ui = ui.new_child(UiBuilder::new().id_salt(&table.title).max_rect(rect));
    scrolled(&mut ui, "board", |ui| {
        let (rect, _) = ui.allocate_exact_size(vec2(sheet.size.x, sheet.size.y), Sense::hover());
        draw(ui, table, &sheet, rect);
    });
}

fn draw(ui: &Ui, table: &Table, sheet: &Sheet, rect: Rect) {
    let corner = rect.min + vec2(0.0, (rect.height() - sheet.size.y).max(0.0) / 3.0);
    paint::placed(ui, &ui.painter_at(rect), &sheet.picture, corner, 1.0);
    let words = || {
        egui::WidgetInfo::labeled(
            egui::WidgetType::Image,
            true,
            format!("Board: {}", table.title),
        )
    };
    ui.interact(
        rect,
        ui.id().with("board"),
        if is_handheld(ui.ctx()) {
            Sense::hover()
        } else {
            Sense::CLICK | Sense::DRAG
        },
    )
    .widget_info(words);
    Passage::new(ui).picture(&sheet.picture, corner, 1.0);
}
