//! Pictures as files, with no GPU. The same input gives the same bytes, and each file is sealed.

mod animation;
mod deck;
mod framing;
mod gif;
mod layout;
mod page;
mod pdf_text;
mod slide;
mod spread;
mod svg;
mod tex_signs;
mod tex_text;
mod tikz;
mod warnings;

use std::{error::Error, path::Path};

pub(crate) use animation::{Animation, Film, MAX_FRAMES, Pace, numbered};
pub(crate) use deck::Deck;
use hexx::Vec2;
pub(crate) use layout::Layout;
pub(crate) use page::Page;
use resvg::{tiny_skia::Pixmap, usvg};
pub(crate) use slide::{Scenery, Slide};
pub(crate) use spread::Left;
use warnings::Warnings;

use crate::files::{FileError, seal};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Svg,
    Pdf,
    Png,
    Tikz,
    Gif,
}

impl Format {
    pub(crate) const ALL: [Self; 5] = [Self::Svg, Self::Pdf, Self::Png, Self::Tikz, Self::Gif];

    pub(crate) fn extension(self) -> &'static str {
        ["svg", "pdf", "png", "tex", "gif"][self as usize]
    }

    pub(crate) fn of(path: &Path) -> Result<Self, FileError> {
        let extension = path.extension().unwrap_or_default();
        Self::ALL
            .into_iter()
            .find(|format| extension.eq_ignore_ascii_case(format.extension()))
            .ok_or_else(|| {
                FileError::new(path.display(), "the name does not say what to write")
                    .remedy("End it in .svg, .pdf, .png, .tex or .gif.")
            })
    }
}

impl Page {
    pub(crate) fn to_bytes(&self, path: &Path) -> Result<Vec<u8>, FileError> {
        self.encode(Format::of(path)?).map_err(undrawable(path))
    }

    /// What the user should know before using the page in a format.
    pub(crate) fn warning(&self, format: Format) -> Option<String> {
        let mut warnings = Warnings::default();
        warnings.add(self);
        warnings.in_words(format)
    }

    fn encode(&self, format: Format) -> Result<Vec<u8>, Box<dyn Error>> {
        Ok(match format {
            Format::Svg => seal::add(svg::write(self).into_bytes()),
            Format::Tikz => seal::add(tikz::write(self).into_bytes()),
            Format::Png => seal::add(self.rasterise()?.encode_png()?),
            Format::Gif => {
                let mut gif = gif::Gif::new(1, self.transparent);
                gif.add(&self.rasterise()?, 0..1, true)?;
                gif.finish()?
            }
            Format::Pdf => {
                let mut pdf = Deck::new(&self.title);
                pdf.add(self.size(), [(Vec2::ZERO, self)])?;
                pdf.finish()
            }
        })
    }

    fn tree(&self) -> Result<usvg::Tree, usvg::Error> {
        usvg::Tree::from_str(&svg::write(self), &usvg::Options::default())
    }

    fn rasterise(&self) -> Result<Pixmap, Box<dyn Error>> {
        let tree = self.tree()?;
        let size = tree.size().to_int_size();
        let mut pixels =
            Pixmap::new(size.width(), size.height()).ok_or("the picture has no area")?;
        resvg::render(&tree, Default::default(), &mut pixels.as_mut());
        Ok(pixels)
    }
}

fn undrawable(path: &Path) -> impl Fn(Box<dyn Error>) -> FileError {
    |cause| FileError::new(path.display(), format!("cannot be drawn: {cause}"))
}

/// A number with at most three decimals, and no zeros at its end.
fn short(number: f32) -> String {
    // Adding zero turns −0 into 0.
    ((f64::from(number) * 1000.0).round() / 1000.0 + 0.0).to_string()
}
