//! All that a window shows, as one value. A link holds it, and so does a page across a reload.

mod class;
mod first_version;

pub(crate) use class::ClassPlace;
use first_version::FirstLine;
use serde::{Deserialize, Serialize};

use crate::{
    engine::Schedule,
    figure::Viewpoint,
    files::{FileError, Link, Source, ron_text, ron_writing},
    grid::Cell,
    history::SavedRun,
    lesson::Course,
    observe::Algorithm,
    opened::Opened,
    protocol::{Bias, FlawKind, Values, Variant},
};

const NO_SUCH_STOP: &str = "it names a stop that its lesson does not have";

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Showing {
    /// A scene, a run or a lesson. A link has it below the line that holds the rest.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub(crate) file: String,
    /// If the file is a lesson, where it opens, from 0. That stop sets all else.
    pub(crate) stop: usize,
    pub(crate) drawing: bool,
    pub(crate) view: Viewpoint,
    /// The file of the run on the left of a side-by-side view.
    pub(crate) beside: Option<String>,
    pub(crate) beside_role: BesideRole,
    /// The user is at work in the left half, so that run is on the right.
    #[serde(skip_serializing_if = "ron_writing::is_default")]
    pub(crate) beside_is_right: bool,
    /// If the file is a scene, what it will run.
    pub(crate) choice: Option<Choice>,
    pub(crate) class: Option<ClassPlace>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum BesideRole {
    #[default]
    InStep,
    /// In step, and the particles on the right whose state equals their twin's here are marked.
    Twins,
    /// The run on the right, kept at an earlier step.
    Before,
    /// Another run, kept at its own step.
    Frozen,
}

impl BesideRole {
    pub(crate) fn is_frozen(self) -> bool {
        matches!(self, Self::Before | Self::Frozen)
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Choice {
    protocol: String,
    flaw: Option<FlawKind>,
    bias: Option<Bias>,
    #[serde(default, skip_serializing_if = "Values::is_empty")]
    parameters: Values,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    source: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    task: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    seed_at: Option<Cell>,
    schedule: Schedule,
}

impl Choice {
    pub(crate) fn of(algorithm: &Algorithm, schedule: &Schedule) -> Self {
        let variant = &algorithm.variant;
        Self {
            protocol: algorithm.name().into(),
            flaw: variant.flaw,
            bias: variant.bias(),
            parameters: variant.other_values(),
            source: algorithm.source(),
            task: algorithm.task_lines(),
            seed_at: variant.seed_at,
            schedule: schedule.clone(),
        }
    }

    fn read(&self, own: &[Algorithm]) -> Result<(Algorithm, Schedule), String> {
        let variant = Variant {
            seed_at: self.seed_at,
            ..Variant::stored(self.flaw, self.bias, self.parameters.clone())
        };
        Ok((
            Algorithm::restore(own, &self.protocol, &self.source, &self.task, &variant)?,
            self.schedule.clone(),
        ))
    }
}

/// The same, with its files read.
#[derive(Clone)]
pub(crate) struct Unpacked {
    pub(crate) showing: Showing,
    pub(crate) opened: Opened,
    pub(crate) beside: Option<SavedRun>,
    pub(crate) choice: Option<(Algorithm, Schedule)>,
    pub(crate) course: Option<Course>,
}

impl Showing {
    /// All of a link from its `#` on, in the oldest version that holds this.
    pub(crate) fn into_fragment(mut self) -> Result<String, FileError> {
        let file = std::mem::take(&mut self.file);
        match FirstLine::holding(&self) {
            Some(line) => Link::fragment(1, &ron_writing::inline(&line), &file),
            None => Link::fragment(2, &ron_writing::inline(&self), &file),
        }
    }

    pub(crate) fn of_link(link: &Link) -> Result<Self, FileError> {
        let line = match link.version {
            1 => ron_text::parse::<FirstLine>(&link.view, 1)?.into(),
            _ => ron_text::parse::<Self>(&link.view, 1)?,
        };
        Ok(Self {
            file: link.file.text.clone(),
            ..line
        })
    }

    /// Errors call it by `name`. It reads nothing from the disk.
    pub(crate) fn unpack(self, name: &str, own: &[Algorithm]) -> Result<Unpacked, FileError> {
        let opened = Opened::read(&Source::decode(name, self.file.as_bytes())?, None, own)?;
        if matches!(&opened, Opened::Lesson(lesson) if self.stop >= lesson.stops.len()) {
            return Err(FileError::new(name, NO_SUCH_STOP));
        }
        let read_left = |text: &String| {
            SavedRun::read_with(
                &Source::decode(&format!("{name}'s left half"), text.as_bytes())?,
                own,
            )
        };
        let beside = self.beside.as_ref().map(read_left).transpose()?;
        let choice = self
            .choice
            .as_ref()
            .map(|choice| choice.read(own))
            .transpose();
        let choice = choice.map_err(|cause| FileError::new(name, cause))?;
        let course = self
            .class
            .as_ref()
            .map(|class| class.read_course(name, own))
            .transpose()?;
        Ok(Unpacked {
            showing: self,
            opened,
            beside,
            choice,
            course,
        })
    }
}
