//! The menus, the two modes, and the choice of scene, protocol, scheduler and seed.

use std::path::Path;

use egui::{Align, Layout, Ui};

use crate::{
    app::{
        Lab,
        command::{self, Command, Menu},
        lab::{Mode, Purpose, Request},
        widgets::{bold, chevron, faint, picker, text_field},
    },
    engine::{Schedule, SchedulerKind},
    grid::EdgeColour,
    lesson::Lesson,
    observe::Algorithm,
    opened::Opened,
    protocol::Flaw,
    scene::gallery,
    words::{count, title},
};

impl Lab {
    pub(super) fn top_bar(&self, ui: &mut Ui) {
        let width = ui.available_width();
        let has_one_row = width >= 1240.0;
        ui.horizontal(|ui| {
            self.menus(ui);
            ui.add_space(8.0);
            self.named_button(ui, Command::Mode(Mode::Draw), "Draw", 60.0);
            self.named_button(ui, Command::Mode(Mode::Run), "Run", 60.0);
            ui.add_space(8.0);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                self.button(ui, Command::Present);
                if has_one_row {
                    self.run_pickers(ui, width >= 1500.0);
                }
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| self.scene_picker(ui));
            });
        });
        if !has_one_row {
            ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.run_pickers(ui, true)));
        }
    }

    fn menus(&self, ui: &mut Ui) {
        let menu = |ui: &mut Ui, menu: Menu, before: &dyn Fn(&mut Ui), inner: &[Menu]| {
            let button = egui::Button::new(menu.0).frame_when_inactive(false).stroke(egui::Stroke::NONE);
            egui::containers::menu::MenuButton::from_button(button).ui(ui, |ui| {
                ui.set_min_width(250.0);
                ui.spacing_mut().interact_size.y = 22.0;
                ui.spacing_mut().item_spacing.y = 2.0;
                before(ui);
                self.menu_entries(ui, menu);
                inner.first().into_iter().for_each(|_| drop(ui.separator()));
                for &inner in inner {
                    ui.menu_button(inner.0, |ui| {
                        ui.set_min_width(250.0);
                        self.menu_entries(ui, inner);
                    });
                }
            });
        };
        ui.scope(|ui| {
            (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (0.0, 7.0);
            menu(ui, command::FILE, &|ui| self.recent_files(ui), &[]);
            menu(ui, command::EDIT, &|_| {}, &[command::TOOLS]);
            menu(ui, command::VIEW, &|_| {}, &[command::OVERLAYS, command::TABS]);
            menu(ui, command::TIME, &|_| {}, &[command::STRIDES]);
            menu(ui, command::DEBUG, &|_| {}, &[]);
            menu(ui, command::LESSONS, &|ui| self.lesson_list(ui), &[]);
            menu(ui, command::HELP, &|_| {}, &[]);
        });
    }

    fn recent_files(&self, ui: &mut Ui) {
        ui.add_enabled_ui(!self.settings.recent.is_empty(), |ui| {
            ui.menu_button("Recent files", |ui| {
                for path in self.settings.recent.iter().map(Path::new) {
                    let name = path.file_name().unwrap_or_default().to_string_lossy();
                    if ui.button(name).on_hover_text(path.to_string_lossy()).clicked() {
                        self.ask(Request::File(Purpose::Open, path.to_owned()));
                    }
                }
            });
        });
    }

    fn lesson_list(&self, ui: &mut Ui) {
        for (number, lesson) in (1..).zip(Lesson::built_in()) {
            if ui.button(format!("{number}. {}", lesson.title)).clicked() {
                self.ask(Request::Show(Box::new(Opened::Lesson(lesson.clone())), None));
            }
        }
        ui.separator();
    }

    fn scene_picker(&self, ui: &mut Ui) {
        let width = ui.available_width().min(270.0);
        let list = egui::ComboBox::from_id_salt("scene")
            .selected_text(bold(self.scene_name(), 14.0))
            .icon(chevron)
            .width(width)
            .truncate();
        let shown = ui.scope(|ui| {
            ui.set_max_width(width);
            list.show_ui(ui, |ui| {
                ui.spacing_mut().interact_size.y = 22.0;
                ui.spacing_mut().item_spacing.y = 1.0;
                for scene in gallery::names().filter_map(gallery::find) {
                    if ui
                        .selectable_label(scene.name == self.scene_name(), &scene.name)
                        .on_hover_text(&scene.description)
                        .clicked()
                    {
                        self.ask(Request::Show(Box::new(Opened::of_scene(scene)), None));
                    }
                }
            })
        });
        shown.inner.response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::ComboBox, true, "Scene"));
        let particles = count(self.editor.shape().len(), "particle");
        let dark = count(self.editor.census().edges[EdgeColour::DarkBlue as usize], "dark-blue edge");
        let fits = |text: &String| 6.6 * text.len() as f32 <= ui.available_width();
        if let Some(text) = [format!("{particles} · {dark}"), particles].into_iter().find(fits) {
            ui.label(faint(text));
        }
    }

    /// Laid out from the right.
    fn run_pickers(&self, ui: &mut Ui, has_captions: bool) {
        let caption = |ui: &mut Ui, text| {
            has_captions.then(|| ui.label(faint(text)));
            ui.add_space(if has_captions { 4.0 } else { 0.0 });
        };
        let schedule = self.schedule_in_force();
        if let Some(text) = text_field(ui, "Seed", &schedule.seed.to_string(), |field| field.desired_width(52.0)) {
            self.ask(match text.trim().parse() {
                Ok(seed) => Request::Schedule(Schedule { seed, ..schedule.clone() }),
                Err(_) => Request::Complain(format!("“{text}” is no seed. A seed is a whole number from 0 up.")),
            });
        }
        ui.label(faint("Seed"));
        let kinds = (schedule.scheduler, SchedulerKind::ALL.iter().copied());
        if let Some(scheduler) = picker(ui, "Scheduler", kinds, 138.0, |kind| title(kind.name())) {
            self.ask(Request::Schedule(Schedule { scheduler, ..schedule.clone() }));
        }
        caption(ui, "Scheduler");
        if self.algorithm.name() == Algorithm::NAMES[0] {
            let flaws = (self.algorithm.flaw(), [None].into_iter().chain(Flaw::ALL.iter().copied().map(Some)));
            let name = |flaw: Option<Flaw>| flaw.map_or("No flaw".into(), |flaw| title(flaw.name()));
            picker(ui, "Flaw", flaws, 90.0, name)
                .into_iter()
                .for_each(|flaw| self.ask(Request::Algorithm(Algorithm::common_direction(flaw))));
        }
        let names = Algorithm::NAMES.iter().copied().chain(self.own.iter().map(Algorithm::name));
        if let Some(name) = picker(ui, "Protocol", (self.algorithm.name(), names), 160.0, title) {
            let own = self.own.iter().find(|own| own.name() == name).cloned();
            own.or(Algorithm::named(name, None).ok())
                .into_iter()
                .for_each(|algorithm| self.ask(Request::Algorithm(algorithm)));
        }
        caption(ui, "Protocol");
    }
}
