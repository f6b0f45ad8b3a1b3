//! The Algorithm tab of a protocol file, and the way to one from a built-in protocol.

use bevy::{ecs::system::SystemParam, prelude::*};
use egui::{Align, Button, Key, Layout, Modifiers, Panel, RichText, TextEdit, Ui};

use super::{
    Code,
    answering::LastCheck,
    highlight::matches,
    saving::SaveProtocol,
    statement::Statement,
    text_area::{self, Marks},
};
use crate::{
    app::{
        command::Tab,
        debugging::Intervene,
        document::{Document, ProtocolFile, ProtocolFiles, Serial},
        frame::{EachFrame, Part},
        jobs::Job,
        notice::News,
        platform::Settings,
        playback::Playback,
        queue::Queue,
        session::{Selection, tab_is},
        ui::{
            Screen,
            form::tighten,
            theme::ink,
            widgets::{faint, field_id, link, row, strong_button},
        },
    },
    figure::Ink,
    history::Timeline,
    language::{reference::ENTRIES, shipped},
    observe::Trigger,
    task::Verdict,
    words::{count, full_stop, grouped},
};

/// What the tab remembers between frames.
#[derive(Default)]
struct Looking {
    wanted: String,
    shows_reference: bool,
    statement: Statement,
    /// The moment and the mistake whose lines have been brought into sight.
    revealed: Option<(Serial, u64, Option<usize>)>,
    /// The text has been edited since. Applying it must not scroll away from the edit.
    is_edited: bool,
}

#[derive(SystemParam)]
struct Editor<'w> {
    document: Res<'w, Document>,
    selection: Res<'w, Selection>,
    playback: Res<'w, Playback>,
    settings: Res<'w, Settings>,
    job: Res<'w, Job>,
    last_check: Res<'w, LastCheck>,
    queue: Res<'w, Queue>,
}

pub(super) fn plugin(app: &mut App) {
    // Before the pseudocode, which takes the space that is left.
    app.add_systems(
        EachFrame,
        show.after(Part::Side)
            .before(Part::SideContent)
            .in_set(crate::app::frame::Phase::Show)
            .run_if(tab_is(Tab::Algorithm)),
    );
}

fn show(
    mut screen: ResMut<Screen>,
    mut files: ResMut<ProtocolFiles>,
    mut looking: Local<Looking>,
    editor: Editor,
) {
    let Some(ui) = &mut screen.side else { return };
    let name = editor.document.algorithm().name();
    match files.shown_mut().zip(editor.document.run()) {
        Some((file, run)) => editor.show(ui, file, run, &mut looking),
        None if shipped::text(name).is_some() => {
            Panel::bottom("edit a copy")
                .frame(egui::Frame::NONE)
                .show_separator_line(false)
                .show(ui, |ui| {
                    if link(ui, "Edit a copy")
                        .on_hover_text("Change this algorithm's rules, and see what follows")
                        .clicked()
                    {
                        editor.queue.ask(Code::Choose(name.into()));
                    }
                });
        }
        None => {}
    }
}

impl Editor<'_> {
    fn show(&self, ui: &mut Ui, file: &mut ProtocolFile, run: &Timeline, looking: &mut Looking) {
        let is_applied = file.is_applied(&self.document);
        // The run's lines are those of the text that was applied.
        let mut marks = if is_applied {
            self.marks(run)
        } else {
            Marks::default()
        };
        let trouble = self.trouble(file, run, is_applied);
        marks.mistake = trouble.as_ref().and_then(|&(line, _)| line);
        let now = (self.document.timeline_serial(), run.step(), marks.mistake);
        looking.is_edited |= !is_applied;
        if !run.is_busy() && looking.revealed.replace(now) != Some(now) {
            let is_typing = std::mem::take(&mut looking.is_edited)
                || ui.memory(|memory| memory.has_focus(text_area::id()));
            marks.reveal = marks
                .mistake
                .or(marks.lit.last().copied().filter(|_| !is_typing));
        }

        let verdict = self
            .last_check
            .of(self.document.algorithm())
            .filter(|_| is_applied);
        let outcome = trouble
            .map(|(_, words)| (words, Ink::Alarm))
            .or(verdict.map(|Verdict { passed, words, .. }| match passed {
                true => (
                    format!("{words} To hand it in, save it and send the file."),
                    Ink::Success,
                ),
                false => (words.clone(), Ink::Alarm),
            }))
            .or(ending(run).filter(|_| is_applied));

        if let Some(task) = &file.task {
            looking.statement.show(ui, task, &self.queue);
        }
        ui.horizontal(|ui| {
            self.buttons(ui, file, is_applied);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                marks.reveal = search(ui, &file.text, &mut looking.wanted).or(marks.reveal);
            });
        });
        marks.wanted.clone_from(&looking.wanted);
        Panel::bottom("under the text")
            .frame(egui::Frame::NONE)
            .show_separator_line(false)
            .show(ui, |ui| {
                ui.add_space(4.0);
                if let Some((words, colour)) = outcome {
                    row(ui, Some(Ink::Well), |ui| {
                        ui.add(egui::Label::new(RichText::new(words).color(ink(ui, colour))).wrap())
                    });
                }
                if link(
                    ui,
                    if looking.shows_reference {
                        "Hide the list"
                    } else {
                        "What “me” offers"
                    },
                )
                .clicked()
                {
                    looking.shows_reference ^= true;
                }
                if looking.shows_reference {
                    reference(ui);
                }
            });
        if let Some(number) = text_area::show(ui, &file.name, &mut file.text, &marks) {
            let mut lines = run.setup().algorithm.description.outline.lines();
            match lines.find(|line| line.number == number) {
                _ if !is_applied => self.queue.ask(News::warning(
                    "Apply the text first, so that its lines are those that run.",
                )),
                Some(line) => self.queue.ask(Intervene::Breakpoint(Trigger::Line(line))),
                None => self.queue.ask(News::warning(
                    "Only a line of a function can have a breakpoint.",
                )),
            }
        }
    }

    fn buttons(&self, ui: &mut Ui, file: &ProtocolFile, is_applied: bool) {
        let keys = egui::KeyboardShortcut::new(Modifiers::COMMAND, Key::Enter);
        let apply = if is_applied {
            Button::new("Apply")
        } else {
            strong_button(ui, "Apply")
        };
        let hint = format!(
            "Run this text to the step on show ({})",
            ui.ctx().format_shortcut(&keys)
        );
        let is_pressed = ui.input_mut(|input| input.consume_shortcut(&keys));
        if ui
            .add_enabled(!is_applied, apply)
            .on_hover_text(hint)
            .clicked()
            || is_pressed
        {
            self.queue.ask(Code::Apply);
        }
        if ui
            .button(if file.is_unsaved() { "Save*" } else { "Save" })
            .clicked()
        {
            self.queue.ask(SaveProtocol::Usual);
        }
        let (label, hint) = match &file.task {
            Some(task) => ("Check my work", format!("Try {}", task.trials_in_words())),
            None => (
                "Find a failure",
                "Look for the smallest shape and schedule on which a check fails".into(),
            ),
        };
        let search = ui.add_enabled(self.job.kind().is_none(), Button::new(label));
        if search.on_hover_text(hint).clicked() {
            self.queue.ask(Code::FindFailure);
        }
    }

    /// The selected particle's lines are lit if it has just acted, and else everybody's.
    fn marks(&self, run: &Timeline) -> Marks {
        let mut actors = if self.playback.is_fast(&self.settings) {
            Vec::new()
        } else {
            run.view().lines_run()
        };
        let focus = self.selection.particle(&self.document);
        if actors.iter().any(|&(particle, _)| Some(particle) == focus) {
            actors.retain(|&(particle, _)| Some(particle) == focus);
        }
        let line = |trigger: &Trigger| {
            if let Trigger::Line(line) = trigger {
                Some(line.number)
            } else {
                None
            }
        };
        let mut lit: Vec<_> = actors
            .into_iter()
            .flat_map(|(_, lines)| lines)
            .map(|line| line.number)
            .collect();
        lit.sort_unstable();
        lit.dedup();
        Marks {
            lit,
            breakpoints: self
                .document
                .breakpoints()
                .iter()
                .filter_map(line)
                .collect(),
            ..Marks::default()
        }
    }

    /// What is wrong with the text, or with its run as far as that is known, and on which line.
    fn trouble(
        &self,
        file: &ProtocolFile,
        run: &Timeline,
        is_applied: bool,
    ) -> Option<(Option<usize>, String)> {
        if let Some(mistake) = file.mistake.as_ref().filter(|_| !is_applied) {
            return Some((
                Some(mistake.line),
                format!(
                    "On line {}, {}{}",
                    mistake.line,
                    mistake.words,
                    full_stop(&mistake.words)
                ),
            ));
        }
        let findings = run.frontier().view().findings();
        let failure = if findings.halt.is_some() {
            findings.failures.last()
        } else {
            findings.failures.first()
        }
        .filter(|_| is_applied)?;
        let words = format!(
            "At step {} the check {} fails: {}{}",
            grouped(failure.step),
            failure.check,
            failure.detail,
            full_stop(&failure.detail)
        );
        Some((findings.halt.and_then(|halt| halt.line), words))
    }
}

/// Of a run in which no check has failed, once that is known.
fn ending(run: &Timeline) -> Option<(String, Ink)> {
    let step = grouped(run.end()?);
    if run.frontier().is_silent() {
        Some((
            format!("This run falls silent at step {step}, and no check fails."),
            Ink::Faint,
        ))
    } else {
        let words =
            format!("The particles are still at work at step {step}, where the run is given up.");
        (!run.setup().algorithm.is_endless()).then_some((words, Ink::Alarm))
    }
}

/// Gives the line of a match that has just been gone to.
fn search(ui: &mut Ui, text: &str, wanted: &mut String) -> Option<usize> {
    let id = field_id("Search");
    if ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::F)) {
        ui.memory_mut(|memory| memory.request_focus(id));
    }
    let width = (ui.available_width() - 20.0).clamp(30.0, 150.0);
    let field = ui.add(
        TextEdit::singleline(wanted)
            .id(id)
            .hint_text("Search")
            .desired_width(width)
            .min_size(egui::Vec2::splat(ui.spacing().interact_size.y))
            .vertical_align(egui::Align::Center)
            .margin(egui::vec2(8.0, 5.0)),
    );
    field.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::TextEdit, true, "Search"));
    if !wanted.is_empty() && ui.available_width() > 70.0 {
        ui.label(faint(count(matches(text, wanted).len(), "place")));
    }
    let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    if is_entered {
        field.request_focus();
    }
    if field.changed() {
        let first = matches(text, wanted).into_iter().next()?;
        return Some(text[..first.start].matches('\n').count() + 1);
    }
    is_entered.then(|| text_area::select_next(ui, text, wanted))?
}

fn reference(ui: &mut Ui) {
    let height = 0.22 * ui.ctx().content_rect().height();
    egui::ScrollArea::vertical()
        .id_salt("reference")
        .min_scrolled_height(height)
        .max_height(height)
        .auto_shrink(false)
        .show(ui, |ui| {
            tighten(ui, 17.0, ui.spacing().item_spacing.y);
            for entry in ENTRIES {
                ui.horizontal_wrapped(|ui| {
                    ui.label(RichText::new(entry.form).monospace().size(12.5));
                    let needs = entry
                        .needs
                        .map_or(String::new(), |need| format!(" Needs \"{need}\"."));
                    ui.label(faint(format!(
                        "{}.{needs}",
                        entry.meaning.trim_end_matches('.')
                    )));
                });
            }
        });
}
