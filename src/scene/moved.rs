//! The scene that particles have moved into.

use super::{Import, MAX_COORDINATE, Scene};
use crate::{
    grid::Place,
    words::{count, grouped},
};

impl Scene {
    /// This scene with its particles in the places that they hold after a step, and notes on what a
    /// scene cannot hold. The error says why there is none.
    pub(crate) fn moved_to(&self, places: &[Place], step: u64) -> Result<Import, String> {
        let is_far = |place: &&Place| {
            place
                .head
                .x()
                .unsigned_abs()
                .max(place.head.y().unsigned_abs())
                > MAX_COORDINATE.unsigned_abs()
        };
        if let Some(Place { head, .. }) = places.iter().find(is_far) {
            let limit = grouped(MAX_COORDINATE.unsigned_abs().into());
            return Err(format!(
                "a particle has moved to {head}, and a scene's cells lie within {limit} of 0"
            ));
        }
        let mut scene = self.clone();
        for (particle, place) in scene.particles.iter_mut().zip(places) {
            particle.at = place.head;
        }
        if scene != *self {
            // The old words are about the old shape.
            scene.description.clear();
            if !scene.name.is_empty() {
                scene.name += &format!(", after {}", count(step, "step"));
            }
        }
        let mut notes = Vec::from_iter(
            match places.iter().filter(|place| place.tail.is_some()).count() {
                0 => None,
                1 => {
                    Some("1 particle is expanded, and gives its head. Its tail is left out.".into())
                }
                many => Some(format!(
                    "{} are expanded, and give their heads. Their tails are left out.",
                    count(many, "particle")
                )),
            },
        );
        let parts = scene.shape().parts().len();
        notes.extend((parts > 1).then(|| {
            format!(
                "The scene is in {}, so it cannot be run.",
                count(parts, "part")
            )
        }));
        Ok(Import {
            scene,
            notes,
            native: false,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{grid::Cell, scene::gallery};

    fn on(x: i32, y: i32) -> Place {
        Place::on(Cell::new(x, y).unwrap())
    }

    #[test]
    fn particles_keep_their_order_and_chirality_and_give_their_heads() {
        let pair = gallery::find("pair").unwrap();
        let still = pair.moved_to(&[on(0, 0), on(2, 0)], 7).unwrap();
        assert!(still.scene == pair && still.notes.is_empty());
        let expanded = Place {
            tail: Some(on(2, 0).head),
            ..on(4, 0)
        };
        let Import { scene, notes, .. } = pair.moved_to(&[on(0, 0), expanded], 7).unwrap();
        assert_eq!(
            (scene.particles[1].at, scene.particles[1].chirality),
            (expanded.head, pair.particles[1].chirality)
        );
        assert_eq!(
            (&*scene.name, &*scene.description),
            ("A pair, after 7 steps", "")
        );
        assert!(
            notes[0].contains("1 particle is expanded") && notes[1].contains("2 parts"),
            "{notes:?}"
        );
    }

    #[test]
    fn a_shape_that_no_file_could_hold_is_refused() {
        let places = [on(MAX_COORDINATE, 0), on(MAX_COORDINATE + 2, 0)];
        assert!(
            gallery::find("pair")
                .unwrap()
                .moved_to(&places, 1)
                .unwrap_err()
                .contains("within 1,000,000")
        );
    }
}
