//! The name and description that come with a built-in or generated shape. They are true only of
//! that shape.

use crate::scene::{GENERATED, Scene, gallery};

/// The name and description for a scene that has just been edited. What the user has written stays.
pub(super) fn after_edit(
    Scene {
        name, description, ..
    }: &Scene,
) -> (String, String) {
    let built_in = gallery::described_as(description);
    let is_generated = description.starts_with(GENERATED);
    let has_stock_name = built_in.is_some_and(|scene| scene.name == *name)
        || (is_generated && counts_particles(name));
    (
        if has_stock_name {
            format!("{name}, edited")
        } else {
            name.clone()
        },
        if built_in.is_some() || is_generated {
            String::new()
        } else {
            description.clone()
        },
    )
}

fn counts_particles(name: &str) -> bool {
    name.ends_with(" particle") || name.ends_with(" particles")
}
