//! Keeping letters readable on a small screen, where the cells are close together.

use hexx::Vec2;

use super::{Drawing, Form, Item, Layer, Mark, Picture};

/// A mark that grew more than this would hide the particles.
const MOST_GROWTH: f32 = 1.8;
/// Messages come in crowds.
const MOST_GROWTH_OF_A_MESSAGE: f32 = 1.4;

fn letter_size(mark: &Mark) -> Option<f32> {
    match mark.form {
        Form::Text { size, .. } => Some(size),
        _ => None,
    }
}

impl Picture {
    /// By how much it must grow for all its letters to reach a size.
    fn growth_to(&self, least: f32) -> f32 {
        let sizes = self.0.iter().filter_map(letter_size);
        sizes.fold(1.0, |growth, size| growth.max(least / size))
    }

    /// Grows about its origin until its letters have a size.
    pub(crate) fn grow_to_type(&mut self, least: f32) {
        let (growth, small) = (self.growth_to(least), std::mem::take(self));
        self.place(small, growth, Vec2::ZERO);
    }
}

impl Drawing<'_> {
    /// Grows the marks whose letters are too small. Those that are far too small are left out until the
    /// user zooms in, though a message keeps its bubble, whose colour still tells its kind.
    pub(super) fn enforce_least_type(&mut self) {
        let Some(least) = self
            .look
            .least_type
            .map(|pixels| pixels / self.frame.pixels)
        else {
            return;
        };
        self.items.retain_mut(|Item { name, picture, .. }| {
            let growth = picture.growth_to(least);
            match name.layer {
                _ if growth <= 1.0 => {}
                Layer::Message if growth > MOST_GROWTH_OF_A_MESSAGE => {
                    picture.0.retain(|mark| letter_size(mark).is_none())
                }
                // A lesson's words refer to what it has marked.
                layer if layer < Layer::Name && growth > MOST_GROWTH => return false,
                _ => picture.grow_to_type(least),
            }
            true
        });
    }
}
