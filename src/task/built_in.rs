//! The tasks that come with the program.

use std::sync::{Arc, LazyLock};

use super::Task;

macro_rules! files {
    ($(($name:literal, $lesson:literal)),*) => {
        [$(($name, $lesson, include_str!(concat!("../../assets/tasks/", $name, ".ron")))),*]
    };
}

/// From the easiest to the hardest, each with the number of the lesson that leads to it.
const FILES: [(&str, usize, &str); 6] = files![
    ("chirality", 14),
    ("echo", 7),
    ("no-holes", 13),
    ("boundary", 4),
    ("outside", 5),
    ("line", 9)
];

static TASKS: LazyLock<[Arc<Task>; FILES.len()]> = LazyLock::new(|| {
    FILES.map(|(name, _, text)| {
        Task::of_text(name, text).expect("the tests read every built-in task")
    })
});

impl Task {
    pub(crate) fn built_in() -> &'static [Arc<Self>] {
        &*TASKS
    }

    pub(crate) fn names() -> [&'static str; FILES.len()] {
        FILES.map(|(name, ..)| name)
    }

    pub(crate) fn named(name: &str) -> Option<Arc<Self>> {
        let place = FILES.iter().position(|&(own, ..)| own == name)?;
        Some(Arc::clone(&TASKS[place]))
    }

    /// Lessons count from 1.
    pub(crate) fn after_lesson(number: usize) -> Option<&'static Arc<Self>> {
        Some(&TASKS[FILES.iter().position(|&(_, lesson, _)| lesson == number)?])
    }
}
