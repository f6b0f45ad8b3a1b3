//! Choosing where play stops.

use egui::Ui;

use crate::{
    app::{
        Lab,
        command::Command,
        lab::{Heading, Request},
        widgets::{faint, section},
    },
    observe::Trigger,
    words::title,
};

impl Lab {
    pub(super) fn breakpoint_panel(&self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            self.named_button(ui, Command::ToBreakpoint(Heading::Back), "◀ Previous hit", 0.0);
            self.named_button(ui, Command::ToBreakpoint(Heading::Forward), "Next hit ▶", 0.0);
        });
        ui.label(faint("Play stops at a breakpoint too, in both directions."));
        ui.spacing_mut().interact_size.y = 20.0;
        ui.spacing_mut().item_spacing.y = 2.0;
        section(ui, "Particles");
        let on_particles =
            self.breakpoints.iter().filter(|trigger| matches!(trigger, Trigger::Activated(_) | Trigger::Field(..)));
        on_particles.for_each(|&trigger| self.breakpoint_switch(ui, trigger, &self.describe(trigger)));
        match self.focus() {
            None => drop(ui.label(faint("Select a particle to break when one of its fields changes."))),
            Some(particle) => {
                ui.menu_button(format!("Add one on {}…", self.editor.shape().cell(particle)), |ui| {
                    ui.spacing_mut().interact_size.y = 18.0;
                    ui.spacing_mut().item_spacing.y = 1.0;
                    self.breakpoint_switch(ui, Trigger::Activated(particle), "Any activation");
                    for (field, (_, name)) in self.algorithm.fields.iter().enumerate() {
                        self.breakpoint_switch(ui, Trigger::Field(particle, field), name);
                    }
                });
            }
        }
        section(ui, "Events");
        self.algorithm
            .events
            .iter()
            .for_each(|&kind| self.breakpoint_switch(ui, Trigger::Event(Some(kind)), kind.name()));
        section(ui, "Messages sent");
        for (place, kind) in self.algorithm.message_kinds.iter().enumerate() {
            self.breakpoint_switch(ui, Trigger::Message(place), &format!("{} ({})", title(kind.name), kind.letter));
        }
    }

    pub(super) fn breakpoint_switch(&self, ui: &mut Ui, trigger: Trigger, name: &str) {
        if ui.checkbox(&mut self.breakpoints.contains(&trigger), name).changed() {
            self.ask(Request::Breakpoint(trigger));
        }
    }
}
