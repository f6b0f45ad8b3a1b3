//! The menus, the two modes, and the choice of what runs.

mod handheld;

use std::path::Path;

use bevy::{ecs::system::SystemParam, prelude::*};
use egui::{
    Align, Layout, Panel, RichText, Ui,
    containers::menu::{MenuButton, is_in_menu},
};

use super::{run_choice, scheduler_choice::SchedulerChoice};
use crate::{
    app::{
        coding::Code,
        command::{self, Command, Mode},
        comparing::Variants,
        document::{OpenFile, OwnProtocols, ProtocolFiles, Show},
        entries::{self, Menu},
        frame::{EachFrame, Part},
        platform::{IS_BROWSER, Settings},
        session::Shown,
        teaching::Teaching,
        ui::{
            Controls, HasControls, Screen,
            form::{Form, tighten},
            theme::ink,
            widgets::{bold, chevron, drop_down, faint, ground},
        },
    },
    figure::Ink,
    lesson::Lesson,
    observe::Setup,
    opened::Opened,
    scene::gallery,
    task::Task,
    words::count,
};

#[derive(SystemParam)]
struct TopBar<'w> {
    controls: Controls<'w>,
    shown: Shown<'w>,
    settings: Res<'w, Settings>,
    own: Res<'w, OwnProtocols>,
    files: Res<'w, ProtocolFiles>,
    variants: Variants<'w>,
    teaching: Res<'w, Teaching>,
    scheduler: SchedulerChoice<'w>,
}

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(handheld::plugin)
        .add_systems(EachFrame, show.in_set(Part::TopBar));
}

fn show(mut screen: ResMut<Screen>, bar: TopBar, has_controls: Res<HasControls>) {
    if let Screen {
        rest: Some(ui),
        is_workbench: true,
        form: Form::Desk,
        ..
    } = &mut *screen
    {
        Panel::top("top bar")
            .frame(ground(ui, Ink::Panel, 12, 8))
            .show(ui, |ui| {
                if has_controls.0 {
                    bar.top_bar(ui)
                } else {
                    bar.plain_bar(ui)
                }
            });
    }
}

impl TopBar<'_> {
    /// The scene, and three ways on. All else is in one menu.
    fn plain_bar(&self, ui: &mut Ui) {
        let is_at_stop = self.teaching.wants_controls(&self.shown).is_some();
        ui.horizontal(|ui| {
            drop_down(ui, "Menu", |ui| {
                ui.set_min_width(130.0);
                self.menus(ui)
            });
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if is_at_stop {
                    self.controls.button(ui, Command::Present);
                    self.controls
                        .button(ui, Command::Panel(command::Panel::Controls));
                } else {
                    if ui.button("Write a protocol").clicked() {
                        self.controls.ask(Code::New);
                    }
                    let other = if self.shown.is_drawing() {
                        Mode::Run
                    } else {
                        Mode::Draw
                    };
                    self.controls.button(ui, Command::Mode(other));
                }
                drop_down(ui, "Learn", |ui| {
                    ui.set_min_width(250.0);
                    self.learn(ui);
                });
                if !is_at_stop {
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                        self.scene_picker(ui);
                        self.unusual_choices(ui);
                    });
                }
            });
        });
    }

    /// What runs goes unsaid only while it is what runs at first.
    fn unusual_choices(&self, ui: &mut Ui) {
        let (algorithm, usual) = (self.shown.document.algorithm(), Setup::default());
        if algorithm.name() != usual.algorithm.name() {
            run_choice::protocol(ui, algorithm, (&self.own.0, &self.files), &self.controls);
        }
        self.flaw_in_force(ui);
        if self.shown.document.schedule().scheduler != usual.schedule.scheduler {
            self.scheduler.show(ui, false);
        }
    }

    /// A flaw that is on must not be forgotten.
    fn flaw_in_force(&self, ui: &mut Ui) {
        let algorithm = self.shown.document.algorithm();
        if algorithm.variant.flaw.is_some() {
            let name = RichText::new(format!(
                "Flaw: {}",
                run_choice::flaw_name(algorithm.variant.flaw)
            ));
            drop_down(ui, name.color(ui.visuals().error_fg_color), |ui| {
                run_choice::flaws(ui, algorithm, &self.controls)
            });
        }
    }

    fn top_bar(&self, ui: &mut Ui) {
        let flaw = if self.shown.document.algorithm().variant.flaw.is_some() {
            190.0
        } else {
            0.0
        };
        let width = ui.available_width() - flaw;
        let has_one_row = width >= 990.0;
        ui.horizontal(|ui| {
            self.menus(ui);
            ui.add_space(8.0);
            self.controls
                .named_button(ui, Command::Mode(Mode::Draw), "Draw", 60.0);
            self.controls
                .named_button(ui, Command::Mode(Mode::Run), "Watch", 60.0);
            ui.add_space(8.0);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                self.controls.shut_button(ui, command::Panel::Controls);
                self.controls.button(ui, Command::Present);
                if has_one_row {
                    self.run_pickers(ui, width >= 1300.0);
                }
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    self.scene_picker(ui)
                });
            });
        });
        if !has_one_row {
            ui.horizontal(|ui| {
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    self.run_pickers(ui, true)
                })
            });
        }
    }

    fn menus(&self, ui: &mut Ui) {
        let menu = |ui: &mut Ui, menu: Menu, before: &dyn Fn(&mut Ui), inner: &[Menu]| {
            let content = |ui: &mut Ui| {
                ui.set_min_width(250.0);
                tighten(ui, 22.0, 2.0);
                before(ui);
                self.controls.menu_entries(ui, menu);
                if !inner.is_empty() {
                    ui.separator();
                }
                for &inner in inner {
                    drop_down(ui, inner.0, |ui| {
                        ui.set_min_width(250.0);
                        self.controls.menu_entries(ui, inner);
                    });
                }
            };
            if is_in_menu(ui) {
                drop_down(ui, menu.0, content);
            } else {
                let button = egui::Button::new(menu.0)
                    .frame_when_inactive(false)
                    .stroke(egui::Stroke::NONE);
                MenuButton::from_button(button).ui(ui, content);
            }
        };
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            ui.spacing_mut().button_padding.x = 7.0;
            menu(ui, entries::FILE, &|ui| self.recent_files(ui), &[]);
            menu(ui, entries::EDIT, &|_| {}, &[entries::TOOLS]);
            menu(
                ui,
                entries::VIEW,
                &|ui| self.variant_list(ui),
                &[*entries::OVERLAYS, *entries::PANELS],
            );
            menu(ui, entries::TIME, &|_| {}, &[entries::STRIDES]);
            menu(ui, entries::DEBUG, &|ui| self.flaw_list(ui), &[]);
            menu(ui, entries::LESSONS, &|ui| self.lesson_list(ui), &[]);
            menu(ui, entries::HELP, &|_| {}, &[]);
        });
    }

    fn recent_files(&self, ui: &mut Ui) {
        if IS_BROWSER {
            return;
        }
        ui.add_enabled_ui(!self.settings.recent.is_empty(), |ui| {
            drop_down(ui, "Recent files", |ui| {
                for path in self.settings.recent.iter().map(Path::new) {
                    let name = path.file_name().unwrap_or_default().to_string_lossy();
                    if ui
                        .button(name)
                        .on_hover_text(path.to_string_lossy())
                        .clicked()
                    {
                        self.controls.ask(OpenFile(path.to_owned()));
                    }
                }
            });
        });
    }

    fn learn(&self, ui: &mut Ui) {
        tighten(ui, 22.0, 2.0);
        self.lesson_list(ui);
        self.controls.entries(ui, &[Command::Practise]);
    }

    fn lesson_list(&self, ui: &mut Ui) {
        let lecture = Lesson::lecture();
        if ui.button(&lecture.title).clicked() {
            self.controls
                .ask(Show::new(Opened::Lesson(lecture.clone()), None).guarded());
        }
        ui.separator();
        for (number, lesson) in (1..).zip(Lesson::built_in()) {
            let tick = if self.settings.finished.contains(&lesson.title) {
                "✓"
            } else {
                ""
            };
            if ui
                .add(egui::Button::new(format!("{number}. {}", lesson.title)).right_text(tick))
                .clicked()
            {
                self.controls
                    .ask(Show::new(Opened::Lesson(lesson.clone()), None).guarded());
            }
        }
        drop_down(ui, "Tasks", |ui| {
            for task in Task::built_in() {
                if ui.button(&task.title).clicked() {
                    self.controls
                        .ask(Show::new(Opened::Task(task.clone()), None).guarded());
                }
            }
        });
        ui.separator();
    }

    fn scene_picker(&self, ui: &mut Ui) {
        let has_changes = self.shown.document.has_changes();
        let width = (ui.available_width() - if has_changes { 72.0 } else { 0.0 }).min(270.0);
        let list = egui::ComboBox::from_id_salt("scene")
            .selected_text(bold(self.shown.document.name(), 14.0))
            .icon(chevron)
            .width(width)
            .truncate();
        let shown = ui.scope(|ui| {
            ui.set_max_width(width);
            list.show_ui(ui, |ui| {
                tighten(ui, 22.0, 1.0);
                for scene in gallery::names().filter_map(gallery::find) {
                    if ui
                        .selectable_label(scene.name == self.shown.document.name(), &scene.name)
                        .on_hover_text(&scene.description)
                        .clicked()
                    {
                        self.controls.ask(Show::scene(scene).guarded());
                    }
                }
            })
        });
        shown
            .inner
            .response
            .widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::ComboBox, true, "Scene"));
        if has_changes {
            ui.label(bold("not saved", 13.0).color(ink(ui, Ink::Accent)))
                .on_hover_text("File, Save puts it in a file");
        }
        let particles = count(self.shown.document.shape().len(), "particle");
        if self
            .controls
            .availability
            .is_on(Command::Panel(command::Panel::Controls))
            && 6.6 * particles.len() as f32 <= ui.available_width()
        {
            ui.label(faint(particles));
        }
    }

    fn variant_list(&self, ui: &mut Ui) {
        ui.add_enabled_ui(self.shown.run().is_some(), |ui| {
            drop_down(ui, "Put beside this run", |ui| self.variants.show(ui))
        });
    }

    fn flaw_list(&self, ui: &mut Ui) {
        let algorithm = self.shown.document.algorithm();
        ui.add_enabled_ui(!algorithm.description.flaws.is_empty(), |ui| {
            drop_down(ui, "Flaw", |ui| {
                run_choice::flaws(ui, algorithm, &self.controls)
            });
        });
    }

    /// Laid out from the right.
    fn run_pickers(&self, ui: &mut Ui, has_space: bool) {
        let caption = |ui: &mut Ui, text| {
            if has_space {
                ui.label(faint(text));
                ui.add_space(4.0);
            }
        };
        self.scheduler.show(ui, has_space);
        caption(ui, "Scheduler");
        let algorithm = self.shown.document.algorithm();
        self.flaw_in_force(ui);
        run_choice::protocol(ui, algorithm, (&self.own.0, &self.files), &self.controls);
        caption(ui, "Protocol");
    }
}
