//! Finding the signs of a lesson that the typefaces lack.

use super::{Lesson, Stop};
use crate::figure::typefaces;

impl Lesson {
    /// A warning that names them, if there are any.
    pub(crate) fn missing_signs(&self) -> Option<String> {
        let mut stops = self.stops.clone();
        let words = stops
            .iter_mut()
            .flat_map(Stop::texts_mut)
            .map(|text| &*text);
        let names = self
            .stops
            .iter()
            .flat_map(Stop::runs)
            .map(|run| &run.setup.scene.name);
        typefaces::missing_signs(
            [&self.title]
                .into_iter()
                .chain(words)
                .chain(names)
                .map(String::as_str),
        )
    }
}
