//! The inspector's rows for a particle's fields.

use egui::Ui;

use super::{
    breakpoints::switch, causes::with_labels, inspector::Inspector, object_menus, why::Question,
};
use crate::{
    app::{
        session::SetLook,
        ui::widgets::{column, faint, row, section},
    },
    figure::{Ink, Look},
    grid::ParticleId,
    history::Timeline,
    observe::{FieldName, Trigger, view::Activation},
    protocol::FieldId,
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
                spelling,
            },
        ) in self.document.algorithm().description.fields()
        {
            let old = activation.and_then(|activation| {
                activation
                    .changed
                    .iter()
                    .find(|(changed, _)| *changed == field)
            });
            let Some(value) = view.field(particle, field).or(old.map(|_| "gone".into())) else {
                continue;
            };
            if heading != part {
                heading = part;
                section(ui, part);
            }
            row(ui, old.map(|_| Ink::Highlight), |ui| {
                column(ui, 96.0, |ui| ui.label(faint(name)).on_hover_text(spelling));
                column(ui, ui.available_width() - 70.0, |ui| {
                    ui.label(with_labels(ui, &value, Ink::Text));
                    if let Some((_, Some(old))) = old.filter(|_| !value.contains('\n')) {
                        ui.label(with_labels(ui, &format!("was {old}"), Ink::Faint));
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
            ui.menu_button("Set it, outside the model", |ui| {
                object_menus::values(ui, &self.controls, run, particle, field)
            });
        }
    }
}
