//! The built-in scenes. They are embedded, so the program needs no files beside it.

use std::sync::LazyLock;

use super::Scene;

macro_rules! embed {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../scenes/", $name, ".ron")))),*]
    };
}

const FILES: &[(&str, &str)] = embed!(
    "figure-1",
    "figure-2a",
    "figure-2b",
    "figure-5",
    "figure-6",
    "slow",
    "single",
    "pair",
    "rhombus",
    "triangle",
    "row-of-four",
    "hexagon",
    "ring",
    "doughnut",
    "spiral",
    "snowflake",
    "sponge",
    "branches",
    "island",
    "pond",
    "lake",
    "huddle",
    "fish-hook",
    "fork",
    "thread",
    "pierced-hexagon"
);

/// The scenes that were drawn for one protocol.
const SHOWCASES: [(&str, &str); 8] = [
    ("island", "sequential-erosion"),
    ("pond", "randomised"),
    ("lake", "moving-erosion"),
    ("huddle", "form-line"),
    ("fish-hook", "form-hexagon"),
    ("fork", "form-triangle"),
    ("thread", "compression"),
    ("pierced-hexagon", "boundary-trees"),
];

/// The names of the built-in scenes, in the gallery's order.
pub fn names() -> impl Iterator<Item = &'static str> {
    FILES.iter().map(|&(name, _)| name)
}

/// A built-in scene by its name, such as `figure-1`.
pub fn find(name: &str) -> Option<Scene> {
    let (_, text) = FILES
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name))?;
    Some(Scene::from_bytes(name, text.as_bytes()).ok()?.scene)
}

/// The name of the protocol that a built-in scene was drawn for, if it was.
pub(crate) fn protocol_for(scene: &Scene) -> Option<&'static str> {
    SHOWCASES
        .into_iter()
        .find(|(name, _)| find(name).as_ref() == Some(scene))
        .map(|(_, protocol)| protocol)
}

/// The built-in scene that has this description.
pub(crate) fn described_as(description: &str) -> Option<&'static Scene> {
    static ALL: LazyLock<Vec<Scene>> = LazyLock::new(|| names().filter_map(find).collect());
    ALL.iter().find(|scene| scene.description == description)
}
