//! The top bar of a phone or a tablet. Its menus are sheets, since nested ones have no room.

use bevy::prelude::*;
use egui::{Align, Layout, Ui};

use super::{TopBar, run_choice};
use crate::app::{
    coding::Code,
    command::{Command, Heading, Mode, Panel},
    entries::{self, Menu},
    frame::{EachFrame, Egui, Part},
    queue::Acted,
    ui::{
        Screen,
        dialog::Dialog,
        form::{Form, tighten},
        widgets::{faint, strong_button},
    },
};

/// Opens it, and is the dialog's draft.
#[derive(Event, Clone, Copy)]
enum Sheet {
    Menu,
    Learn,
}

pub(super) fn plugin(app: &mut App) {
    app.add_observer(|sheet: On<Sheet>, mut dialog: ResMut<Dialog>| dialog.open(*sheet))
        .add_observer(|_: On<Acted>, mut dialog: ResMut<Dialog>| {
            if dialog.draft::<Sheet>().is_some() {
                dialog.close();
            }
        })
        .add_systems(
            EachFrame,
            (
                show_bar.in_set(Part::TopBar),
                show_sheet.in_set(Part::Dialogs),
            ),
        );
}

fn show_bar(mut screen: ResMut<Screen>, bar: TopBar) {
    if screen.form != Form::Desk && !screen.is_embedded {
        let is_presenting = screen.is_presenting;
        screen.top_buttons(|ui| {
            if is_presenting {
                bar.clicker(ui)
            } else {
                bar.ways_on(ui)
            }
        });
    }
}

fn show_sheet(mut dialog: ResMut<Dialog>, egui: Res<Egui>, bar: TopBar) {
    let title = match dialog.draft() {
        Some(Sheet::Menu) => "Menu",
        Some(Sheet::Learn) => "Learn",
        None => return,
    };
    dialog.show(&egui, (title, 420.0), |ui, sheet: &mut Sheet| {
        ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
            tighten(ui, 22.0, 2.0);
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Wrap);
            match sheet {
                Sheet::Menu => bar.all_menus(ui),
                Sheet::Learn => bar.learn(ui),
            }
        });
        false
    });
}

impl TopBar<'_> {
    fn opener(&self, ui: &mut Ui, name: &str, sheet: Sheet) {
        if ui.button(name).clicked() {
            self.controls.ask(sheet);
        }
    }

    fn ways_on(&self, ui: &mut Ui) {
        self.opener(ui, "Menu", Sheet::Menu);
        self.opener(ui, "Learn", Sheet::Learn);
        if self.shown.is_drawing() {
            self.controls
                .named_button(ui, Command::Panel(Panel::Details), "All tools", 0.0);
        } else if self.teaching.0.is_some() {
            self.controls
                .named_button(ui, Command::ReturnToStop, "Again", 0.0);
            self.controls
                .named_button(ui, Command::CloseLesson, "Close", 0.0);
        } else {
            self.controls.button(ui, Command::Mode(Mode::Draw));
            self.controls.button(ui, Command::Panel(Panel::Details));
        }
    }

    /// A presentation is otherwise led by keys.
    fn clicker(&self, ui: &mut Ui) {
        self.opener(ui, "Menu", Sheet::Menu);
        self.controls
            .command_button(ui, Command::Present, egui::Button::new("Leave"));
        self.controls
            .named_button(ui, Command::Page(Heading::Back), "Back", 0.0);
        self.controls.command_button(
            ui,
            Command::Page(Heading::Forward),
            strong_button(ui, "Next"),
        );
    }

    fn all_menus(&self, ui: &mut Ui) {
        let choice = |ui: &mut Ui, name: &str, list: &dyn Fn(&mut Ui)| {
            ui.horizontal(|ui| {
                ui.add_sized([66.0, 20.0], egui::Label::new(faint(name)));
                list(ui);
            });
        };
        choice(ui, "Scene", &|ui| self.scene_picker(ui));
        choice(ui, "Protocol", &|ui| {
            run_choice::protocol(
                ui,
                self.shown.document.algorithm(),
                (&self.own.0, &self.files),
                &self.controls,
            )
        });
        choice(ui, "Scheduler", &|ui| self.scheduler.show(ui, false));
        self.flaw_in_force(ui);
        self.controls
            .entries(ui, &[Command::Undo, Command::CopyLink, Command::Present]);
        if ui.button("Write a protocol").clicked() {
            self.controls.ask(Code::New);
        }
        let fold = |ui: &mut Ui, menu: Menu, before: &dyn Fn(&mut Ui)| {
            egui::CollapsingHeader::new(menu.0).show_unindented(ui, |ui| {
                ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
                    before(ui);
                    self.controls.menu_entries(ui, menu);
                });
            });
        };
        fold(ui, entries::FILE, &|ui| self.recent_files(ui));
        fold(ui, entries::EDIT, &|_| {});
        fold(ui, entries::VIEW, &|ui| self.variant_list(ui));
        for menu in [
            *entries::OVERLAYS,
            *entries::PANELS,
            entries::TIME,
            entries::STRIDES,
        ] {
            fold(ui, menu, &|_| {});
        }
        fold(ui, entries::DEBUG, &|ui| self.flaw_list(ui));
        fold(ui, entries::LESSONS, &|_| {});
    }
}
