//! The file of a lesson. Everything that can be checked without running is checked on reading.

use std::path::Path;

use ron::value::RawValue;
use serde::Deserialize;

use super::{Lesson, Stop, entry::StopEntry, text::literal};
use crate::{
    files::{
        FileError, Source, offset_in,
        ron_text::{Outline, tex_warning},
    },
    observe::Algorithm,
    scene::MAX_PARTICLES,
};

/// What each version adds is listed in [`StopEntry::needs`].
pub(super) const VERSION: u32 = 3;

#[derive(Deserialize)]
#[serde(rename = "Lesson", deny_unknown_fields)]
pub(super) struct LessonFile<S> {
    #[serde(default)]
    pub(super) version: u32,
    pub(super) title: String,
    pub(super) stops: Vec<S>,
}

const SEE_MANUAL: &str = "Compare it with the examples in docs/lessons.md.";

impl LessonFile<StopEntry> {
    /// With the place in the source at which each stop begins.
    pub(super) fn parse(source: &Source) -> Result<(Self, Vec<usize>), FileError> {
        let outline = Outline::of_file(source, VERSION)?;
        let file = outline
            .parse(source)
            .map_err(|error| error.or_remedy(SEE_MANUAL))?;
        let places: LessonFile<&RawValue> = outline.parse(source)?;
        let offset = |stop| offset_in(&source.text, outline.original(source, stop));
        Ok((file, places.stops.into_iter().map(offset).collect()))
    }
}

impl Lesson {
    /// What its file says that its author cannot have meant.
    pub(crate) fn warning(&self) -> Option<String> {
        tex_warning(&self.text)
    }

    /// `folder` is where scene files are looked for, unless the lesson comes from a link. A run may
    /// use one of the user's `own` protocols.
    pub(crate) fn read(
        source: &Source,
        folder: Option<&Path>,
        own: &[Algorithm],
    ) -> Result<Self, FileError> {
        let folder = folder.filter(|_| !source.is_from_link);
        let (file, offsets) = LessonFile::parse(source)?;
        let (mut stops, mut particles) = (Vec::<Stop>::new(), 0);
        for (entry, offset) in file.stops.into_iter().zip(offsets) {
            let error = |cause| {
                source
                    .error_at(offset, format!("in stop {}, {cause}", stops.len() + 1))
                    .remedy(SEE_MANUAL)
            };
            if let Some((field, version)) =
                entry.needs().filter(|&(_, version)| file.version < version)
            {
                return Err(error(format!(
                    "`{field}` needs `version: {version}` at the top of the file"
                )));
            }
            let mut stop = entry.resolve(stops.last(), folder, own).map_err(error)?;
            for text in stop.texts_mut().filter(|_| file.version < 2) {
                *text = literal(text);
            }
            stop.check().map_err(error)?;
            particles += stop
                .runs()
                .map(|run| run.setup.scene.particles.len())
                .sum::<usize>();
            if particles > 8 * MAX_PARTICLES {
                return Err(error(
                    "the lesson's scenes pass 2,000,000 particles in all, which is the limit"
                        .into(),
                ));
            }
            stops.push(stop);
        }
        if stops.is_empty() {
            return Err(source
                .error("the lesson has no stops")
                .remedy("Give it one, as docs/lessons.md shows."));
        }
        Ok(Self {
            title: file.title,
            stops,
            text: source.text.clone(),
        })
    }
}
