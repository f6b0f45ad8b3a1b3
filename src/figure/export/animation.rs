//! A range of moments as an animated GIF, or as numbered files.

use std::{
    error::Error,
    ops::Range,
    path::{Path, PathBuf},
};

use resvg::tiny_skia::Pixmap;

use super::{Format, Layout, Page};
use crate::{
    files::FileError,
    history::{Story, Telling, Timeline},
    study::Progress,
    words::{count, grouped},
};

pub(crate) const MAX_FRAMES: u64 = 2000;
/// How long the last frame stays, in hundredths of a second.
const LAST_DELAY: u16 = 250;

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
fn reach(timeline: &mut Timeline, step: u64, progress: &Progress) {
    timeline.head_for(step);
    while !progress.is_cancelled() && timeline.work(1 << 20).is_none() {}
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
    pub(crate) fn save(
        self,
        timeline: &mut Timeline,
        layout: &Layout,
        path: &Path,
        progress: &Progress,
        write: impl Fn(&Path, &[u8]) -> Result<(), FileError>,
    ) -> Result<u64, FileError> {
        let format = Format::of(path)?;
        if self.pace == Pace::Story || timeline.reach().is_some() {
            reach(timeline, self.to, progress);
        }
        let layout = &Layout { reach: timeline.reach(), ..layout.clone() };
        let shots = self.shots(timeline).map_err(|cause| FileError::new(path.display(), cause))?;
        let hurried = self.to.saturating_sub(self.from) > self.frames;
        progress.expect(shots.len() as u64);
        // While a story rests, its frames are alike, and are drawn once.
        let look = |(step, telling): &Shot| (*step, telling.clone().map(|told| (told.is_hurried(), told.beat)));
        let pages = shots.chunk_by(|one, other| look(one) == look(other)).map(|alike| {
            let (step, telling) = alike[0].clone();
            reach(timeline, step, progress);
            progress.add(alike.len() as u64);
            if progress.is_cancelled() {
                return Err(FileError::new(path.display(), "the export was cancelled"));
            }
            let layout = Layout { steady: true, hurried, telling, ..layout.clone() };
            Ok((Page::of_run(timeline, &layout), alike.len() as u64))
        });
        if format == Format::Gif {
            let pictures = pages.map(|page| {
                let (page, frames) = page?;
                Ok((page.rasterise()?, frames))
            });
            let bytes = gif(pictures, self.frames_a_second, layout.transparent);
            write(path, &bytes.map_err(|cause| FileError::new(path.display(), format!("cannot be drawn: {cause}")))?)?;
        } else {
            let mut numbers = 1..;
            for page in pages {
                let (page, frames) = page?;
                let bytes = page.to_bytes(path)?;
                for number in numbers.by_ref().take(frames as usize) {
                    write(&numbered(path, number), &bytes)?;
                }
            }
        }
        Ok(shots.len() as u64)
    }
}

/// The file of one frame.
pub(crate) fn numbered(path: &Path, number: u64) -> PathBuf {
    let [stem, extension] = [path.file_stem(), path.extension()].map(|part| part.unwrap_or_default().display());
    path.with_file_name(format!("{stem}-{number:04}.{extension}"))
}

/// A GIF counts time in hundredths of a second, so frames differ by one to keep the rate.
fn delay(frames: Range<u64>, frames_a_second: u16) -> u16 {
    let start = |frame: u64| 100 * frame / u64::from(frames_a_second.max(1));
    (start(frames.end) - start(frames.start)) as u16
}

/// Each picture comes with the number of frames that it lasts.
/// On a ground, each frame holds only the pixels that changed, which keeps the file small.
pub(super) fn gif(
    frames: impl Iterator<Item = Result<(Pixmap, u64), Box<dyn Error>>>,
    frames_a_second: u16,
    transparent: bool,
) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut frames = frames.peekable();
    let (first, _) = frames.peek().ok_or("there are no frames")?.as_ref().map_err(ToString::to_string)?;
    let (width, height) = (u16::try_from(first.width())?, u16::try_from(first.height())?);
    let mut encoder = gif::Encoder::new(Vec::new(), width, height, &[])?;
    encoder.set_repeat(gif::Repeat::Infinite)?;
    let mut shown = vec![[0; 4]; usize::from(width) * usize::from(height)];
    let mut span = 0..0;
    while let Some(next) = frames.next() {
        let (picture, lasts) = next?;
        span = span.end..span.end + lasts;
        let mut pixels = Vec::with_capacity(4 * shown.len());
        for (colour, old) in picture.pixels().iter().map(|pixel| pixel.demultiply()).zip(&mut shown) {
            // A GIF's pixel is either clear or opaque.
            let new = if colour.alpha() < 128 { [0; 4] } else { [colour.red(), colour.green(), colour.blue(), 255] };
            pixels.extend(if new == *old && !transparent { [0; 4] } else { new });
            *old = new;
        }
        let mut frame = gif::Frame::from_rgba_speed(width, height, &mut pixels, 10);
        frame.delay = delay(span.clone(), frames_a_second).max(if frames.peek().is_some() { 0 } else { LAST_DELAY });
        frame.dispose = if transparent { gif::DisposalMethod::Background } else { gif::DisposalMethod::Keep };
        encoder.write_frame(&frame)?;
    }
    Ok(encoder.into_inner()?)
}
