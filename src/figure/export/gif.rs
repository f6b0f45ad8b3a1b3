//! Pictures as a GIF. On a ground, each holds only the pixels that changed, which keeps the file
//! small.

use std::{error::Error, ops::Range};

use gif::{DisposalMethod, Encoder, Frame, Repeat};
use resvg::tiny_skia::Pixmap;

use crate::files::seal;

/// How long the last frame stays, in hundredths of a second.
const LAST_DELAY: u16 = 250;

pub(super) struct Gif {
    /// It takes its size from the first picture.
    encoder: Option<Encoder<Vec<u8>>>,
    shown: Vec<[u8; 4]>,
    frames_a_second: u16,
    transparent: bool,
}

impl Gif {
    pub(super) fn new(frames_a_second: u16, transparent: bool) -> Self {
        Self {
            encoder: None,
            shown: Vec::new(),
            frames_a_second,
            transparent,
        }
    }

    /// A picture that stays for a range of frames.
    pub(super) fn add(
        &mut self,
        picture: &Pixmap,
        frames: Range<u64>,
        is_last: bool,
    ) -> Result<(), Box<dyn Error>> {
        let (width, height) = (
            u16::try_from(picture.width())?,
            u16::try_from(picture.height())?,
        );
        self.shown.resize(picture.pixels().len(), [0; 4]);
        let mut pixels = Vec::with_capacity(4 * self.shown.len());
        for (colour, old) in picture
            .pixels()
            .iter()
            .map(|pixel| pixel.demultiply())
            .zip(&mut self.shown)
        {
            // A GIF's pixel is either clear or opaque.
            let new = if colour.alpha() < 128 {
                [0; 4]
            } else {
                [colour.red(), colour.green(), colour.blue(), 255]
            };
            pixels.extend(if new == *old && !self.transparent {
                [0; 4]
            } else {
                new
            });
            *old = new;
        }
        let mut frame = Frame::from_rgba_speed(width, height, &mut pixels, 10);
        frame.delay = self.delay(frames).max(if is_last { LAST_DELAY } else { 0 });
        frame.dispose = if self.transparent {
            DisposalMethod::Background
        } else {
            DisposalMethod::Keep
        };
        let encoder = match &mut self.encoder {
            Some(encoder) => encoder,
            none => {
                let encoder = none.insert(Encoder::new(Vec::new(), width, height, &[])?);
                encoder.set_repeat(Repeat::Infinite)?;
                encoder
            }
        };
        Ok(encoder.write_frame(&frame)?)
    }

    pub(super) fn finish(self) -> Result<Vec<u8>, Box<dyn Error>> {
        Ok(seal::add(
            self.encoder.ok_or("there are no frames")?.into_inner()?,
        ))
    }

    /// A GIF counts time in hundredths of a second, so frames differ by one to keep the rate.
    fn delay(&self, frames: Range<u64>) -> u16 {
        let start = |frame: u64| 100 * frame / u64::from(self.frames_a_second.max(1));
        (start(frames.end) - start(frames.start)) as u16
    }
}
