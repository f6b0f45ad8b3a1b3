//! A lesson that is being put together in the window.

use std::path::Path;

use super::{
    Answer, Lesson, Moment, Question, Run, Snapshot, Stop, entry::StopEntry, file::LessonFile,
    run::RunEntry, sameness::plain, text::literal,
};
use crate::{
    engine::Digest,
    files::{FileError, Source, ron_writing},
    grid::Cell,
    observe::Algorithm,
    words::grouped,
};

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Draft {
    pub(crate) title: String,
    pub(crate) stops: Vec<DraftStop>,
}

/// It names its own runs, so stops can be moved about.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct DraftStop {
    entry: StopEntry,
    /// `None` if it has a question of a kind that the form cannot hold.
    pub(crate) form: Option<QuestionForm>,
}

/// With no wrong answers, the right one must be typed.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct QuestionForm {
    pub(crate) ask: String,
    pub(crate) right: String,
    /// One a line.
    pub(crate) wrong: String,
    pub(crate) because: String,
}

/// The number that an option is, by which it is sorted. Words come after all numbers.
fn value(option: &str) -> f64 {
    plain(option)
        .replace(',', "")
        .parse()
        .unwrap_or(f64::INFINITY)
}

impl QuestionForm {
    fn question(&self) -> Option<Question> {
        let (right, wrong) = (
            self.right.trim(),
            self.wrong
                .lines()
                .map(str::trim)
                .filter(|line| !line.is_empty()),
        );
        // Sorted, so that its place does not give the right one away.
        let mut options: Vec<_> = wrong.chain([right]).collect();
        options.sort_by(|one, other| value(one).total_cmp(&value(other)).then(one.cmp(other)));
        options.dedup();
        let answer = match options.len() {
            1 => Answer::Typed(right.into()),
            _ => Answer::Choice(
                right.into(),
                options
                    .into_iter()
                    .map(|option| (option.into(), String::new()))
                    .collect(),
            ),
        };
        let question = Question {
            ask: self.ask.clone(),
            answer,
            because: self.because.clone(),
            hint: String::new(),
            reveals: false,
        };
        (*self != Self::default()).then_some(question)
    }

    fn of(question: &Question) -> Option<Self> {
        let (right, wrong) = match &question.answer {
            Answer::Typed(right) => (right, Vec::new()),
            Answer::Choice(right, options) => (
                right,
                options
                    .iter()
                    .map(|one| &*one.0)
                    .filter(|one| one != right)
                    .collect(),
            ),
            _ => return None,
        };
        let Question { ask, because, .. } = question.clone();
        let form = Self {
            ask,
            right: right.clone(),
            wrong: wrong.join("\n"),
            because,
        };
        let made = form.question()?;
        // Earlier releases' forms sorted numbers as text.
        let mut as_text = made.clone();
        if let Answer::Choice(_, options) = &mut as_text.answer {
            options.sort();
        }
        [made, as_text].contains(question).then_some(form)
    }
}

impl DraftStop {
    pub(crate) fn of(now: &Snapshot) -> Self {
        Self::of_entry(now.entry())
    }

    fn of_entry(entry: StopEntry) -> Self {
        Self {
            form: entry
                .question
                .as_ref()
                .map_or(Some(QuestionForm::default()), QuestionForm::of),
            entry,
        }
    }

    /// With the form's question.
    fn entry(&self) -> StopEntry {
        let question = self
            .form
            .as_ref()
            .map_or(self.entry.question.clone(), QuestionForm::question);
        StopEntry {
            question,
            ..self.entry.clone()
        }
    }

    pub(crate) fn text_mut(&mut self) -> &mut String {
        &mut self.entry.text
    }

    /// Its title, and its note for the speaker.
    pub(crate) fn asides_mut(&mut self) -> [&mut String; 2] {
        [&mut self.entry.title, &mut self.entry.note]
    }

    /// Each mark's first cell, and its note.
    pub(crate) fn notes_mut(&mut self) -> impl Iterator<Item = (Cell, &mut String)> {
        self.entry
            .marks
            .iter_mut()
            .filter_map(|mark| Some((*mark.cells().first()?, mark.words_mut())))
    }

    fn last_step(&self) -> Option<u64> {
        match self.entry.until.as_ref().unwrap_or(&self.entry.moment) {
            Moment::Start => Some(0),
            Moment::Step(step) => Some(*step),
            _ => None,
        }
    }

    pub(crate) fn summary(&self) -> String {
        let step = self
            .last_step()
            .map(|step| format!(", step {}", grouped(step)))
            .unwrap_or_default();
        format!(
            "{}{step}",
            self.entry.run.as_ref().map_or("", RunEntry::name)
        )
    }

    /// Where its passage begins, if it has one that the form can take away.
    pub(crate) fn first_step(&self) -> Option<u64> {
        let (Moment::Step(first), Some(Moment::Step(_))) = (&self.entry.moment, &self.entry.until)
        else {
            return None;
        };
        Some(*first)
    }

    pub(crate) fn can_play_from(&self, before: &Self) -> bool {
        let steps = before.last_step().zip(self.last_step());
        self.entry.until.is_none()
            && self.entry.run == before.entry.run
            && steps.is_some_and(|(from, to)| from < to)
    }

    /// With `None`, it stands still at its last step.
    pub(crate) fn play_from(&mut self, before: Option<&Self>) {
        let Some(own) = self.last_step().map(Moment::Step) else {
            return;
        };
        match before.and_then(Self::last_step) {
            Some(step) => (self.entry.moment, self.entry.until) = (Moment::Step(step), Some(own)),
            None => {
                self.entry = StopEntry {
                    moment: own,
                    until: None,
                    seconds: None,
                    before: false,
                    ..self.entry.clone()
                }
            }
        }
    }
}

impl Lesson {
    /// With the scenes that it takes from files written into its text, so that a link can carry it.
    pub(crate) fn self_contained(self, own: &[Algorithm]) -> Self {
        let Ok(source) = Source::decode("The lesson", self.text.as_bytes()) else {
            return self;
        };
        let scenes = |lesson: &'_ Self| -> Vec<_> {
            lesson
                .stops
                .iter()
                .flat_map(Stop::runs)
                .map(|run| Digest::of(&run.setup.scene))
                .collect()
        };
        let needs_files =
            !Self::read(&source, None, own).is_ok_and(|alone| scenes(&alone) == scenes(&self));
        let Some(mut draft) = needs_files
            .then(|| Draft::read_unchecked(&source).ok())
            .flatten()
        else {
            return self;
        };
        let entry_of = |run: &Run| RunEntry::of(&run.setup, &run.script);
        for (DraftStop { entry, .. }, stop) in draft.stops.iter_mut().zip(&self.stops) {
            (entry.run, entry.beside) = (
                Some(entry_of(&stop.run)),
                stop.beside.as_ref().map(entry_of),
            );
        }
        Self {
            text: draft.to_ron(),
            ..self
        }
    }
}

impl Draft {
    pub(crate) fn read(
        source: &Source,
        folder: Option<&Path>,
        own: &[Algorithm],
    ) -> Result<Self, FileError> {
        Lesson::read(source, folder, own)?;
        Self::read_unchecked(source)
    }

    /// Also one that is half written, and so no lesson yet.
    pub(crate) fn read_unchecked(source: &Source) -> Result<Self, FileError> {
        let (file, _) = LessonFile::parse(source)?;
        let mut stops = Vec::<DraftStop>::new();
        for mut entry in file.stops {
            if let (None, Some(before)) = (&entry.run, stops.last()) {
                entry.run.clone_from(&before.entry.run);
                entry.beside =
                    entry
                        .beside
                        .or(before.entry.beside.clone().filter(|_| !entry.before));
            }
            let texts = entry
                .question
                .iter_mut()
                .flat_map(Question::texts_mut)
                .chain([&mut entry.text]);
            for text in texts.filter(|_| file.version < 2) {
                *text = literal(text);
            }
            stops.push(DraftStop::of_entry(entry));
        }
        Ok(Self {
            title: file.title,
            stops,
        })
    }

    /// The place of the first stop that keeps it from being a lesson, and why.
    pub(crate) fn mistake(
        &self,
        folder: Option<&Path>,
        own: &[Algorithm],
    ) -> Option<(usize, String)> {
        let mistake = |stop: &DraftStop| {
            stop.entry()
                .resolve(None, folder, own)
                .and_then(|mut stop| stop.check())
                .err()
        };
        self.stops
            .iter()
            .enumerate()
            .find_map(|(place, stop)| Some((place, mistake(stop)?)))
    }

    pub(crate) fn to_ron(&self) -> String {
        let (mut stops, mut version) = (Vec::new(), 1);
        for (place, stop) in self.stops.iter().enumerate() {
            let mut entry = stop.entry();
            let before = place.checked_sub(1).map(|before| &self.stops[before].entry);
            if before
                .is_some_and(|before| (&before.run, &before.beside) == (&entry.run, &entry.beside))
            {
                (entry.run, entry.beside) = (None, None);
            }
            let text = ron_writing::with_depth(&entry, 1);
            let for_facts = if literal(&text) == text { 1 } else { 2 };
            version = version
                .max(for_facts)
                .max(entry.needs().map_or(1, |(_, version)| version));
            stops.push(text);
        }
        let [version, title] = [
            ron_writing::inline(&version),
            ron_writing::inline(&self.title),
        ]
        .map(Some);
        ron_writing::record([
            ("version", version),
            ("title", title),
            ("stops", Some(ron_writing::list(stops))),
        ]) + "\n"
    }
}
