//! Where a class's stops come from: a lesson, or endless practice.

use std::{collections::BTreeMap, sync::Arc};

use super::{Lesson, Practice, Stop};
use crate::task::Task;

#[derive(Clone)]
pub(crate) enum Course {
    Lesson(Arc<Lesson>),
    /// With whether each exercise so far was right at the first try.
    Practice(Practice, BTreeMap<usize, bool>),
}

impl Course {
    pub(crate) fn has(&self, index: usize) -> bool {
        !matches!(self, Self::Lesson(lesson) if index >= lesson.stops.len())
    }

    pub(crate) fn stop(&self, index: usize) -> Option<Stop> {
        match self {
            Self::Lesson(lesson) => lesson.stops.get(index).cloned(),
            Self::Practice(practice, _) => Some(practice.stop(index)),
        }
    }

    /// The lesson that comes next in the built-in course.
    pub(crate) fn sequel(&self) -> Option<&'static Lesson> {
        let Self::Lesson(lesson) = self else {
            return None;
        };
        Lesson::built_in()
            .iter()
            .skip_while(|built_in| built_in.title != lesson.title)
            .nth(1)
    }

    /// The built-in task that a built-in lesson leads to.
    pub(crate) fn task(&self) -> Option<&'static Arc<Task>> {
        let Self::Lesson(lesson) = self else {
            return None;
        };
        let mut titles = Lesson::built_in().iter().map(|built_in| &built_in.title);
        Task::after_lesson(titles.position(|title| *title == lesson.title)? + 1)
    }

    pub(crate) fn heading(&self, index: usize) -> String {
        match self {
            Self::Lesson(lesson) => format!(
                "{}  ·  {} of {}",
                lesson.title,
                index + 1,
                lesson.stops.len()
            ),
            Self::Practice(_, tries) if tries.is_empty() => format!("Exercise {}", index + 1),
            Self::Practice(_, tries) => {
                let right = tries.values().filter(|&&is_right| is_right).count();
                format!(
                    "Exercise {}  ·  {right} of {} right at once",
                    index + 1,
                    tries.len()
                )
            }
        }
    }

    pub(crate) fn note_try(&mut self, index: usize, is_right: bool) {
        if let Self::Practice(_, tries) = self {
            tries.entry(index).or_insert(is_right);
        }
    }
}
