//! Choosing where play stops.

use bevy::{ecs::system::SystemParam, prelude::*};
use egui::Ui;

use super::{Intervene, conditions::Typed};
use crate::{
    app::{
        command::{Command, Heading, Tab},
        document::Document,
        frame::{EachFrame, Part},
        queue::Queue,
        session::{Selection, tab_is},
        ui::{
            Controls, Screen,
            form::tighten,
            widgets::{drop_down, faint, scrolled, section},
        },
    },
    history::Timeline,
    observe::{FieldName, Trigger},
    words::title,
};

#[derive(SystemParam)]
struct BreakpointList<'w> {
    controls: Controls<'w>,
    document: Res<'w, Document>,
    selection: Res<'w, Selection>,
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        EachFrame,
        show.in_set(Part::SideContent)
            .run_if(tab_is(Tab::Breakpoints)),
    );
}

fn show(mut screen: ResMut<Screen>, mut typed: ResMut<Typed>, panel: BreakpointList) {
    if let Some(ui) = &mut screen.side
        && let Some(run) = panel.document.run()
    {
        scrolled(ui, "breakpoints", |ui| {
            panel.breakpoint_panel(ui, run, &mut typed)
        });
    }
}

impl BreakpointList<'_> {
    fn breakpoint_panel(&self, ui: &mut Ui, run: &Timeline, typed: &mut Typed) {
        let switch = |ui: &mut Ui, trigger, name: &str| {
            switch(ui, &self.controls, &self.document, trigger, name)
        };
        ui.horizontal(|ui| {
            self.controls.named_button(
                ui,
                Command::ToBreakpoint(Heading::Back),
                "◀ Previous hit",
                0.0,
            );
            self.controls.named_button(
                ui,
                Command::ToBreakpoint(Heading::Forward),
                "Next hit ▶",
                0.0,
            );
        });
        ui.label(faint("Play stops at a breakpoint too, in both directions."));
        tighten(ui, 20.0, 2.0);
        section(ui, "When this comes true of a particle");
        typed.show(ui, &self.document, &self.controls);
        for trigger in self
            .document
            .breakpoints()
            .iter()
            .filter(|one| one.condition().is_some())
        {
            switch(ui, trigger.clone(), &trigger.describe(run.execution()));
        }
        section(ui, "Particles");
        let on_particles = self
            .document
            .breakpoints()
            .iter()
            .filter(|trigger| matches!(trigger, Trigger::Activated(_) | Trigger::Field(..)));
        for trigger in on_particles {
            switch(ui, trigger.clone(), &trigger.describe(run.execution()));
        }
        match self.selection.particle(&self.document) {
            None => drop(ui.label(faint(
                "Select a particle to break when one of its fields changes.",
            ))),
            Some(particle) => {
                drop_down(
                    ui,
                    format!("Add one on {}…", self.document.shape().cell(particle)),
                    |ui| {
                        tighten(ui, 18.0, 1.0);
                        switch(ui, Trigger::Activated(particle), "Any activation");
                        for (field, FieldName { name, .. }) in
                            self.document.algorithm().description.fields()
                        {
                            switch(ui, Trigger::Field(particle, field), name);
                        }
                    },
                );
            }
        }
        section(ui, "Lines");
        let mut on_lines = self
            .document
            .breakpoints()
            .iter()
            .filter(|trigger| matches!(trigger, Trigger::Line(_)))
            .peekable();
        if on_lines.peek().is_none() {
            ui.label(faint(
                "Click a line's number under Algorithm to break there.",
            ));
        }
        for trigger in on_lines {
            switch(ui, trigger.clone(), &trigger.describe(run.execution()));
        }
        section(ui, "Events");
        for &kind in self.document.algorithm().description.events.iter() {
            switch(ui, Trigger::Event(Some(kind)), kind.name);
        }
        if self
            .document
            .algorithm()
            .description
            .message_kinds()
            .next()
            .is_some()
        {
            section(ui, "Messages sent");
        }
        for (place, kind) in self.document.algorithm().description.message_kinds() {
            switch(
                ui,
                Trigger::Message(place),
                &format!("{} ({})", title(&kind.name), kind.letter),
            );
        }
    }
}

pub(super) fn switch(
    ui: &mut Ui,
    queue: &Queue,
    document: &Document,
    trigger: Trigger,
    name: &str,
) {
    if ui
        .checkbox(&mut document.breakpoints().contains(&trigger), name)
        .changed()
    {
        queue.ask(Intervene::Breakpoint(trigger));
    }
}
