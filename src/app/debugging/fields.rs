//! The inspector's rows for a particle's fields.

use egui::Ui;

use super::{
    breakpoints::switch, causes::with_labels, inspector::Inspector, object_menus, why::Question,
};
use crate::{
    app::{
        session::SetLook,
        ui::{
            form::is_handheld,
            terms,
            widgets::{bold, column, drop_down, faint, row, section},
        },
    },
    figure::{Ink, Look},
    grid::ParticleId,
    history::Timeline,
    observe::{FieldName, Trigger, view::Activation},
    protocol::FieldId,
    words::title,
};

impl Inspector<'_> {
    pub(super) fn fields(
        &self,
        ui: &mut Ui,
        run: &Timeline,
        particle: ParticleId,
        activation: Option<&Activation>,
    ) {
        let (view, mut heading) = (run.view(), "");
        for (
            field,
            FieldName {
                section: part,
                name,
                ..
            },
        ) in self.document.algorithm().description.fields()
        {
            let old = activation.and_then(|activation| {
                activation
                    .changed
                    .iter()
                    .find(|(changed, _)| *changed == field)
            });
            let other = self.in_other_half(run, particle, field);
            let lack = old.map(|_| "gone").or(other.as_ref().map(|_| "nothing"));
            let Some(value) = view.field(particle, field).or(lack.map(String::from)) else {
                continue;
            };
            if heading != part {
                heading = part;
                section(ui, part);
            }
            row(ui, old.map(|_| Ink::Highlight), |ui| {
                let (names, buttons) = if is_handheld(ui.ctx()) {
                    (66.0, 120.0)
                } else {
                    (96.0, 70.0)
                };
                column(ui, names, |ui| terms::label(ui, faint(name)));
                column(ui, ui.available_width() - buttons, |ui| {
                    terms::label(ui, with_labels(ui, &value, Ink::Text));
                    if let Some((_, Some(old))) = old.filter(|_| !value.contains('\n')) {
                        ui.label(with_labels(ui, &format!("was {old}"), Ink::Faint));
                    }
                    if let Some(other) = other {
                        ui.label(with_labels(
                            ui,
                            &format!("other half: {other}"),
                            Ink::Accent,
                        ));
                    }
                });
                self.why_link(ui, Question::Field(particle, field), name);
                object_menus::more(ui, name, |ui| self.field_menu(ui, run, particle, field));
            });
        }
    }

    fn field_menu(&self, ui: &mut Ui, run: &Timeline, particle: ParticleId, field: FieldId) {
        let spelling = &self.document.algorithm().description.fields[field.0].spelling;
        ui.label(faint(format!("A condition calls it {spelling}")));
        let mut is_shown = self.chosen.look.field == Some(field);
        if ui
            .checkbox(&mut is_shown, "Show on all particles")
            .changed()
        {
            self.controls.ask(SetLook(Look {
                field: is_shown.then_some(field),
                ..self.chosen.look.clone()
            }));
        }
        switch(
            ui,
            &self.controls,
            &self.document,
            Trigger::Field(particle, field),
            "Break when it changes",
        );
        if object_menus::can_set(run, particle, field) {
            drop_down(ui, "Set it, outside the model", |ui| {
                object_menus::values(ui, &self.controls, run, particle, field)
            });
        }
    }

    /// Two particles in two columns, so that both ends of an edge can be read at once.
    pub(super) fn pair(&self, ui: &mut Ui, run: &Timeline, pair: [ParticleId; 2]) {
        let (view, width) = (run.view(), (ui.available_width() - 120.0) / 2.0);
        row(ui, None, |ui| {
            column(ui, 84.0, |ui| ui.label(""));
            for particle in pair {
                column(ui, width, |ui| {
                    ui.label(bold(view.place(particle).head.to_string(), 16.0));
                    ui.label(faint(title(&view.role_word(particle))));
                });
            }
        });
        let activations = pair.map(|particle| view.activation(particle));
        for (field, FieldName { name, .. }) in self.document.algorithm().description.fields() {
            let values = pair.map(|particle| view.field(particle, field));
            if values == [None, None] {
                continue;
            }
            let mut changed = activations.iter().flatten().flat_map(|one| &one.changed);
            let ground = changed
                .any(|(own, _)| *own == field)
                .then_some(Ink::Highlight);
            row(ui, ground, |ui| {
                column(ui, 84.0, |ui| ui.label(faint(name)));
                for (particle, value) in pair.into_iter().zip(values) {
                    column(ui, width, |ui| {
                        let text = with_labels(ui, value.as_deref().unwrap_or("–"), Ink::Text);
                        let value = ui.add(egui::Label::new(text).sense(egui::Sense::click()));
                        if value.on_hover_text("A click asks Why?").clicked() {
                            self.controls.ask(Question::Field(particle, field));
                        }
                    });
                }
            });
        }
        row(ui, Some(Ink::Well), |ui| {
            column(ui, 84.0, |ui| ui.label(faint("Inbox")));
            for particle in pair {
                let texts = (0..view.inbox(particle).len().min(20))
                    .map(|place| view.message_text(particle, place));
                let text = Some(Vec::from_iter(texts).join("\n")).filter(|text| !text.is_empty());
                column(ui, width, |ui| {
                    ui.label(with_labels(
                        ui,
                        text.as_deref().unwrap_or("empty"),
                        Ink::Text,
                    ))
                });
            }
        });
    }

    /// A field of the same particle in the other half, if it has another value there.
    fn in_other_half(
        &self,
        run: &Timeline,
        particle: ParticleId,
        field: FieldId,
    ) -> Option<String> {
        let is_alike = |other: &&Timeline| {
            other.setup().algorithm.vocabulary() == run.setup().algorithm.vocabulary()
        };
        let other = self.beside.run().filter(is_alike)?.view();
        let twin = other
            .network()
            .shape
            .at(self.document.shape().cell(particle))?;
        let value = other.field(twin, field);
        (value != run.view().field(particle, field)).then(|| value.unwrap_or("nothing".into()))
    }
}
