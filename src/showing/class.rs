//! A class's place in a lesson, or in practice.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{
    files::{FileError, Source},
    lesson::{Course, Lesson, Practice, Standing},
    observe::Algorithm,
};

/// Practice is endless, but nobody comes this far.
const MAX_EXERCISE: usize = 1_000_000;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ClassPlace {
    pub(crate) course: StoredCourse,
    /// From 0.
    pub(crate) stop: usize,
    pub(crate) standing: Standing,
    /// The run on show is the stop's, though it may have gone on or branched.
    pub(crate) has_own_run: bool,
    pub(crate) has_own_left: bool,
    /// The canvas shows just what the stop asks for.
    pub(crate) is_framed: bool,
    pub(crate) wants_side_panel: bool,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum StoredCourse {
    /// Its file.
    Lesson(String),
    Practice(Practice, BTreeMap<usize, bool>),
}

impl From<&Course> for StoredCourse {
    fn from(course: &Course) -> Self {
        match course {
            Course::Lesson(lesson) => Self::Lesson(lesson.text.clone()),
            Course::Practice(practice, tries) => Self::Practice(*practice, tries.clone()),
        }
    }
}

impl ClassPlace {
    pub(super) fn read_course(&self, name: &str, own: &[Algorithm]) -> Result<Course, FileError> {
        let course = match &self.course {
            StoredCourse::Lesson(text) => {
                let source = Source::decode(&format!("{name}'s lesson"), text.as_bytes())?;
                Course::Lesson(Lesson::read(&source, None, own)?.into())
            }
            StoredCourse::Practice(practice, tries) => Course::Practice(*practice, tries.clone()),
        };
        if !course.has(self.stop) || self.stop > MAX_EXERCISE {
            return Err(FileError::new(name, super::NO_SUCH_STOP));
        }
        self.standing
            .check()
            .map_err(|cause| FileError::new(name, cause))?;
        Ok(course)
    }
}
