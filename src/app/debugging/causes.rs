//! The inspector's rows that lead to causes: the messages, each with its Why?, and the chain.

use bevy::prelude::*;
use egui::{RichText, TextFormat, Ui, text::LayoutJob};

use super::{inspector::Inspector, object_menus, why::Question};
use crate::{
    app::{
        playback::Go,
        ui::{
            terms,
            theme::{font, ink},
            widgets::{column, faint, link, message_icon, row, section},
        },
    },
    engine::News,
    figure::{Face, Ink},
    history::trail::Hop,
    observe::view::{Activation, Mail},
    words::{count, grouped},
};

impl Inspector<'_> {
    pub(super) fn why_link(&self, ui: &mut Ui, question: Question, about: &str) {
        let response = link(ui, "Why?");
        response.widget_info(|| {
            egui::WidgetInfo::labeled(egui::WidgetType::Link, true, format!("Why? {about}"))
        });
        if response.clicked() {
            self.controls.ask(question);
        }
    }

    pub(super) fn taken(&self, ui: &mut Ui, activation: &Activation) {
        let algorithm = self.document.algorithm();
        section(
            ui,
            if algorithm.description.powers.memory {
                "New to it in this step"
            } else {
                "Taken in this step"
            },
        );
        if activation.first && activation.seen.is_empty() {
            ui.label(faint(
                "This was its first activation, which needs no message.",
            ));
        } else if activation.consumed.is_empty() && activation.seen.is_empty() {
            ui.label(faint("Nothing round it had changed since it last acted."));
        }
        for &News { by, step, .. } in activation.seen.iter().rev() {
            let words = format!("A change at step {}", grouped(step));
            row(ui, Some(Ink::Highlight), |ui| {
                column(ui, ui.available_width() - 46.0, |ui| {
                    terms::label(ui, &words);
                    terms::label(
                        ui,
                        faint(format!(
                            "by the one that began on {}",
                            self.document.shape().cell(by)
                        )),
                    );
                });
                self.why_link(ui, Question::Change(activation.particle, by, step), &words);
            });
        }
        for (place, (mail, _)) in activation.consumed.iter().enumerate().take(100) {
            if let Some(hop) = Hop::taken(activation, place) {
                self.message(ui, &hop, *mail, Ink::Highlight);
            }
        }
    }

    pub(super) fn message(&self, ui: &mut Ui, hop: &Hop, mail: Mail, ground: Ink) {
        let (particle, text) = (hop.to, &hop.text);
        row(ui, Some(ground), |ui| {
            message_icon(
                ui,
                self.document
                    .algorithm()
                    .description
                    .message_kind(mail.kind)
                    .letter,
            );
            column(ui, ui.available_width() - 70.0, |ui| {
                terms::label(ui, with_labels(ui, text, Ink::Text));
                terms::label(
                    ui,
                    faint(format!(
                        "port {}, sent at step {}",
                        mail.port,
                        grouped(mail.sent)
                    )),
                );
            });
            self.why_link(ui, Question::Message(particle, mail, text.clone()), text);
            if let Some(run) = self.document.run() {
                object_menus::more(ui, text, |ui| {
                    object_menus::message(ui, &self.controls, run, hop)
                });
            }
        });
    }

    /// The causes found so far, the latest few of them unless all are asked for.
    pub(super) fn chain(&self, ui: &mut Ui) {
        let chain = &self.why.chain;
        if chain.len() > 1 {
            section(ui, &format!("Chain of {}", count(chain.len() - 1, "cause")));
            let id = egui::Id::new(("whole chain", chain[0].step, chain.len()));
            let hidden = 1..if ui.data(|data| data.get_temp::<()>(id).is_some()) {
                0
            } else {
                chain.len().saturating_sub(3)
            };
            for (place, cause) in chain.iter().enumerate() {
                if hidden.contains(&place) {
                    if place == 1
                        && row(ui, None, |ui| {
                            link(ui, &format!("Show {} more", hidden.len())).clicked()
                        })
                    {
                        ui.data_mut(|data| data.insert_temp(id, ()));
                    }
                    continue;
                }
                row(
                    ui,
                    (place + 1 == chain.len()).then_some(Ink::AccentWash),
                    |ui| {
                        if link(ui, &grouped(cause.step)).clicked() {
                            self.controls.ask(Go::Visit(cause.step, Some(cause.cell)));
                        }
                        ui.add(
                            egui::Label::new(RichText::new(cause.to_string()).size(13.0))
                                .truncate(),
                        );
                    },
                );
            }
        }
    }
}

/// Text in which labels stand out, with the paper's underlined D for `d`.
pub(super) fn with_labels(ui: &Ui, text: &str, colour: Ink) -> LayoutJob {
    let (mut job, colour) = (LayoutJob::default(), ink(ui, colour));
    for word in text.split_inclusive([' ', '\n']) {
        let letters = word.trim_end_matches([' ', '\n', ',']);
        let is_label =
            letters.len() == 6 && letters.chars().all(|letter| "PCDdEN".contains(letter));
        let (label, rest) = word.split_at(if is_label { 6 } else { 0 });
        for letter in label.chars() {
            let underline = if letter == 'd' {
                egui::Stroke::new(1.2, colour)
            } else {
                egui::Stroke::NONE
            };
            let format = TextFormat {
                underline,
                ..TextFormat::simple(font(Face::Mono, 13.5), colour)
            };
            job.append(&letter.to_ascii_uppercase().to_string(), 0.0, format);
        }
        job.append(
            rest,
            0.0,
            TextFormat::simple(font(Face::Regular, 13.5), colour),
        );
    }
    job
}
