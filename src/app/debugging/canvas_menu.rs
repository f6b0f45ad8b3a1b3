//! The menu of whatever is clicked on the canvas. A presentation has it too.

use bevy::{ecs::system::SystemParam, prelude::*};
use egui::{Popup, Pos2, SetOpenCommand, Ui};

use super::{card::ShowCard, object_menus};
use crate::{
    app::{
        canvas::{Picking, Pointer, Stage, cursor_has_focus, widget},
        command::{Command, Heading, Stride},
        comparing::Variants,
        editing::Edit,
        frame::{EachFrame, Egui, Part},
        pen::SetStrokes,
        playback::Go,
        queue::Queue,
        session::{ChosenLook, Embedded, Looking, Presenting, Select, Selection, Shown},
        ui::{
            Controls,
            widgets::{bold, within_screen},
        },
    },
    figure::RADIUS,
    grid::Cell,
    history::{Timeline, trail::Hop},
    scene::editor::Piece,
    words::underline_labels,
};

/// How far from its middle a message is hit, in the units of the plane.
const REACH: f32 = 0.2;

enum Object {
    Selection,
    Message(Hop),
    /// The run itself, for a click on an empty cell.
    Run(Cell),
}

#[derive(Resource, Default)]
struct CanvasMenu {
    open: Option<(Object, Pos2)>,
    /// It has yet to be shown for the first time.
    is_new: bool,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<CanvasMenu>().add_systems(
        EachFrame,
        (open.in_set(Picking), show.in_set(Part::Dialogs)),
    );
}

fn open(
    mut menu: ResMut<CanvasMenu>,
    mut pointer: ResMut<Pointer>,
    (stage, embedded, selection): (Res<Stage>, Res<Embedded>, Res<Selection>),
    shown: Shown,
    looking: Looking,
    queue: Res<Queue>,
) {
    let plain_click = pointer.click.filter(|_| !pointer.has_shift);
    let Some((at, run)) = pointer
        .secondary_click
        .or(plain_click)
        .zip(shown.run())
        .filter(|_| !embedded.0)
    else {
        return;
    };
    let (view, frame) = (&stage.main, stage.main.frame());
    let (point, cell) = (view.world_from_screen(at), view.cell_from_screen(at));
    let particle = run.view().occupant(cell);
    let is_on_body =
        particle.is_some() && point.distance(view.world_from_cell(cell)) < 1.2 * RADIUS;
    let messages = if is_on_body {
        Vec::new()
    } else {
        shown.subject().messages_drawn(frame, &looking.look())
    };
    let distance = |offset: hexx::Vec2| point.distance(view.world_from_cell(frame.origin) + offset);
    let nearest = messages
        .into_iter()
        .filter(|one| distance(one.2) < REACH)
        .min_by(|one, other| distance(one.2).total_cmp(&distance(other.2)));
    let object = match (
        nearest.and_then(|(to, place, _)| Hop::waiting(run.view(), to, place)),
        particle,
    ) {
        (Some(hop), _) => Object::Message(hop),
        _ if pointer.secondary_click.is_none() => return,
        (None, Some(particle)) => {
            let name = shown.document.shape().cell(particle);
            if !selection.cells().contains(&name) {
                queue.ask(Select {
                    cells: vec![name],
                    adds: false,
                });
            }
            Object::Selection
        }
        (None, None) => Object::Run(cell),
    };
    queue.ask(Go::Pause);
    pointer.click = None;
    *menu = CanvasMenu {
        open: Some((object, at)),
        is_new: true,
    };
}

#[derive(SystemParam)]
struct Entries<'w> {
    controls: Controls<'w>,
    shown: Shown<'w>,
    selection: Res<'w, Selection>,
    presenting: Res<'w, Presenting>,
    chosen: Res<'w, ChosenLook>,
    variants: Variants<'w>,
}

fn show(mut menu: ResMut<CanvasMenu>, egui: Res<Egui>, entries: Entries) {
    let opening = std::mem::take(&mut menu.is_new).then_some(SetOpenCommand::Bool(true));
    let (Some((object, at)), Some(run), Some(canvas)) = (
        &menu.open,
        entries.shown.run(),
        egui.read_response(widget()),
    ) else {
        return;
    };
    let popup = Popup::menu(&canvas)
        .open_memory(opening)
        .at_position(*at)
        .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside)
        .info(egui::UiStackInfo::new(egui::UiKind::Menu).with_tag_value(
            egui::containers::menu::MenuConfig::MENU_CONFIG_TAG,
            object_menus::config(),
        ));
    if popup
        .show(|ui| within_screen(ui, |ui| entries.show(ui, object, run)))
        .is_none()
    {
        menu.open = None;
    }
}

impl Entries<'_> {
    fn show(&self, ui: &mut Ui, object: &Object, run: &Timeline) {
        // The menu that the cursor has opened takes over its keys.
        if cursor_has_focus(ui.ctx()) && !ui.is_sizing_pass() {
            ui.memory_mut(|memory| {
                memory.stop_text_input();
                memory.move_focus(egui::FocusDirection::Next);
            });
        }
        object_menus::tighten(ui);
        ui.set_min_width(170.0);
        ui.set_max_width(230.0);
        match object {
            Object::Message(hop) => {
                ui.add(egui::Label::new(bold(underline_labels(&hop.text), 14.0)).wrap());
                object_menus::message(ui, &self.controls, run, hop);
            }
            &Object::Run(cell) => {
                self.reshape(ui, run, cell);
                if !self.chosen.look.strokes.is_empty() && ui.button("Wipe the strokes").clicked() {
                    self.controls.ask(SetStrokes(default()));
                    ui.close();
                }
                ui.label(bold("Put beside this run", 14.0));
                self.variants.show(ui);
            }
            Object::Selection => {
                let Some(particle) = self.selection.particle(&self.shown.document) else {
                    return ui.close();
                };
                ui.label(bold(run.view().place(particle).head.to_string(), 14.0));
                if self.presenting.0 && ui.button("Show its state").clicked() {
                    self.controls.ask(ShowCard(true));
                    ui.close();
                }
                object_menus::scheduling(ui, &self.controls, run, particle);
                let next_turn = Command::Step(Heading::Forward, Some(Stride::Activity));
                if self
                    .controls
                    .named_button(ui, next_turn, "Go to its next turn", 0.0)
                    .clicked()
                {
                    ui.close();
                }
                ui.separator();
                object_menus::turnings(ui, &self.controls, run);
                self.reshape(ui, run, run.view().place(particle).head);
                ui.separator();
                object_menus::particle_faults(ui, &self.controls, run, &self.selection, particle);
            }
        }
    }

    /// Offers to add a particle on a cell or to take it away, if the shape can then run.
    fn reshape(&self, ui: &mut Ui, run: &Timeline, cell: Cell) {
        let editor = self.shown.document.editor();
        let is_held = |cell| editor.shape().at(cell).is_some();
        let has_neighbour = cell.neighbours().into_iter().any(is_held);
        let (words, can_run) = match editor.at(cell) {
            // Their scene is no longer what is on show.
            _ if run.view().counters().moves > 0 => return,
            None if has_neighbour => ("Add a particle, and run again", true),
            Some(Piece::Particle(_)) => (
                "Remove it, and run again",
                has_neighbour && cell.leaves_joined(is_held),
            ),
            _ => return,
        };
        let button = ui.add_enabled(can_run, egui::Button::new(words));
        if button
            .on_disabled_hover_text("The rest would not be one connected shape")
            .clicked()
        {
            self.controls.ask(Edit::Toggle(cell));
            ui.close();
        }
    }
}
