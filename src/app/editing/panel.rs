//! The panel of draw mode: tools, and counts that follow the brush.

use bevy::{ecs::system::SystemParam, prelude::*};
use egui::{RichText, Ui};

use super::{Brush, Edit, MIN_DRAWING_SCALE, Symmetry};
use crate::{
    app::{
        canvas::Stage,
        command::{Command, Heading, Mode, Tool},
        document::Document,
        entries::TOOLS,
        frame::{EachFrame, Part},
        session::Selection,
        ui::{
            Controls, HasControls, Screen,
            form::Form,
            theme::ink,
            widgets::{
                column, faint, picker, row, scrolled, section, strip, strong_button, text_field,
            },
        },
    },
    figure::Ink,
    grid::{Chirality, EdgeColour},
    scene::Turning,
    words::{count, grouped, title},
};

#[derive(SystemParam)]
struct DrawPanel<'w> {
    controls: Controls<'w>,
    document: Res<'w, Document>,
    brush: Res<'w, Brush>,
    selection: Res<'w, Selection>,
    stage: Res<'w, Stage>,
    has_controls: Res<'w, HasControls>,
}

pub(super) fn plugin(app: &mut App) {
    let systems = (
        show_hint.in_set(Part::Guidance),
        show.in_set(Part::SideContent),
    );
    app.add_systems(EachFrame, systems.run_if(resource_equals(Mode::Draw)));
}

fn show(mut screen: ResMut<Screen>, panel: DrawPanel) {
    if let Some(ui) = &mut screen.side {
        scrolled(ui, "draw", |ui| panel.draw_panel(ui));
    }
}

fn show_hint(mut screen: ResMut<Screen>, panel: DrawPanel) {
    if screen.form != Form::Desk {
        return panel.handheld_hint(&mut screen);
    }
    let has_top_bar = screen.is_workbench;
    if let Some(ui) = screen.strips() {
        strip(ui, "hint", Ink::AccentWash, |ui| {
            ui.horizontal(|ui| {
                let done = strong_button(ui, "Done");
                panel
                    .controls
                    .command_button(ui, Command::Mode(Mode::Run), done);
                if has_top_bar {
                    panel.controls.named_button(ui, Command::New, "Clear", 0.0);
                } else {
                    panel.tool_list(ui);
                }
                if panel.brush.tool == Tool::Flip {
                    panel.turnings(ui);
                }
                ui.add(egui::Label::new(RichText::new(panel.drawing_hint()).size(16.0)).wrap());
            });
        });
    }
}

impl DrawPanel<'_> {
    fn handheld_hint(&self, screen: &mut Screen) {
        screen.buttons("drawing buttons", |ui| {
            self.controls
                .command_button(ui, Command::Mode(Mode::Run), strong_button(ui, "Done"));
            self.controls.named_button(ui, Command::New, "Clear", 0.0);
            self.controls.button(ui, Command::Undo);
            if self.brush.floating.is_some() {
                self.controls.button(ui, Command::Place);
            } else {
                self.controls.button(ui, Command::Fit);
            }
        });
        let hint = match (&self.brush.floating, self.brush.tool) {
            (Some(_), _) => "This is a preview. Place keeps it, and Undo drops it.",
            _ if self.stage.main.scale < MIN_DRAWING_SCALE => self.drawing_hint(),
            (_, Tool::Particle | Tool::Obstacle) => {
                "Tap or drag to add or remove. Two fingers move the view."
            }
            (_, Tool::Flip) => "Tap a particle to turn its ports.",
            (_, Tool::Line) => "Drag from one end of the line to the other.",
            (_, Tool::Hexagon | Tool::Ring) => "Drag from the middle outwards.",
            (_, Tool::Select) => "Drag a box to select. Drag the selection to move it.",
            (_, Tool::Centre) => "Tap the centre of symmetry.",
        };
        if let Some(ui) = screen.strips() {
            strip(ui, "hint", Ink::AccentWash, |ui| {
                ui.label(hint);
                if self.brush.tool == Tool::Flip {
                    ui.horizontal(|ui| self.turnings(ui));
                }
            });
        }
    }

    /// For a presentation, which has no panel.
    fn tool_list(&self, ui: &mut Ui) {
        let tools = (
            Command::Tool(self.brush.tool),
            TOOLS.1[0].iter().map(|entry| entry.command),
        );
        if let Some(tool) = picker(ui, "Tool", tools, 60.0, |tool| tool.entry().label.into()) {
            self.controls.ask(tool);
        }
    }

    fn turnings(&self, ui: &mut Ui) {
        for (turning, name) in [
            (Turning::Chirality, "Chirality"),
            (Turning::Compass, "Compass"),
        ] {
            let button = if turning == self.brush.turning {
                strong_button(ui, name)
            } else {
                egui::Button::new(name)
            };
            if ui.add(button).clicked() {
                self.controls.ask(Edit::Turning(turning));
            }
        }
    }

    fn has_common_direction(&self) -> bool {
        self.document
            .algorithm()
            .description
            .assumes
            .common_direction
    }

    fn draw_panel(&self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.x = 4.0;
        ui.spacing_mut().button_padding.x = 4.0;
        let width = ((ui.available_width() - 16.0) / 4.0).floor();
        let buttons = |ui: &mut Ui, commands: &[(Command, &str)]| {
            ui.horizontal(|ui| {
                for &(command, text) in commands {
                    self.controls.named_button(ui, command, text, width);
                }
            });
        };
        section(ui, "Tools");
        for tools in TOOLS.1[0].chunks(4) {
            buttons(
                ui,
                &tools
                    .iter()
                    .map(|entry| (entry.command, entry.label))
                    .collect::<Vec<_>>(),
            );
        }
        buttons(
            ui,
            &[
                (Command::Undo, "Undo"),
                (Command::Redo, "Redo"),
                (Command::Copy, "Copy"),
                (Command::Paste, "Paste"),
            ],
        );
        self.counts(ui);
        ui.add_space(8.0);
        let more = egui::CollapsingHeader::new("More")
            .id_salt(self.has_controls.0)
            .default_open(self.has_controls.0);
        more.show_unindented(ui, |ui| self.more(ui, buttons));
    }

    fn more(&self, ui: &mut Ui, buttons: impl Fn(&mut Ui, &[(Command, &str)])) {
        section(ui, "Symmetry");
        ui.horizontal_wrapped(|ui| {
            for (symmetry, name) in Symmetry::ALL
                .into_iter()
                .zip(["None", "2-fold", "3-fold", "6-fold", "Mirrored"])
            {
                let button = if symmetry == self.brush.symmetry {
                    strong_button(ui, name)
                } else {
                    egui::Button::new(name)
                };
                if ui.add(button).clicked() {
                    self.controls.ask(Edit::Symmetry(symmetry));
                }
            }
        });
        section(
            ui,
            if self.selection.cells().is_empty() {
                "The whole scene"
            } else {
                "The selection"
            },
        );
        let [left, right] = [Heading::Forward, Heading::Back].map(Command::Rotate);
        buttons(
            ui,
            &[
                (left, "↺ 60°"),
                (right, "↻ 60°"),
                (Command::Mirror, "Mirror"),
                (Command::Place, "Place"),
            ],
        );
        let [left, right] = [Chirality::CounterClockwise, Chirality::Clockwise]
            .map(|way| Command::SetChirality(Some(way)));
        buttons(
            ui,
            &[
                (left, "All ↺"),
                (right, "All ↻"),
                (Command::SetChirality(None), "Random"),
                (Command::Delete, "Delete"),
            ],
        );
        section(ui, "Name and description");
        let (scene, wide) = (self.document.scene(), ui.available_width() - 4.0);
        if let Some(name) = text_field(ui, "Name", &scene.name, |field| {
            field.desired_width(wide).hint_text("Untitled")
        }) {
            self.controls.ask(Edit::Name(name));
        }
        if let Some(description) = text_field(ui, "Description", &scene.description, |field| {
            field.desired_width(wide).hint_text("What to watch")
        }) {
            self.controls.ask(Edit::Description(description));
        }
        section(ui, "Start from");
        buttons(
            ui,
            &[
                (Command::Gallery, "Gallery…"),
                (Command::Generate, "Generate…"),
            ],
        );
    }

    fn counts(&self, ui: &mut Ui) {
        let (census, shape) = (self.document.editor().census(), self.document.shape());
        section(ui, "This shape");
        let edges = EdgeColour::ALL.map(|colour| {
            (
                format!("{} edges", title(&colour.name()[..1]) + &colour.name()[1..]),
                census.edges[colour as usize],
            )
        });
        let others = [
            ("Grey components", census.grey_components.len()),
            ("Holes", census.holes),
        ]
        .map(|(name, number)| (name.into(), number));
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = -4.0;
            for (name, number) in [("Particles".into(), shape.len())]
                .into_iter()
                .chain(edges)
                .chain(others)
            {
                row(ui, None, |ui| {
                    (
                        column(ui, 150.0, |ui| ui.label(faint(name))),
                        ui.label(grouped(number as u64)),
                    )
                });
            }
        });
        let (verdict, colour) = match census.parts {
            0 => ("It cannot run: it has no particles.".into(), Ink::Faint),
            1 => ("It is connected, so it can run.".into(), Ink::Success),
            parts => (
                format!("It cannot run: it is in {}.", count(parts, "separate part")),
                Ink::Alarm,
            ),
        };
        ui.label(RichText::new(verdict).color(ink(ui, colour)));
    }

    fn drawing_hint(&self) -> &'static str {
        match (&self.brush.floating, self.brush.tool) {
            (Some(floating), _) if floating.follows_pointer => {
                "Click to place it. R turns it, M mirrors it, and Escape drops it."
            }
            (Some(_), _) => {
                "This is a preview. Click or press Enter to keep it, or Escape to drop it."
            }
            _ if self.stage.main.scale < MIN_DRAWING_SCALE => {
                "Zoom in to draw: the cells are too small to aim at."
            }
            (_, Tool::Particle) if !self.has_common_direction() => {
                "Click or drag to add or remove particles. Point at an edge to see its port numbers."
            }
            (_, Tool::Particle) => {
                "Click or drag to add or remove particles. Point at an edge to see why it has \
                 its colour."
            }
            (_, Tool::Obstacle) => {
                "Click or drag to add or remove obstacles. To particles they look empty."
            }
            (_, Tool::Flip) => match self.brush.turning {
                Turning::Chirality => {
                    "Click or drag over particles to turn their ports the other way round. Shift selects several."
                }
                Turning::Compass if self.has_common_direction() => {
                    "Under this protocol every port 0 is East. A compass that you turn shows only under another."
                }
                Turning::Compass => {
                    "Click a particle to turn its port 0 by a sixth of a turn. Shift selects several."
                }
            },
            (_, Tool::Line) => "Drag from one end of the line to the other. The right button pans.",
            (_, Tool::Hexagon | Tool::Ring) => {
                "Drag from the middle outwards. The right button pans."
            }
            (_, Tool::Select) => {
                "Click or drag a box to select, with Shift to add. Drag the selection to move it."
            }
            (_, Tool::Centre) => "Click the cell that is to be the centre of symmetry.",
        }
    }
}
