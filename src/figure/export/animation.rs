//! A range of moments as an animated GIF, or as numbered files.

use std::path::{Path, PathBuf};

use super::{Format, Layout, Page, gif::Gif, undrawable};
use crate::{
    files::FileError,
    history::{Story, Telling, Timeline},
    study::Progress,
    words::{count, grouped},
};

pub(crate) const MAX_FRAMES: u64 = 2000;

/// How an animation spends its time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Pace {
    /// The same number of steps from each frame to the next
    #[default]
    Even,
    /// As Play tells it: resting on what matters, and hurrying through the rest
    Story,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Animation {
    pub(crate) from: u64,
    pub(crate) to: u64,
    pub(crate) pace: Pace,
    /// The most frames to spread evenly over the range. A story takes as many as it needs.
    pub(crate) frames: u64,
    pub(crate) frames_a_second: u16,
}

/// What one frame shows.
type Shot = (u64, Option<Telling>);

/// Lets a timeline reach a step, unless that is cancelled.
async fn reach(timeline: &mut Timeline, step: u64, progress: &Progress) {
    timeline.head_for(step);
    while progress.goes_on().await && timeline.work(Progress::SLICE).is_none() {}
}

impl Animation {
    /// The most files that it writes.
    pub(crate) fn most_frames(self) -> u64 {
        if self.pace == Pace::Story { MAX_FRAMES } else { self.frames }
    }

    fn shots(self, timeline: &Timeline) -> Result<Vec<Shot>, String> {
        if self.pace == Pace::Even {
            let span = self.to.saturating_sub(self.from);
            let frames = self.frames.min(span.saturating_add(1));
            let step =
                |frame| self.from + (u128::from(span) * u128::from(frame) / u128::from((frames - 1).max(1))) as u64;
            return Ok((0..frames).map(|frame| (step(frame), None)).collect());
        }
        let frames = Story::of(timeline).frames(self.from..=self.to, self.frames_a_second);
        if frames.len() as u64 > MAX_FRAMES {
            let (frames, most) = (count(frames.len(), "frame"), grouped(MAX_FRAMES));
            return Err(format!("the story needs {frames}, and the limit is {most}. Ask for fewer frames a second"));
        }
        Ok(frames.into_iter().map(|telling| (telling.step, Some(telling))).collect())
    }

    /// Writes a GIF, or for any other extension `name-0001.png` and so on. Gives the number of frames.
    pub(crate) async fn save(
        self,
        timeline: &mut Timeline,
        layout: &Layout,
        path: &Path,
        progress: &Progress,
        mut write: impl FnMut(&Path, &[u8]) -> Result<(), FileError>,
    ) -> Result<u64, FileError> {
        let format = Format::of(path)?;
        if self.pace == Pace::Story || timeline.reach().is_some() {
            reach(timeline, self.to, progress).await;
        }
        let layout = &Layout { reach: timeline.reach(), ..layout.clone() };
        let shots = self.shots(timeline).map_err(|cause| FileError::new(path.display(), cause))?;
        let hurried = self.to.saturating_sub(self.from) > self.frames;
        progress.expect(shots.len() as u64);
        // While a story rests, its frames are alike, and are drawn once.
        let look = |(step, telling): &Shot| (*step, telling.clone().map(|told| (told.is_hurried(), told.beat)));
        let rests: Vec<_> = shots.chunk_by(|one, other| look(one) == look(other)).collect();
        let (mut gif, mut drawn) = (Gif::new(self.frames_a_second, layout.transparent), 0);
        for alike in rests {
            let ((step, telling), frames) = (alike[0].clone(), drawn..drawn + alike.len() as u64);
            drawn = frames.end;
            reach(timeline, step, progress).await;
            progress.add(alike.len() as u64);
            if progress.is_cancelled() {
                return Err(FileError::new(path.display(), "the export was cancelled"));
            }
            let page = Page::of_run(timeline, &Layout { steady: true, hurried, telling, ..layout.clone() });
            if format == Format::Gif {
                let picture = page.rasterise().map_err(undrawable(path))?;
                progress.goes_on().await;
                gif.add(&picture, frames, drawn == shots.len() as u64).map_err(undrawable(path))?;
            } else {
                let bytes = page.to_bytes(path)?;
                for frame in frames {
                    write(&numbered(path, frame + 1), &bytes)?;
                    progress.goes_on().await;
                }
            }
        }
        if format == Format::Gif {
            write(path, &gif.finish().map_err(undrawable(path))?)?;
        }
        Ok(shots.len() as u64)
    }
}

/// The file of one frame.
pub(crate) fn numbered(path: &Path, number: u64) -> PathBuf {
    let [stem, extension] = [path.file_stem(), path.extension()].map(|part| part.unwrap_or_default().display());
    path.with_file_name(format!("{stem}-{number:04}.{extension}"))
}
