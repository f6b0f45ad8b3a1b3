//! A range of moments as an animated GIF, or as numbered files.

use std::path::{Path, PathBuf};

use super::{Format, Layout, Left, Page, Warnings, gif::Gif, undrawable};
use crate::{
    files::FileError,
    grid::Cell,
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

#[derive(Clone, Copy, Debug, PartialEq)]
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

/// An animation whose frames are settled. A story's pace depends on how much of the run is
/// computed, so only this can promise their number.
#[derive(Clone)]
pub(crate) struct Film {
    animation: Animation,
    /// Never empty.
    shots: Vec<Shot>,
    reach: Option<[Cell; 4]>,
}

/// What came of saving a film.
#[derive(Default)]
pub(crate) struct Saved {
    /// Fewer than the film has, if it was cancelled. Of a GIF there are then none.
    pub(crate) frames: u64,
    pub(crate) warning: Option<String>,
}

/// Lets a timeline reach a step, unless that is cancelled.
async fn reach(timeline: &mut Timeline, step: u64, progress: &Progress) {
    timeline.head_for(step);
    while progress.goes_on().await && timeline.work(Progress::SLICE).is_none() {}
}

impl Animation {
    /// The most files that it writes.
    pub(crate) fn most_frames(self) -> u64 {
        if self.pace == Pace::Story {
            MAX_FRAMES
        } else {
            self.frames
        }
    }

    fn shots(self, timeline: &Timeline) -> Result<Vec<Shot>, String> {
        if self.pace == Pace::Even {
            let span = self.to.saturating_sub(self.from);
            let frames = self.frames.clamp(1, span.saturating_add(1));
            let step = |frame| {
                self.from
                    + (u128::from(span) * u128::from(frame) / u128::from((frames - 1).max(1)))
                        as u64
            };
            return Ok((0..frames).map(|frame| (step(frame), None)).collect());
        }
        let frames = Story::of(timeline).frames(self.from..=self.to, self.frames_a_second);
        if frames.len() as u64 > MAX_FRAMES {
            let (frames, most) = (count(frames.len(), "frame"), grouped(MAX_FRAMES));
            return Err(format!(
                "the story needs {frames}, and the limit is {most}. Ask for fewer frames a second"
            ));
        }
        Ok(frames
            .into_iter()
            .map(|telling| (telling.step, Some(telling)))
            .collect())
    }

    /// For a run that is computed as far as the range goes.
    pub(crate) fn film(self, timeline: &Timeline) -> Result<Film, String> {
        Ok(Film {
            animation: self,
            shots: self.shots(timeline)?,
            reach: timeline.reach(),
        })
    }
}

impl Film {
    pub(crate) fn frames(&self) -> u64 {
        self.shots.len() as u64
    }

    fn page(
        &self,
        timeline: &Timeline,
        left: Option<Left>,
        layout: &Layout,
        telling: Option<Telling>,
    ) -> Page {
        let Animation {
            from, to, frames, ..
        } = self.animation;
        let is_fast = to.saturating_sub(from) > frames;
        Page::of_runs(
            timeline,
            left,
            &Layout {
                steady: true,
                reach: self.reach,
                is_fast,
                telling,
                ..layout.clone()
            },
        )
    }

    /// Writes a GIF, or for any other extension `name-0001.png` and so on. The timeline may be any
    /// copy of the run. A run on the `left` is kept in step with it.
    pub(crate) async fn save(
        &self,
        (timeline, mut left): (&mut Timeline, Option<&mut Timeline>),
        layout: &Layout,
        path: &Path,
        progress: &Progress,
        mut write: impl FnMut(&Path, &[u8]) -> Result<(), FileError>,
    ) -> Result<Saved, FileError> {
        let format = Format::of(path)?;
        progress.expect(self.frames());
        if let Some(left) = &mut left {
            // So that it is known from the first frame how far its particles go.
            reach(left, self.animation.to, progress).await;
        }
        // While a story rests, its frames are alike, and are drawn once.
        let look = |(step, telling): &Shot| {
            (
                *step,
                telling.clone().map(|told| (told.is_fast(), told.remark)),
            )
        };
        let rests: Vec<_> = self
            .shots
            .chunk_by(|one, other| look(one) == look(other))
            .collect();
        let mut gif = Gif::new(self.animation.frames_a_second, layout.transparent);
        let (mut warnings, mut drawn) = (Warnings::default(), 0);
        for alike in rests {
            let ((step, telling), frames) = (alike[0].clone(), drawn..drawn + alike.len() as u64);
            reach(timeline, step, progress).await;
            if let Some(left) = &mut left {
                reach(left, step, progress).await;
            }
            if progress.is_cancelled() {
                break;
            }
            drawn = frames.end;
            let page = self.page(
                timeline,
                left.as_deref().map(|run| Left {
                    run,
                    is_before: false,
                    is_right: false,
                }),
                layout,
                telling,
            );
            warnings.add(&page);
            if format == Format::Gif {
                let picture = page.rasterise().map_err(undrawable(path))?;
                progress.goes_on().await;
                gif.add(&picture, frames, drawn == self.frames())
                    .map_err(undrawable(path))?;
            } else {
                let bytes = page.to_bytes(path)?;
                for frame in frames {
                    write(&numbered(path, frame + 1), &bytes)?;
                    progress.goes_on().await;
                }
            }
            progress.add(alike.len() as u64);
        }
        if format == Format::Gif {
            if drawn < self.frames() {
                return Ok(Saved::default());
            }
            write(path, &gif.finish().map_err(undrawable(path))?)?;
        }
        Ok(Saved {
            frames: drawn,
            warning: warnings.in_words(format),
        })
    }
}

/// The file of one frame.
pub(crate) fn numbered(path: &Path, number: u64) -> PathBuf {
    let [stem, extension] =
        [path.file_stem(), path.extension()].map(|part| part.unwrap_or_default().display());
    path.with_file_name(format!("{stem}-{number:04}.{extension}"))
}

#[cfg(test)]
mod tests {
    use futures_lite::future::block_on;

    use super::*;
    use crate::{history::DEFAULT_BUDGET, observe::Setup, scene::gallery};

    #[test]
    fn a_film_writes_as_many_frames_as_it_says_and_of_that_size() {
        let setup = Setup {
            scene: gallery::find("pair").unwrap(),
            ..Setup::default()
        };
        let fresh = || Timeline::new(setup.clone(), DEFAULT_BUDGET).unwrap();
        let (mut whole, layout) = (
            fresh(),
            Layout {
                width: Some(200),
                legend: true,
                ..Layout::default()
            },
        );
        whole.seek(u64::MAX);
        for (pace, to) in [
            (Pace::Story, whole.step() / 2),
            (Pace::Even, 3),
            (Pace::Even, 20),
        ] {
            let film = Animation {
                from: 0,
                to,
                pace,
                frames: 6,
                frames_a_second: 1,
            }
            .film(&whole)
            .unwrap();
            let [width, height] = film
                .page(&whole, None, &layout, film.shots[0].1.clone())
                .pixels();
            let mut written = 0;
            let write = |_: &Path, bytes: &[u8]| {
                assert!(
                    String::from_utf8_lossy(bytes)
                        .contains(&format!("viewBox=\"0 0 {width} {height}\""))
                );
                written += 1;
                Ok(())
            };
            let saved = block_on(film.save(
                (&mut fresh(), None),
                &layout,
                Path::new("a.svg"),
                &Progress::default(),
                write,
            ));
            assert_eq!(
                [written, saved.unwrap().frames, width.into()],
                [film.frames(), film.frames(), 200]
            );
            assert!(pace == Pace::Story || written == (to + 1).min(6));
        }
    }
}
