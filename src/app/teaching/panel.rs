//! A stop's text and question under the canvas.

use bevy::prelude::*;
use egui::{Align, Button, Key, Layout, RichText, Ui};

use super::{
    Class, Teaching,
    answering::Respond,
    begin_practice,
    stops::{self, ShowsNotes},
};
use crate::{
    app::{
        command::{Command, Heading},
        document::Show,
        frame::{EachFrame, Part, Phase},
        notice::News,
        playback::{CaptionSpace, Playback},
        session::{Presenting, Shown},
        ui::{
            AwaitedField, Controls, Screen,
            dialog::Dialog,
            form::{FINGER, Form},
            speech::{self, Channel},
            terms,
            theme::{font, ink},
            widgets::{bold, faint, field_id, picker, strip, strong_button, text_field},
        },
    },
    figure::{Face, Ink},
    lesson::{Answer, Attempt, Course, Drill, Practice, Question, Staged, Verdict},
    opened::Opened,
};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        EachFrame,
        (
            (share_space, await_answer).chain().in_set(Phase::Sync),
            show.in_set(Part::Guidance),
        ),
    );
}

/// A slide has room for the stop's text or for the caption, and shows the text until the run moves
/// on.
fn share_space(
    teaching: Res<Teaching>,
    shown: Shown,
    presenting: Res<Presenting>,
    mut space: ResMut<CaptionSpace>,
) {
    *space = match &teaching.0 {
        None => CaptionSpace::All,
        Some(class) if !class.has_left(&shown) => CaptionSpace::None,
        Some(_) if presenting.0 => CaptionSpace::All,
        Some(_) => CaptionSpace::OneRow,
    };
}

/// From the moment that the stop is on its way, so that a quick typist's first letters run no
/// shortcuts.
fn await_answer(
    teaching: Res<Teaching>,
    shown: Shown,
    (space, playback): (Res<CaptionSpace>, Res<Playback>),
    mut awaited: ResMut<AwaitedField>,
) {
    let is_on_show = *space != CaptionSpace::All && !shown.is_drawing();
    let is_asked = |class: &Class| {
        class.wants_typing() && (class.staged.is_some() || class.is_coming(&playback))
    };
    awaited.0 =
        (is_on_show && teaching.0.as_ref().is_some_and(is_asked)).then(|| field_id("Answer"));
}

fn show(
    mut screen: ResMut<Screen>,
    teaching: Res<Teaching>,
    shown: Shown,
    space: Res<CaptionSpace>,
    (playback, dialog, notes): (Res<Playback>, Res<Dialog>, Res<ShowsNotes>),
    controls: Controls,
) {
    let is_on_show = *space != CaptionSpace::All && !shown.is_drawing();
    let Some(class) = teaching.0.as_ref().filter(|_| is_on_show) else {
        return;
    };
    let (form, is_presenting) = (screen.form, screen.is_presenting);
    let size = match form {
        Form::Desk if is_presenting => 19.0,
        Form::Desk => 16.0,
        _ if screen
            .rest
            .as_ref()
            .is_some_and(|ui| ui.available_size().min_elem() > 450.0) =>
        {
            16.0
        }
        _ => 13.5,
    };
    let words = Words {
        class,
        controls: &controls,
        size,
        form,
        is_presenting,
        has_dialog: dialog.is_open(),
        shows_notes: notes.0,
        playback: &playback,
    };
    if form != Form::Desk && !is_presenting {
        screen.buttons("lesson buttons", |ui| words.handheld_buttons(ui));
    }
    if let Some(ui) = screen.strips() {
        let ground = if is_presenting {
            Ink::AccentWash
        } else {
            Ink::Well
        };
        strip(ui, "lesson", ground, |ui| words.show(ui));
    }
}

struct Words<'a> {
    class: &'a Class,
    controls: &'a Controls<'a>,
    size: f32,
    form: Form,
    is_presenting: bool,
    has_dialog: bool,
    shows_notes: bool,
    playback: &'a Playback,
}

impl Words<'_> {
    fn show(&self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.y = 4.0;
        if self.form != Form::Desk {
            return self.text(ui);
        }
        let tall = std::mem::replace(&mut ui.spacing_mut().interact_size.y, 18.0);
        let heading = |ui: &mut Ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.heading(ui))
        };
        if self.is_presenting {
            ui.horizontal(heading);
            self.text(ui);
        } else {
            // The strip grows upwards with its text, so buttons hold still only at its foot.
            self.text(ui);
            ui.spacing_mut().interact_size.y = tall;
            ui.horizontal(heading);
        }
    }

    fn text(&self, ui: &mut Ui) {
        let pending = Staged::pending(self.class.stop());
        let staged = self.class.staged.as_ref().unwrap_or(&pending);
        let ask = staged
            .exercise
            .as_ref()
            .map_or("", |exercise| &exercise.question.ask);
        let heading = self.class.course.heading(self.class.index);
        speech::say(
            ui.ctx(),
            Channel::Lesson,
            format!("{heading}. {} {ask}", staged.text),
        );
        // However much a lecturer has written, the canvas keeps a good part of the window.
        let most = 0.42 * ui.ctx().content_rect().height();
        let area = egui::ScrollArea::vertical()
            .id_salt(self.class.index)
            .max_height(most)
            .min_scrolled_height(most);
        area.auto_shrink([false, true]).show(ui, |ui| {
            if self.form != Form::Desk {
                ui.label(self.title().size(self.size));
            }
            if !staged.text.is_empty() {
                terms::label(ui, RichText::new(&staged.text).size(self.size));
            }
            if self.class.staged.is_none() && !self.class.is_coming(self.playback) {
                ui.label(bold(
                    if self.form == Form::Desk {
                        "The run was stopped on its way here. Backspace sets out again."
                    } else {
                        "The run was stopped on its way here. Tap Again to set out once more."
                    },
                    self.size,
                ));
            }
            if let Some(exercise) = &staged.exercise {
                self.question(ui, &exercise.question);
            }
            if self.shows_notes && !staged.note.is_empty() {
                ui.label(faint(format!("Note: {}", staged.note)).size((0.8 * self.size).max(12.0)));
            }
            if let (Course::Practice(practice, _), true) =
                (&self.class.course, self.form != Form::Desk)
            {
                ui.horizontal(|ui| {
                    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                        self.practice_pickers(ui, *practice)
                    })
                });
            }
        });
    }

    /// Laid out from the right.
    fn heading(&self, ui: &mut Ui) {
        let (class, controls) = (self.class, self.controls);
        if !self.is_presenting {
            controls.named_button(ui, Command::CloseLesson, "Close", 0.0);
            self.next_buttons(ui, 140.0);
            if let Course::Practice(practice, _) = class.course {
                self.practice_pickers(ui, practice);
            } else {
                controls.named_button(ui, Command::Page(Heading::Back), "Previous stop", 0.0);
                let again = if class.stop().until.is_some() {
                    "Play it again"
                } else {
                    Command::ReturnToStop.entry().label
                };
                controls.named_button(ui, Command::ReturnToStop, again, 0.0);
            }
        } else if class
            .staged
            .as_ref()
            .is_some_and(|staged| staged.from < staged.to)
            && !class.wants_typing()
        {
            ui.label(faint(if self.playback.heading().is_some() {
                "▶ Playing"
            } else {
                "Backspace plays it again"
            }));
        }
        let words = self.title().color(ink(ui, Ink::Accent));
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            stops::list(ui, words, class, self.shows_notes, controls)
        });
    }

    fn title(&self) -> RichText {
        bold(
            self.class.course.heading(self.class.index),
            0.75 * self.size + 1.5,
        )
    }

    fn handheld_buttons(&self, ui: &mut Ui) {
        if let Course::Lesson(lesson) = &self.class.course {
            self.controls
                .named_button(ui, Command::Page(Heading::Back), "Back", 0.0);
            let place = format!("{}/{}", self.class.index + 1, lesson.stops.len());
            ui.scope(|ui| {
                stops::list(
                    ui,
                    bold(place, 14.0),
                    self.class,
                    self.shows_notes,
                    self.controls,
                )
            });
        }
        let space = if self.form == Form::Sideways {
            ui.max_rect().width()
        } else {
            ui.available_size_before_wrap().x - 2.0
        };
        self.next_buttons(ui, space.min(200.0));
    }

    fn next_buttons(&self, ui: &mut Ui, width: f32) {
        let (class, controls) = (self.class, self.controls);
        let next = match class.course {
            _ if class.open_exercise().is_some() => "Show the answer",
            Course::Practice(..) => "Next exercise",
            Course::Lesson(_) => "Next stop",
        };
        let wide = egui::vec2(width, 0.0);
        if let Some(sequel) = class
            .course
            .sequel()
            .filter(|_| !class.can_turn(Heading::Forward))
        {
            if ui
                .add(strong_button(ui, "Next lesson").min_size(wide))
                .on_hover_text(&sequel.title)
                .clicked()
            {
                controls.ask(Show::new(Opened::Lesson(sequel.clone()), None).guarded());
            }
        } else {
            controls.command_button(
                ui,
                Command::Page(Heading::Forward),
                strong_button(ui, next).min_size(wide),
            );
        }
        if let Some(task) = class
            .course
            .task()
            .filter(|_| !class.can_turn(Heading::Forward))
            && ui.button("Try a task").on_hover_text(&task.title).clicked()
        {
            controls.ask(Show::new(Opened::Task(task.clone()), None).guarded());
        }
    }

    fn practice_pickers(&self, ui: &mut Ui, practice: Practice) {
        if let Some(text) = text_field(ui, "Set", &practice.seed.to_string(), |field| {
            field.desired_width(44.0)
        }) {
            match text.trim().parse() {
                Ok(seed) => self
                    .controls
                    .ask(begin_practice(Practice { seed, ..practice })),
                Err(_) => self.controls.ask(News::warning(format!(
                    "“{text}” names no set. Type a whole number."
                ))),
            }
        }
        ui.label(faint("Set"))
            .on_hover_text("The same number gives everyone the same exercises");
        let drills = (
            practice.drill,
            [None].into_iter().chain(Drill::ALL.map(Some)),
        );
        if let Some(drill) = picker(ui, "Kind of exercise", drills, 130.0, |drill| {
            drill.map_or("All kinds", Drill::name).into()
        }) {
            self.controls
                .ask(begin_practice(Practice { drill, ..practice }));
        }
    }

    fn question(&self, ui: &mut Ui, question: &Question) {
        let standing = &self.class.standing;
        terms::label(
            ui,
            bold(&question.ask, self.size).color(ink(ui, Ink::Accent)),
        );
        if !standing.is_closed {
            ui.horizontal_wrapped(|ui| self.means(ui, &question.answer));
        }
        let words = match &standing.attempt {
            Some(Attempt::Words(words)) => format!("{}. ", words.trim().trim_end_matches('.')),
            _ => String::new(),
        };
        let (text, colour) = match &standing.verdict {
            Some(Verdict::Wrong(why)) => (format!("Not right. {why}"), Ink::Alarm),
            Some(_) => (format!("Right. {words}{}", question.because), Ink::Success),
            None if standing.is_closed => {
                (format!("Answer: {words}{}", question.because), Ink::Success)
            }
            None => return,
        };
        speech::say(ui.ctx(), Channel::Verdict, &text);
        let id = egui::Id::new("verdict");
        let verdict = ui.label(RichText::new(&text).size(self.size).color(ink(ui, colour)));
        // On a small screen it may come below what is in sight.
        if ui.data(|data| data.get_temp::<String>(id)).as_ref() != Some(&text) {
            verdict.scroll_to_me(None);
            ui.data_mut(|data| data.insert_temp(id, text));
        }
    }

    /// Whatever it takes to answer, besides the canvas.
    fn means(&self, ui: &mut Ui, answer: &Answer) {
        let standing = &self.class.standing;
        let offer = |ui: &mut Ui, text: &str, attempt: Attempt| {
            let is_refuted =
                matches!(attempt, Attempt::Words(_)) && standing.attempt.as_ref() == Some(&attempt);
            // An option that is longer than a row wraps within its button.
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Wrap);
            let text = RichText::new(text).size(0.9 * self.size);
            if ui
                .add(
                    Button::new(if is_refuted {
                        text.color(ink(ui, Ink::Alarm))
                    } else {
                        text
                    })
                    .min_size(egui::vec2(ui.spacing().interact_size.y, 0.0)),
                )
                .clicked()
            {
                self.controls.ask(Respond::Try(attempt));
            }
        };
        match answer {
            Answer::Choice(_, options) => {
                for (option, _) in options {
                    offer(ui, option, Attempt::Words(option.clone()));
                }
            }
            Answer::Typed(_) => self.field(ui),
            Answer::Shape(..) => offer(
                ui,
                "Check my drawing",
                Attempt::Drawing(standing.drawing.clone()),
            ),
            Answer::Outcome(..) | Answer::Reach(..) => {
                let is_reach = matches!(answer, Answer::Reach(..));
                offer(
                    ui,
                    if is_reach {
                        "Check my moves"
                    } else {
                        "Let the scheduler finish"
                    },
                    Attempt::Finish,
                );
                let again = Button::new(RichText::new("Start again").size(0.9 * self.size));
                self.controls
                    .command_button(ui, Command::ReturnToStop, again);
            }
            _ => {}
        }
    }

    fn field(&self, ui: &mut Ui) {
        let id = field_id("Answer");
        let is_free = ui.memory(|memory| memory.focused().is_none());
        // On a handheld that would bring up the keyboard, over the question.
        if is_free
            && self.form == Form::Desk
            && !self.has_dialog
            && !egui::Popup::is_any_open(ui.ctx())
        {
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        let mut text = self.class.standing.typed.clone();
        let field = egui::TextEdit::singleline(&mut text)
            .id(id)
            .font(font(Face::Mono, self.size))
            .char_limit(200);
        let field = ui.add(
            field
                .hint_text("Your answer")
                .desired_width((30.0 * self.size).min(ui.available_width() - 90.0))
                .min_size(egui::vec2(
                    0.0,
                    if self.form == Form::Desk { 0.0 } else { FINGER },
                ))
                .vertical_align(Align::Center)
                .margin(egui::vec2(8.0, 3.0)),
        );
        field.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::TextEdit, true, "Answer"));
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        let check = Button::new(RichText::new("Check").size(0.9 * self.size));
        if (ui.add(check).clicked() || is_entered) && !text.trim().is_empty() {
            self.controls
                .ask(Respond::Try(Attempt::Words(text.clone())));
        }
        if field.changed() {
            self.controls.follow(Respond::Type(text));
        }
    }
}
