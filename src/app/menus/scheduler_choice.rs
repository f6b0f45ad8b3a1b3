//! The list of schedulers, with the seed and the bound on waiting at its foot.

use bevy::{ecs::system::SystemParam, prelude::*};
use clap::ValueEnum;
use egui::{ComboBox, PopupCloseBehavior, Ui};

use crate::{
    Seed,
    app::{
        debugging::Intervene,
        notice::News,
        queue::Queue,
        session::{Scheduling, Shown},
        steering::Schedules,
        ui::{
            form::tighten,
            typing,
            widgets::{chevron, column, faint, text_field},
        },
    },
    engine::{Schedule, SchedulerKind},
    words::{grouped, title},
};

const SEED: &str = "Seed";
const BOUND: &str = "Bound on waiting";

#[derive(SystemParam)]
pub(super) struct SchedulerChoice<'w> {
    shown: Shown<'w>,
    scheduling: Res<'w, Scheduling>,
    queue: Res<'w, Queue>,
}

impl SchedulerChoice<'_> {
    /// With `has_space`, the button names the seed too.
    pub(super) fn show(&self, ui: &mut Ui, has_space: bool) {
        let list = ComboBox::from_id_salt("Scheduler")
            .selected_text(self.name(has_space))
            .width(60.0)
            .height(420.0)
            .icon(chevron)
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        let mut wanted = self.shown.document.schedule().clone();
        let shown = list.show_ui(ui, |ui| {
            tighten(ui, 22.0, 2.0);
            self.schedulers(ui, &mut wanted);
            ui.separator();
            self.numbers(ui, &mut wanted);
        });
        if typing::waiting(ui.ctx()).is_some_and(|typing| [SEED, BOUND].contains(&&*typing.field)) {
            egui::Popup::open_id(ui.ctx(), shown.response.id.with("popup"));
            ui.ctx().request_repaint();
        }
        if wanted != *self.shown.document.schedule() {
            self.queue.ask(Intervene::Schedule(wanted));
        }
        shown.response.widget_info(|| {
            egui::WidgetInfo::labeled(egui::WidgetType::ComboBox, true, "Scheduler")
        });
    }

    fn name(&self, has_space: bool) -> String {
        let schedule = self.shown.document.schedule();
        let (name, seed) = (title(schedule.scheduler.name()), schedule.seed.to_string());
        match self.shown.run().map(|run| run.view()) {
            _ if *self.scheduling != Scheduling::Off => "You".into(),
            Some(view) if !view.held_for_ever().is_empty() => format!("{name}, unfair"),
            _ if has_space && schedule.seed != Seed(0) && seed.len() <= 6 => {
                format!("{name}, seed {seed}")
            }
            _ => name,
        }
    }

    fn schedulers(&self, ui: &mut Ui, wanted: &mut Schedule) {
        let is_user = *self.scheduling != Scheduling::Off;
        for (is_adversarial, heading) in [
            (false, "Always fair"),
            (true, "Adversaries, kept fair by the bound"),
        ] {
            ui.label(faint(heading));
            for &kind in SchedulerKind::ALL
                .iter()
                .filter(|kind| kind.is_adversarial() == is_adversarial)
            {
                let meaning = kind
                    .to_possible_value()
                    .and_then(|value| Some(value.get_help()?.to_string()));
                let entry =
                    ui.selectable_label(!is_user && wanted.scheduler == kind, title(kind.name()));
                if entry.on_hover_text(meaning.unwrap_or_default()).clicked() {
                    wanted.scheduler = kind;
                    self.queue.ask(Schedules(Scheduling::Off));
                    ui.close();
                }
            }
        }
        ui.separator();
        if ui
            .add_enabled(
                self.shown.run().is_some(),
                egui::Button::selectable(is_user, "You, by clicking"),
            )
            .clicked()
        {
            self.queue.ask(Schedules(Scheduling::OneByOne));
            ui.close();
        }
        ui.label(faint(
            "To be unfair, right-click a particle\nand hold it for ever.",
        ));
    }

    fn numbers(&self, ui: &mut Ui, wanted: &mut Schedule) {
        if let Some(text) = field(ui, SEED, &wanted.seed.to_string()) {
            match text.trim().parse() {
                Ok(seed) => wanted.seed = seed,
                Err(_) => self.queue.ask(News::warning(format!(
                    "“{text}” is no seed. A seed is a whole number from 0 up."
                ))),
            }
        }
        let bound = wanted.bound(self.shown.document.shape().len());
        if let Some(text) = field(ui, BOUND, &grouped(bound)) {
            match text.replace([',', ' ', '_'], "").parse() {
                Ok(steps) => wanted.max_wait = Some(steps),
                Err(_) => self
                    .queue
                    .ask(News::warning(format!("“{text}” is no number of steps."))),
            }
        }
    }
}

/// Gives its text once that has been typed.
fn field(ui: &mut Ui, name: &str, shown: &str) -> Option<String> {
    let row = ui.horizontal(|ui| {
        // The list is measured once, with nothing centred, and would cut the row off.
        ui.set_min_height(30.0);
        column(ui, 112.0, |ui| {
            ui.add_space(6.0);
            ui.label(faint(name))
        });
        text_field(ui, name, shown, |field| field.desired_width(90.0))
    });
    // A press on a scheduler also ends the typing, and must be let finish.
    if row.inner.is_some() && ui.input(|input| input.key_pressed(egui::Key::Enter)) {
        ui.close();
    }
    row.inner
}
