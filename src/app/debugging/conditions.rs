//! The field in which a condition is typed, and the marks on those of which it holds now.

use bevy::prelude::*;
use egui::{RichText, TextEdit, Ui, vec2};

use super::Intervene;
use crate::{
    app::{
        canvas::{Half, Marker, Stage, Subjects, Version},
        command::Tab,
        document::Document,
        frame::{EachFrame, Part, Phase},
        queue::Queue,
        session::{Looking, Shown, tab_is},
        ui::{
            Screen,
            theme::ink,
            typing,
            widgets::{faint, field_id},
        },
    },
    figure::Ink,
    grid::ParticleId,
    observe::{Condition, Trigger},
    words::{count, sentence},
};

const FIELD: &str = "Condition";

#[derive(Resource, Default)]
pub(super) struct Typed {
    text: String,
    /// The text and the moment that have been judged.
    judged: Option<(String, Version)>,
    /// `None` while there is no text.
    verdict: Option<Result<Vec<ParticleId>, String>>,
}

pub(super) fn plugin(app: &mut App) {
    let systems = (judge.in_set(Phase::Sync), mark.in_set(Part::Marks));
    app.init_resource::<Typed>()
        .add_systems(EachFrame, systems.run_if(tab_is(Tab::Breakpoints)));
}

fn judge(mut typed: ResMut<Typed>, subjects: Subjects) {
    let Some((run, (_, version, _))) = subjects.run(Half::Main).zip(subjects.of(Half::Main)) else {
        return;
    };
    let now = Some((typed.text.clone(), version));
    if typed.judged != now {
        let judge = || {
            let condition = Condition::read(&typed.text, &run.setup().algorithm.description)?;
            condition.holders(run.view())
        };
        typed.verdict = (!typed.text.trim().is_empty()).then(judge);
        typed.judged = now;
    }
}

impl Typed {
    pub(super) fn show(&mut self, ui: &mut Ui, document: &Document, queue: &Queue) {
        let (output, _) = typing::edit(ui, (field_id(FIELD), FIELD), &mut self.text, |text| {
            TextEdit::singleline(text)
                .hint_text(r#"role == "leader" && x > 4"#)
                .code_editor()
                .lock_focus(false)
                .margin(vec2(8.0, 5.0))
                .desired_width(f32::INFINITY)
        });
        if output.response.changed() {
            ui.ctx().request_repaint();
        }
        let is_entered =
            output.response.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        match &self.verdict {
            None => {
                let fields = document
                    .algorithm()
                    .description
                    .fields
                    .iter()
                    .map(|field| &*field.spelling);
                let names: Vec<_> = fields.filter(|&name| name != "role").collect();
                ui.label(faint(
                    "It may read role, x, y, waiting, step and the particle's fields.",
                ))
                .on_hover_text(names.join(", "));
            }
            Some(Ok(holders)) => {
                let words = format!(
                    "It holds of {} now. Enter makes it a breakpoint.",
                    count(holders.len(), "particle")
                );
                ui.label(RichText::new(words).size(13.0));
            }
            Some(Err(why)) => {
                ui.label(
                    RichText::new(sentence(why))
                        .size(13.0)
                        .color(ink(ui, Ink::Alarm)),
                );
            }
        }
        // The verdict may be a frame behind the text.
        let read = || Condition::read(&self.text, &document.algorithm().description);
        let is_sound = |one: &Condition| {
            document
                .run()
                .is_some_and(|run| one.holders(run.view()).is_ok())
        };
        match is_entered
            .then(read)
            .map(|read| read.ok().filter(is_sound).map(Trigger::Condition))
        {
            Some(Some(trigger)) => {
                if !document.breakpoints().contains(&trigger) {
                    queue.ask(Intervene::Breakpoint(trigger));
                }
                self.text.clear();
            }
            Some(None) if !self.text.is_empty() => output.response.request_focus(),
            _ => {}
        }
    }
}

fn mark(screen: Res<Screen>, stage: Res<Stage>, shown: Shown, looking: Looking, typed: Res<Typed>) {
    if let (Some(ui), true, Some(Ok(holders))) =
        (&screen.canvas, screen.is_workbench, &typed.verdict)
    {
        let mut marker = Marker::new(&stage.main, 1.6 * looking.look().weight);
        let cells = holders
            .iter()
            .flat_map(|&particle| shown.subject().place(particle).cells());
        marker.outline(Ink::Accent, cells, 0.32);
        marker.paint(ui);
    }
}
