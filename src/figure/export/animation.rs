//! A range of moments as an animated GIF, or as numbered files.

use std::{
    error::Error,
    path::{Path, PathBuf},
};

use resvg::tiny_skia::Pixmap;

use super::{Format, Layout, Page};
use crate::{figure::Subject, files::FileError, history::Timeline, study::Progress};

pub(crate) const MAX_FRAMES: u64 = 2000;
/// How long the last frame stays, in hundredths of a second.
const LAST_DELAY: u16 = 250;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Animation {
    pub(crate) from: u64,
    pub(crate) to: u64,
    /// The most frames to spread evenly over the range.
    pub(crate) frames: u64,
    pub(crate) frames_a_second: u16,
}

impl Animation {
    /// Writes a GIF, or for any other extension `name-0001.png` and so on. Gives the number of frames.
    pub(crate) fn save(
        self,
        timeline: &mut Timeline,
        layout: &Layout,
        path: &Path,
        progress: &Progress,
        write: impl Fn(&Path, &[u8]) -> Result<(), FileError>,
    ) -> Result<u64, FileError> {
        let (format, span) = (Format::of(path)?, self.to.saturating_sub(self.from));
        let (frames, layout) = (
            self.frames.min(span.saturating_add(1)),
            Layout { steady: true, hurried: span > self.frames, ..layout.clone() },
        );
        progress.expect(frames);
        let pages = (0..frames).map(|frame| {
            timeline
                .head_for(self.from + (u128::from(span) * u128::from(frame) / u128::from((frames - 1).max(1))) as u64);
            while !progress.is_cancelled() && timeline.work(1 << 20).is_none() {}
            progress.add(1);
            let page = Page::of_moment(Subject::Run(timeline.execution()), Some(timeline.log()), &layout);
            if progress.is_cancelled() {
                Err(FileError::new(path.display(), "the export was cancelled"))
            } else {
                Ok(page)
            }
        });
        if format == Format::Gif {
            let bytes = gif(pages.map(|page| page?.rasterise()), self.frames_a_second, layout.transparent);
            write(path, &bytes.map_err(|cause| FileError::new(path.display(), format!("cannot be drawn: {cause}")))?)?;
        } else {
            for (number, page) in (1..).zip(pages) {
                let path = numbered(path, number);
                write(&path, &page?.to_bytes(&path)?)?;
            }
        }
        Ok(frames)
    }
}

/// The file of one frame.
pub(crate) fn numbered(path: &Path, number: u64) -> PathBuf {
    let [stem, extension] = [path.file_stem(), path.extension()].map(|part| part.unwrap_or_default().display());
    path.with_file_name(format!("{stem}-{number:04}.{extension}"))
}

/// A GIF counts time in hundredths of a second, so frames differ by one to keep the rate.
fn delay(frame: u64, frames_a_second: u16) -> u16 {
    let start = |frame: u64| 100 * frame / u64::from(frames_a_second.max(1));
    (start(frame + 1) - start(frame)) as u16
}

/// On a ground, each frame holds only the pixels that changed, which keeps the file small.
pub(super) fn gif(
    frames: impl Iterator<Item = Result<Pixmap, Box<dyn Error>>>,
    frames_a_second: u16,
    transparent: bool,
) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut frames = frames.zip(0..).peekable();
    let first = frames.peek().ok_or("there are no frames")?.0.as_ref().map_err(ToString::to_string)?;
    let (width, height) = (u16::try_from(first.width())?, u16::try_from(first.height())?);
    let mut encoder = gif::Encoder::new(Vec::new(), width, height, &[])?;
    encoder.set_repeat(gif::Repeat::Infinite)?;
    let mut shown = vec![[0; 4]; usize::from(width) * usize::from(height)];
    while let Some((picture, number)) = frames.next() {
        let mut pixels = Vec::with_capacity(4 * shown.len());
        for (colour, old) in picture?.pixels().iter().map(|pixel| pixel.demultiply()).zip(&mut shown) {
            // A GIF's pixel is either clear or opaque.
            let new = if colour.alpha() < 128 { [0; 4] } else { [colour.red(), colour.green(), colour.blue(), 255] };
            pixels.extend(if new == *old && !transparent { [0; 4] } else { new });
            *old = new;
        }
        let mut frame = gif::Frame::from_rgba_speed(width, height, &mut pixels, 10);
        frame.delay = if frames.peek().is_some() { delay(number, frames_a_second) } else { LAST_DELAY };
        frame.dispose = if transparent { gif::DisposalMethod::Background } else { gif::DisposalMethod::Keep };
        encoder.write_frame(&frame)?;
    }
    Ok(encoder.into_inner()?)
}
